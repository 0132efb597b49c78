"""The columns of a table with a row for each variant, on paper or in a workbook."""

from collections.abc import Mapping
from dataclasses import dataclass

from taskgen.documents import captions
from taskgen.language import Text
from taskgen.variants import replay
from taskgen.variants.key import Answer, Key, Task, Variant

KEY = Text("Key", "Ключ")
TOLERANCES = Text("Tolerances", "Допуски")
_PROBLEM = Text("problem", "задача")
ROW = Text("row", "строка")
NOTE = Text("note", "примечание")

Notes = Mapping[tuple[str, int], str]
"""The teacher's note on a printed row, by problem and row number."""


@dataclass(frozen=True)
class Column:
    """One label. Its unit and tolerance are None where they differ between variants."""

    task: int
    name: str
    unit: str | None
    tolerance: str | None

    @property
    def title(self) -> str:
        return f"{self.task}.{self.name}" + (f", {self.unit}" if self.unit else "")

    def answer(self, variant: Variant) -> Answer | None:
        return variant.tasks[self.task - 1].answers.get(self.name)


def row_notes(key: Key) -> Notes:
    rows = {(task.problem, task.row) for variant in key.variants for task in variant.tasks if task.row}
    notes = {(name, row): replay.problem(key, name).rows[row - 1].note for name, row in rows}
    return {place: note(key.settings.language) for place, note in notes.items() if note}


def answer_columns(key: Key) -> list[Column]:
    lang = key.settings.language
    seen: dict[tuple[int, str], dict[object, Answer]] = {}
    for variant in key.variants:
        for task in variant.tasks:
            for name, answer in task.answers.items():
                kinds = seen.setdefault((task.number, name), {})
                kinds.setdefault((answer.unit, answer.percent, answer.floor), answer)
    columns = []
    for (number, name), kinds in sorted(seen.items(), key=lambda item: item[0][0]):
        units = {captions.unit_caption(answer, lang) for answer in kinds.values()}
        limits = {captions.tolerance_caption(answer, lang) for answer in kinds.values()}
        columns.append(Column(number, name, _only(units), _only(limits)))
    return columns


def _only(values: set[str]) -> str | None:
    return next(iter(values)) if len(values) == 1 else None


def origin_columns(key: Key, number: int) -> list[Text]:
    """The columns that say where a task's data came from, where that differs between variants."""
    tasks = [variant.tasks[number - 1] for variant in key.variants]
    return [_PROBLEM] * (len({task.problem for task in tasks}) > 1) + [ROW] * any(task.row for task in tasks)


def origin_cell(task: Task, column: Text, notes: Notes) -> str | int | None:
    return {_PROBLEM: task.problem, ROW: task.row, NOTE: notes.get((task.problem, task.row or 0))}[column]
