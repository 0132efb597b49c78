"""What the layouts of one variant are filled with: its sheet, and its worked solutions."""

from collections.abc import Sequence
from dataclasses import dataclass

from taskgen.documents import captions, fitting
from taskgen.documents.model import Block, Line, Paragraph, Strong
from taskgen.documents.press import Part
from taskgen.documents.prose import joined, mention, series_tables
from taskgen.documents.solution import solution
from taskgen.documents.statement import answer_name, reference, statement
from taskgen.language import Lang, Text
from taskgen.problems.prose import Mention
from taskgen.problems.solving import Solved
from taskgen.student import Student
from taskgen.variants.key import Key, Task, Variant

_MOST_IN_ONE_COLUMN = 12
_WORDS = {
    "student": captions.STUDENT,
    "group": captions.GROUP,
    "variant": captions.VARIANT,
    "reference": captions.REFERENCE,
    "answers": captions.ANSWERS,
    "solutions": captions.SOLUTIONS,
    "label": Text("Label", "Код"),
    "quantity": Text("Quantity", "Величина"),
    "answer": Text("Answer", "Ответ"),
    "unit": Text("Unit", "Ед. изм."),
    "tolerance": Text("Tolerance", "Допуск"),
}
_HAND_IN = Text(
    "Hand in your answers in your row of answers.xlsx, or as a text file with one answer a line, like the "
    "sample (its values are only placeholders). Give at least three significant figures.",
    "Внесите ответы в свою строку таблицы answers.xlsx или сдайте текстовый файл, по одному ответу в строке, "
    "как в образце (значения в нём условные). Указывайте не менее трёх значащих цифр.",
)
_WIDER = Text(" Of two tolerances the wider counts.", " Из двух допусков действует больший.")
_COMMON = Text("Tolerance of every number: {0}.", "Допуск для всех чисел: {0}.")
_GIVEN = Text("Given: ", "Дано: ")
_LETTER = Text("letter", "буква")
_FULL_NAME = Text("your full name", "Фамилия Имя")


@dataclass(frozen=True)
class SheetTask:
    heading: str
    marks: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Box:
    """A place for one answer."""

    label: str = ""
    name: Line = ()
    unit: str = ""
    tolerance: str = ""


def _boxes(task: Task, solved: Solved, lang: Lang) -> list[Box]:
    boxes = []
    for name, answer in task.answers.items():
        wording, unit = answer_name(solved, name, lang), captions.unit_caption(answer, lang)
        if answer.options:
            wording += (": " + "; ".join(captions.lettered_options(answer, lang).values()),)
            unit = _LETTER(lang)
        boxes.append(Box(task.label(name), wording, unit or "—", captions.tolerance_caption(answer, lang)))
    return boxes


def _sample(variant: Variant, lang: Lang) -> list[str]:
    name = variant.student.name if variant.student else _FULL_NAME(lang)
    answers = [(task.label(name), answer) for task in variant.tasks for name, answer in task.answers.items()]
    label, answer = min(answers, key=lambda pair: bool(pair[1].options))
    zero = f"{Text('0.00', '0,00')(lang)} {captions.unit_caption(answer, lang)}".strip()
    shown = f"{label} = {_LETTER(lang) if answer.options else zero}"
    return [f"{captions.STUDENT(lang)}: {name}", f"{captions.VARIANT(lang)}: {variant.number}", shown]


def _heading_fields(key: Key, variant: Variant) -> dict[str, object]:
    """Only what a student may see: a teacher's own layout cannot reach the key through these."""
    lang, student = key.settings.language, variant.student or Student("")
    return {
        "title": key.settings.title,
        "course": key.settings.course,
        "variant": variant.number,
        "name": student.name,
        "group": student.group,
        "id": student.id,
        "footer": captions.variant_caption(variant, lang),
        "words": {name: phrase(lang) for name, phrase in _WORDS.items()},
    }


def sheet_part(key: Key, variant: Variant, solveds: Sequence[Solved]) -> Part:
    lang = key.settings.language
    pairs = list(zip(variant.tasks, solveds, strict=True))
    tasks = [
        SheetTask(
            captions.task_caption(key, task),
            captions.marks_caption(key.marks(task), lang),
            fitting.around_figure(statement(solved, lang)),
        )
        for task, solved in pairs
    ]
    boxes = [box for task, solved in pairs for box in _boxes(task, solved, lang)]
    tolerances = {box.tolerance for box in boxes} - {""}
    half = (len(boxes) + 1) // 2 if len(boxes) > _MOST_IN_ONE_COLUMN else 0
    halves = zip(boxes[:half], [*boxes[half:], Box()], strict=False)
    two_limits = any(a.floor and a.percent for task in variant.tasks for a in task.answers.values())
    fields = {
        "tasks": tasks,
        "reference": reference(solveds, lang),
        "box_rows": list(halves) if half else [(box,) for box in boxes],
        "common_tolerance": _COMMON(lang).format(*tolerances) if half and len(tolerances) == 1 else "",
        "hand_in": _HAND_IN(lang) + (_WIDER(lang) if two_limits else ""),
        "sample": _sample(variant, lang),
    }
    return Part("sheet", _heading_fields(key, variant) | fields)


def _given(solved: Solved, lang: Lang) -> list[Block]:
    """The data in brief, so that a solution can be read without its sheet."""
    case = solved.case
    single: list[Line] = []
    for name in solved.data:
        given = case.given[name]
        if name not in case.series and (given.label or not given.options):
            label = f"{given.label(lang)} — " if given.options else ""
            single.append((label, *mention(solved, Mention(name, "both"), lang)))
    line = [Paragraph((Strong(_GIVEN(lang)), *joined(single, "; "), "."))] if single else []
    return [*line, *series_tables(solved, (name for name in solved.data if name in case.series), lang, ())]


def solution_part(key: Key, variant: Variant, solveds: Sequence[Solved]) -> Part:
    lang = key.settings.language
    tasks = [
        SheetTask(
            captions.task_caption(key, task),
            captions.marks_caption(key.marks(task), lang),
            _given(solved, lang) + solution(solved, lang),
        )
        for task, solved in zip(variant.tasks, solveds, strict=True)
    ]
    return Part("solution", _heading_fields(key, variant) | {"tasks": tasks})
