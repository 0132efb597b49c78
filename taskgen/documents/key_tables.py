"""The tables with a row for each variant: the key, on paper and as a workbook, and the blank answer form."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from taskgen.documents import captions
from taskgen.documents.model import Block, Heading, Line, Paragraph, Strong, Table
from taskgen.documents.xlsx import Cell, Worksheet, workbook
from taskgen.language import Lang, Text
from taskgen.student import Student
from taskgen.variants import replay
from taskgen.variants.key import Answer, Key, Task, Variant

KEY = Text("Key", "Ключ")
_TOLERANCES = Text("Tolerances", "Допуски")
_PROBLEM = Text("problem", "задача")
_ROW = Text("row", "строка")
_NOTE = Text("note", "примечание")
_EXCEPT = Text("for {labels}: {limit}", "для {labels}: {limit}")
_LETTERS_ACROSS = 72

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


def _people(key: Key, *optional: str) -> tuple[list[str], list[list[Cell]]]:
    """The header and the rows of the leading columns. Those of `optional` come only if someone has them."""
    lang = key.settings.language
    students = [variant.student or Student("") for variant in key.variants]
    fields = [field for field in optional if any(getattr(student, field) for student in students)]
    titles = {"id": "ID", "group": captions.GROUP(lang)}
    rows: list[list[Cell]] = [
        [variant.number, student.name, *(getattr(student, field) for field in fields)]
        for variant, student in zip(key.variants, students, strict=True)
    ]
    return [captions.VARIANT(lang), captions.STUDENT(lang), *map(titles.__getitem__, fields)], rows


def answer_form(key: Key, columns: Sequence[Column]) -> bytes:
    header, rows = _people(key, "id")
    titles = [*header, *(column.title for column in columns)]
    return workbook(
        Worksheet(captions.ANSWERS(key.settings.language), titles, rows, 2, typed_from=len(header))
    )


def _origins(key: Key, number: int) -> list[Text]:
    """The columns that say where a task's data came from, where that differs between variants."""
    tasks = [variant.tasks[number - 1] for variant in key.variants]
    return [_PROBLEM] * (len({task.problem for task in tasks}) > 1) + [_ROW] * any(task.row for task in tasks)


def _origin(task: Task, column: Text, notes: Notes) -> str | int | None:
    return {_PROBLEM: task.problem, _ROW: task.row, _NOTE: notes.get((task.problem, task.row or 0))}[column]


def key_workbook(key: Key, columns: Sequence[Column], notes: Notes) -> bytes:
    lang = key.settings.language
    header, values = _people(key, "group", "id")
    limits_header, limits = _people(key)
    for column in columns:
        answers = [column.answer(variant) for variant in key.variants]
        header.append(column.title)
        limits_header.append(column.title)
        for row, limit, answer in zip(values, limits, answers, strict=True):
            limit.append(answer.tolerance if answer else None)
            right = answer.value if answer else None
            row.append(captions.value_caption(answer, lang) if answer and answer.options else right)
        if column.unit is None:
            header.append(f"{column.title}: {Text('unit', 'ед. изм.')(lang)}")
            for row, answer in zip(values, answers, strict=True):
                row.append(captions.unit_caption(answer, lang) if answer else None)
    for settings in key.settings.tasks:
        origins = _origins(key, settings.number)
        for origin in origins + [_NOTE] * (_ROW in origins and bool(notes)):
            header.append(f"{settings.number}: {origin(lang)}")
            for row, variant in zip(values, key.variants, strict=True):
                row.append(_origin(variant.tasks[settings.number - 1], origin, notes))
    return workbook(
        Worksheet(KEY(lang), header, values, 2), Worksheet(_TOLERANCES(lang), limits_header, limits, 2)
    )


def _printed(column: Column, variant: Variant, lang: Lang) -> str:
    if (answer := column.answer(variant)) is None:
        return "—"
    unit = captions.unit_caption(answer, lang) if column.unit is None else ""
    limit = captions.tolerance_caption(answer, lang) if column.tolerance is None else ""
    return " ".join(filter(None, (captions.value_caption(answer, lang), unit, limit)))


def _groups(key: Key, variants: Sequence[Variant], columns: Sequence[Column]) -> Iterator[list[Column]]:
    """As many columns as a page is wide. A task is cut in two only if it needs more than a page."""
    lang = key.settings.language
    letters = {
        column: 2 + max(len(column.name) + 3, *(min(len(_printed(column, v, lang)), 18) for v in variants))
        for column in columns
    }
    group: list[Column] = []
    for _, run in groupby(columns, lambda column: column.task):
        own = list(run)
        for column in own:
            coming = own if column is own[0] else [column]
            if group and sum(letters[member] for member in group + coming) > _LETTERS_ACROSS:
                yield group
                group = []
            group.append(column)
    yield group


def _table(key: Key, variants: Sequence[Variant], group: Sequence[Column]) -> Table:
    lang = key.settings.language
    table: list[tuple[Line, list[str]]] = [((Text("No.", "№")(lang),), [str(v.number) for v in variants])]
    if named := any(variant.student for variant in variants):
        table.append(((captions.STUDENT(lang),), [v.student.name if v.student else "" for v in variants]))
    for before, column in zip((None, *group), group, strict=False):
        if before is None or before.task != column.task:
            for origin in _origins(key, column.task):
                cells = [str(_origin(v.tasks[column.task - 1], origin, {}) or "—") for v in variants]
                table.append(((f"{column.task}: {origin(lang)}",), cells))
        table.append(((column.title,), [_printed(column, variant, lang) for variant in variants]))
    rows = tuple(tuple((cell,) for cell in row) for row in zip(*(cells for _, cells in table), strict=True))
    return Table(tuple(title for title, _ in table), rows, align="rl" if named else "r")


def _tolerances(columns: Sequence[Column], lang: Lang) -> str:
    """The usual one, then the exceptions. One that differs between variants is printed with each value."""
    labels: dict[str, list[str]] = {}
    for column in columns:
        if column.tolerance:
            labels.setdefault(column.tolerance, []).append(f"{column.task}.{column.name}")
    limits = sorted(labels, key=lambda limit: -len(labels[limit]))
    return "; ".join(
        limits[:1] + [_EXCEPT(lang, labels=", ".join(labels[own]), limit=own) for own in limits[1:]]
    )


def key_blocks(key: Key, variants: Sequence[Variant], columns: Sequence[Column], notes: Notes) -> list[Block]:
    lang = key.settings.language
    tasks = [task for variant in variants for task in variant.tasks]
    titles = sorted({(task.number, task.problem) for task in tasks})
    legend = "; ".join(f"{number}. {key.problems[problem].title} ({problem})" for number, problem in titles)
    blocks: list[Block] = [Paragraph((legend,), small=True)]
    if limits := _tolerances(columns, lang):
        blocks.append(Paragraph((Strong(f"{_TOLERANCES(lang)}: "), f"{limits}."), small=True))
    blocks += (_table(key, variants, group) for group in _groups(key, variants, columns))
    used = sorted({(task.number, task.row or 0, task.problem) for task in tasks})
    remarks = [
        Paragraph((Strong(f"{captions.TASK(lang)} {number}, {_ROW(lang)} {row}. "), note), small=True)
        for number, row, problem in used
        if (note := notes.get((problem, row)))
    ]
    heading = Heading(Text("Notes on the printed rows", "Примечания к строкам таблицы")(lang), 2)
    return [*blocks, heading, *remarks] if remarks else blocks
