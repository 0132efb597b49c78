"""Answers in a table: wide, with a column for each label, or long, with a row for each answer."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise

from taskgen.grading.answer_text import add_cells, add_line
from taskgen.grading.draft import UNKNOWN_LABELS, Draft, Found, is_blank
from taskgen.grading.identity import identity_of, variant_number
from taskgen.grading.labels import TASK_WORD, Heading, Labels, is_unit
from taskgen.grading.merging import listed, settle
from taskgen.grading.submission import NOWHERE, Entry, Identity, Label, Notice, Submission
from taskgen.intake.cells import Row, Table, filled
from taskgen.intake.dates import read_times
from taskgen.intake.people import EMAIL, PersonColumns, person_columns, role_of, squeezed
from taskgen.language import Text

_HEADER_ROWS = 30
_COLUMNS = {
    "time": """timestamp отметкавремени меткавремени completiontime
        время(завершения|выполнения|окончания)
        submitted(at|on)? submission(time|date) отправлено
        (дата|время|датаивремя)(отправки|сдачи|создания|заполнения|ответа)
        date(and)?time датаи?время time время date дата starttime времяначала""",
    "value": "values? значени[ея] результат result (ваш|мой)?ответы? (your|my)?answers? responses?",
    "unit": "units? ед(иниц[аы])?(изм(ерения)?)? размерность",
    "task": "task(no|number)? problem задача задание (номер|no)(задачи|задания)",
    "other": "no n noпп пп номер index unnamed[0-9]* score points баллы? оценка итого total",
}
"""Patterns for squeezed headings, the most telling first."""
_TASK = re.compile(rf"(?:{TASK_WORD} ?)?№? ?([0-9]{{1,3}})(?:[.)].*|:.*| \D.*)?", re.IGNORECASE)
_NUMBER = re.compile(r"[-−]?[0-9]")
_SHIFTED = Text(
    "has more fields than the header, probably from a decimal comma without quotes, and was not read. "
    "Save the table as xlsx, or with semicolons",
    "полей больше, чем в заголовке (видимо, десятичная запятая без кавычек), поэтому строка не прочитана. "
    "Сохраните таблицу как xlsx или с точкой с запятой",
)
_BAD_VARIANT = Text('"{text}" is not the number of a variant', "«{text}» не является номером варианта")
_SIDEWAYS = Text(
    "has a column for each student; turn the table so that each has a row",
    "каждому студенту отведён столбец; транспонируйте таблицу, чтобы у каждого была строка",
)


@dataclass(frozen=True)
class _Layout:
    start: int
    """The index of the first row under the header."""
    people: PersonColumns
    named: dict[str, int]
    """The time, value, unit and task columns."""
    headings: dict[int, Heading]
    """Of a wide table."""
    label: int | None = None
    """The column of labels, in a long table."""


def read_table(source: str, table: Table, labels: Labels, known: Identity | None = None) -> Found | None:
    """The submissions in a table, or None if it is only labels with their values beside them.

    `known` is what the text around the table says about its author.
    """
    layout = _layout(table, labels)
    if layout is None:
        return [Notice("unreadable-file", source, NOWHERE, _SIDEWAYS)] if _sideways(table, labels) else None
    draft = Draft(source, labels)
    for row in table.rows[: max(layout.start - 1, 0)]:
        add_cells(draft, row.cells, table.place(row))
    known = _either(draft.identity(), known or Identity())
    found: Found = [*draft.finish()] if draft.has_answers else []
    rows = []
    header = table.rows[layout.start - 1] if layout.start else None
    for row in table.rows[layout.start :]:
        if header and table.separator == "," and _shifted(header, row):
            found.append(Notice("unreadable-row", source, table.place(row), _SHIFTED))
        elif not header or row.cells != header.cells:
            rows.append(row)
    reader = _Rows(source, table, labels, layout, rows, known)
    return [*found, *(reader.wide(header) if header and layout.headings else reader.long())]


def _either(first: Identity, second: Identity) -> Identity:
    return replace(second, **{part: value for part, value in vars(first).items() if value not in ("", None)})


def _named(header: Row) -> dict[str, int]:
    texts = [squeezed(cell.text) for cell in header]
    named = {}
    for role, patterns in _COLUMNS.items():
        hits = (
            i for pattern in patterns.split() for i, text in enumerate(texts) if re.fullmatch(pattern, text)
        )
        if (column := next(hits, None)) is not None:
            named[role] = column
    return named


def _layout(table: Table, labels: Labels) -> _Layout | None:
    for index, row in enumerate(table.rows[:_HEADER_ROWS]):
        merged = _with_row_above(table, index)
        if len(row.cells) > 5000 or sum(map(bool, merged)) < 2:
            continue
        people, named = person_columns(merged), _named(merged)
        headings = _headings(table, index, people, labels)
        numbered = {i for i, h in headings.items() if h.label or re.match(r"[0-9]+\.[^\W\d]", row[i].text)}
        values = sum(bool(_NUMBER.match(cell.text)) for i, cell in enumerate(row) if i not in numbered)
        if len(numbered) > values and (people or len(numbered) > 1) and "value" not in named:
            if people or not _is_label_column(table.rows[index + 1 :], min(headings), labels):
                return _Layout(index + 1, people, named, headings)
        elif "value" in _named(row):
            body = table.rows[index + 1 :]
            if body and person_columns(body[0]) and "value" in _named(body[0]):
                continue  # the upper of two header rows
            for column in range(len(row.cells)):
                if column != named["value"] and _is_label_column(body, column, labels, named.get("task")):
                    people = PersonColumns({role: i for role, i in people.columns.items() if i != column})
                    return _Layout(index + 1, people, named, {}, column)
            if people and any(heading.label for heading in headings.values()):
                return _Layout(index + 1, people, named, headings)
            if people and any("=" in each[named["value"]].text for each in body):
                return _Layout(index + 1, people, named, {})
    return _long_without_header(table, labels)


def _with_row_above(table: Table, index: int) -> Row:
    """In a header of two rows, a heading that spans both is stored in the upper one."""
    row = table.rows[index]
    above = table.rows[index - 1] if index and table.rows[index - 1].number == row.number - 1 else row
    return Row(row.number, tuple(cell or above[column] for column, cell in enumerate(row)))


def _headings(table: Table, index: int, people: PersonColumns, labels: Labels) -> dict[int, Heading]:
    """By column. A heading such as `Задача 1` in the row above covers the columns to its right."""
    headings, task = {}, None
    for column, cell in enumerate(table.rows[index]):
        above = table.rows[index - 1][column].text if index else ""
        if above:
            match = _TASK.fullmatch(above)
            task = int(match[1]) if match else None
        if (
            cell
            and column not in people.columns.values()
            and not re.search(r"[=:] ?\S", cell.text[-12:] if cell.text[0].isalpha() else cell.text)
        ):
            headings[column] = labels.read(cell.text, task)
    return headings


def _is_label_column(
    rows: Sequence[Row], column: int, labels: Labels, task_column: int | None = None
) -> bool:
    hits = [
        labels.read(row[column].text, _task(row, task_column)).label is not None
        for row in rows[:200]
        if row[column] and not role_of(row[column].text)
    ]
    return sum(hits) > len(hits) / 3


def _task(row: Row, column: int | None) -> int | None:
    match = _TASK.fullmatch(row[column].text)
    return int(match[1]) if match else None


def _long_without_header(table: Table, labels: Labels) -> _Layout | None:
    """Rows such as `Иванов | 1.Q | 118,5`."""
    rows = table.rows[:200]
    for column in range(1, 5):
        headings = [labels.read(row[column].text) for row in rows]
        if sum(bool(h.label and h.task and not h.unit) for h in headings) <= 0.8 * len(rows):
            continue
        people: dict[str, int] = {}
        for before in range(column):
            texts = [row[before].text for row in rows if row[before]]
            if any("=" in text or labels.read(text).label for text in texts):
                return None
            if all(map(EMAIL.fullmatch, texts)):
                people.setdefault("email", before)
            elif not any(re.search("[0-9]", text) for text in texts):
                people.setdefault("first" if "last" in people else "last", before)
        # A bare number in front may be a variant, a task or the row's own number.
        if not people:
            return None
        if table.separator == "," and any(row[column + 2].text[:1].isdigit() for row in table.rows):
            return None
        return _Layout(0, PersonColumns(people), {"value": column + 1, "unit": column + 2}, {}, column)
    return None


def _sideways(table: Table, labels: Labels) -> bool:
    def is_crowded(row: Row) -> bool:
        return role_of(row[0].text) is not None and sum(map(bool, row.cells)) > 2

    def has_values(row: Row) -> bool:
        numbers = sum(_NUMBER.match(cell.text) is not None for cell in row.cells[1:])
        return labels.read(row[0].text).label is not None and numbers > 1

    rows = table.rows[:_HEADER_ROWS]
    return any(map(is_crowded, rows)) and any(map(has_values, rows))


def _shifted(header: Row, row: Row) -> bool:
    if len(row.cells) <= len(header.cells):
        return False
    cut_number = any(re.search("[0-9]$", a.text) and b.text[:1].isdigit() for a, b in pairwise(row))
    return cut_number or any(row.cells[len(header.cells) :])


@dataclass(frozen=True)
class _Rows:
    source: str
    table: Table
    labels: Labels
    layout: _Layout
    rows: list[Row]
    known: Identity

    def _times(self) -> list[datetime | None]:
        return read_times([row[self.layout.named.get("time")].text for row in self.rows])

    def _bad_variant(self, row: Row) -> Iterator[Notice]:
        cell = row[column := self.layout.people.columns.get("variant")]
        if not is_blank(cell) and variant_number(cell.text) is None:
            place = self.table.place(row, column)
            yield Notice("unreadable-row", self.source, place, filled(_BAD_VARIANT, text=cell.text[:60]))

    def wide(self, header: Row) -> Iterator[Submission | Notice]:
        layout, table = self.layout, self.table
        columns = {column: heading for column, heading in layout.headings.items() if heading.label}
        used = {*columns, *layout.people.columns.values(), layout.named.get("time")}
        unread: dict[int, None] = {}
        for row, time in zip(self.rows, self._times(), strict=True):
            identity = identity_of(layout.people, row)
            cells = {column: row[column] for column in columns if not is_blank(row[column])}
            if identity == Identity() and all(is_unit(cell.text) for cell in cells.values()):
                columns |= {
                    column: replace(columns[column], unit=cell.text) for column, cell in cells.items()
                }
                continue
            unread.update((i, None) for i, cell in enumerate(row) if i not in used and not is_blank(cell))
            entries: dict[Label, list[Entry]] = defaultdict(list)
            for column, cell in cells.items():
                if label := columns[column].label:
                    entries[label].append(
                        Entry(cell, self.source, table.place(row, column), columns[column].unit)
                    )
            if entries:
                answers = {label: settle(values) for label, values in entries.items()}
                yield Submission(self.source, table.place(row), _either(identity, self.known), answers, time)
                yield from self._bad_variant(row)
        if unknown := [i for i in sorted(unread) if not self._is_harmless(header, i)]:
            texts = Text(
                *(
                    listed(
                        f'"{header[i].text}"' if header[i] else table.place(header, i)(lang) for i in unknown
                    )
                    for lang in ("en", "ru")
                )
            )
            message = filled(UNKNOWN_LABELS, texts=texts, example=self.labels.example)
            yield Notice("unknown-label", self.source, table.place(header), message)

    def _is_harmless(self, header: Row, column: int) -> bool:
        """A column that is known not to hold answers, such as a running number."""
        cell = header[column]
        if not squeezed(cell.text):
            return column < min(self.layout.headings)
        return bool(role_of(cell.text) or _named(Row(0, (cell,))).keys() & {"time", "other"})

    def long(self) -> Iterator[Submission | Notice]:
        layout = self.layout
        drafts: dict[tuple[Identity, datetime | None], tuple[Draft, Row]] = {}
        identity, task = Identity(), None
        for row, time in zip(self.rows, self._times(), strict=True):
            # A name or a task is often written once, in a merged cell beside all its rows.
            own = identity_of(layout.people, row)
            if own != Identity() and _either(own, identity) != identity:
                identity, task = own, None
            elif own != Identity() and str(own):
                identity = own
            task = _task(row, layout.named.get("task")) or task
            if (identity, time) not in drafts:
                drafts[identity, time] = Draft(self.source, self.labels), row
                yield from self._bad_variant(row)
            draft, _ = drafts[identity, time]
            typed, value = row[layout.label].text, row[layout.named["value"]]
            place = self.table.place(row, layout.named["value"])
            if layout.label is None:
                add_line(draft, value.text, place)
            elif not layout.people and (role := role_of(typed)):
                draft.person(role, value.text, place)
            else:
                unit = row[layout.named.get("unit")]
                entry = Entry(value, place=place, unit="" if is_blank(unit) else unit.text)
                draft.answer(self.labels.read(typed, task), typed, entry)
        for (identity, time), (draft, row) in drafts.items():
            for item in draft.finish():
                if isinstance(item, Submission):
                    who = _either(identity, _either(item.identity, self.known))
                    place = self.table.place(row) if layout.people else item.place
                    item = replace(item, identity=who, time=time, place=place)
                yield item
