"""Words and phrases that several reports share."""

from taskgen import units
from taskgen.documents.captions import VARIANT
from taskgen.grading.results import MarkedAnswer, MarkedStudent, Status, Topic
from taskgen.language import Lang, Text, number
from taskgen.student import Student
from taskgen.variants.key import Answer

STATUS: dict[Status, Text] = {
    "correct": Text("correct", "верно"),
    "follow-through": Text("follow-through", "перенос ошибки"),
    "wrong": Text("wrong", "неверно"),
    "blank": Text("no answer", "нет ответа"),
    "unreadable": Text("unreadable", "не прочитано"),
}
TOPIC: dict[Topic, Text] = {
    "identity": Text("Whose work is this?", "Чья это работа?"),
    "file": Text("Not read", "Не прочитано"),
    "answer": Text("Answers to look at", "Ответы, которые нужно посмотреть"),
    "decision": Text("Decisions to revisit", "Решения, которые нужно пересмотреть"),
    "copy": Text("Answers that fit another variant", "Ответы, подходящие к чужому варианту"),
    "notice": Text("For information", "К сведению"),
}
ANSWER = Text("Answer", "Ответ")
TYPED = Text("Typed", "Введено")
RIGHT = Text("Right answer", "Верный ответ")
RESULT = Text("Result", "Итог")
MARK = Text("Mark", "Балл")
NOTE = Text("Note", "Пояснение")
ABSENT = Text("absent", "не сдано")
PENDING = Text("to review", "на проверке")
PART = Text("part marks", "частично")
_OUT_OF = Text("{score} out of {most}", "{score} из {most}")


def points(score: float, lang: Lang) -> str:
    return number(round(score, 2), lang, 12)


def out_of(score: float, most: float, lang: Lang) -> str:
    return _OUT_OF(lang, score=points(score, lang), most=points(most, lang))


def verdict(answer: MarkedAnswer, lang: Lang) -> str:
    return (PART if answer.status == "wrong" and answer.credit else STATUS[answer.status])(lang)


def who(student: Student | None, variant: int | None, lang: Lang) -> str:
    named = student and (student.name or student.email or student.id or student.username)
    return named or f"{VARIANT(lang)} {variant}"


def shown(value: float | str, answer: Answer, lang: Lang) -> str:
    """A value of this answer with its unit, or an option's wording."""
    if isinstance(value, str):
        return (answer.options or {}).get(value, value)
    return units.quantity(value, answer.unit or "", lang)


def unit_of(answer: Answer, lang: Lang) -> str:
    return units.unit(answer.unit or "").label(lang)


def shortened(typed: str, length: int = 80) -> str:
    return typed if len(typed) <= length else typed[: length - 1] + "…"


def feedback_text(marked: MarkedStudent, lang: Lang, reveal: bool = False) -> str:
    """One line for a gradebook. It holds nothing that the student typed."""
    parts = [f"{MARK(lang)}: {out_of(marked.score, marked.max, lang)}.", marked.comment]
    for answer, right in marked.with_key():
        if answer.status != "correct":
            parts.append(f"{answer.label}: {verdict(answer, lang)}.")
            if answer.status != "unreadable":
                parts.append(answer.note if reveal else answer.hint)
            if reveal:
                parts.append(f"{RIGHT(lang)}: {shown(right.value, right, lang).rstrip('.')}.")
    return " ".join(" ".join(parts).split())
