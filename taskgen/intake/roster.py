"""A class list, in any form, becomes students."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from taskgen import limits
from taskgen.errors import TaskgenError, log, suggest
from taskgen.intake.cells import Row, Table, text_cell
from taskgen.intake.people import EMAIL, PersonColumns, group_key, person_columns, role_of
from taskgen.intake.sources import read_source
from taskgen.intake.tables import read_document
from taskgen.student import Student, name_words

_HEADER_ROWS = 30
_NUMBERING = re.compile(r"^(?:\d{1,5}\s?[.)]\s*|\d{1,5}\s+(?=\D+$)|[-•*–]\s+)")
_NAME = re.compile(r"[^\W\d_](?:[^\W\d_]|[\s.,'’`()-])*")
_GROUP = re.compile(r"[^\W\d_]{1,6}[- ]?\d[\w/-]{0,10}")
_GROUP_HEADING = re.compile(r"(?:группа|гр\.|group)[\s:№]+(\S*\d\S*|\w)", re.IGNORECASE)
_REMARK = re.compile(
    r"#|(?:итого|всего|total|overall|average|среднее|общее|список|ведомость|преподаватель|староста"
    r"|подпись|декан|кафедра|факультет|дисциплина|дата|примечание|(?:class |student )?list"
    r"|roster|exported|generated|teacher)\b",
    re.IGNORECASE,
)

_Found = tuple[Student, str]
"""A student, and the place for messages."""


def read_roster(path: Path, group: str | None = None) -> list[Student]:
    """The students in the file's order, or those of one group."""
    document = read_document(read_source(path))
    tables = [table for table in document.tables if not table.hidden]
    if not tables:
        tables = [Table(tuple(Row(line.number, (text_cell(line.text),)) for line in document.lines))]
    headed = [table for table in tables if _header(table) is not None]
    for table in tables:
        if headed and _header(table) is None:
            log.warning(f'{path}: sheet "{table.sheet}" has no column of names and is left out')
    lists = [(table, list(_students(path, table))) for table in headed or tables]
    several = sum(bool(students) for _, students in lists) > 1
    found = [
        (replace(student, group=student.group or table.sheet) if several else student, place)
        for table, students in lists
        for student, place in students
    ]
    if not found:
        raise TaskgenError(
            f'{path}: no students found; give one name a line, or a table with a column "Name" or "ФИО"'
        )
    if group is not None:
        found = _of_group(path, found, group)
    if len(found) > limits.STUDENTS:
        raise TaskgenError(f"{path}: has {len(found)} students, more than the limit of {limits.STUDENTS}")
    _check_distinct(path, found)
    return [student for student, _ in found]


def _header(table: Table) -> int | None:
    """The index of the row with the most headings, one of them for a name."""
    counts = [
        len(found.columns) if (found := person_columns(row)).has_name else 0
        for row in table.rows[:_HEADER_ROWS]
    ]
    return counts.index(max(counts)) if any(counts) else None


def _students(path: Path, table: Table) -> Iterator[_Found]:
    index = _header(table)
    if index is None:
        rows, columns = _without_header(path, table)
    else:
        rows, columns = table.rows[index + 1 :], person_columns(table.rows[index])
        rows = [_fitted(path, table, table.rows[index], row) for row in rows]
    above = table.rows[: len(table.rows) - len(rows)]
    group = next(filter(None, map(_group_heading, reversed(above))), "")
    for row in rows:
        place = table.place(row).en
        filled = [cell.text for cell in row if cell]
        student = columns.student(row)
        name = _NUMBERING.sub("", student.name).strip(" ,;")
        if heading := _group_heading(row):
            group = heading
        elif index is not None and all(role_of(row[column].text) for column in columns.columns.values()):
            continue
        elif _REMARK.match(filled[0]) or _REMARK.match(name):
            _leave_out(path, table, row)
        else:
            _check_cells(path, place, row, columns)
            if any(map(str.isalpha, name)):
                yield replace(student, name=name, group=student.group or group), place
            elif (student.email or student.id) and len(filled) > 1:
                raise TaskgenError(f"{path}, {place}: the name is missing")
            else:
                _leave_out(path, table, row)


def _leave_out(path: Path, table: Table, row: Row) -> None:
    text = " ".join(cell.text for cell in row if cell)
    if any(map(str.isalpha, text)):
        log.warning(f'{path}, {table.place(row).en}: "{text[:60]}" is not taken for a student')


def _group_heading(row: Row) -> str:
    filled = [cell.text for cell in row if cell]
    match = _GROUP_HEADING.fullmatch(" ".join(filled)) if len(filled) <= 2 else None
    return match[1] if match else ""


def _fitted(path: Path, table: Table, header: Row, row: Row) -> Row:
    """Deal with a line that has more fields than its header, where a comma may belong to the name."""
    if table.separator != "," or not any(row.cells[len(header.cells) :]) or _REMARK.match(row[0].text):
        return row
    if len(header.cells) == 1 and all(_NAME.fullmatch(cell.text) for cell in row if cell):
        return Row(row.number, (text_cell(", ".join(cell.text for cell in row if cell)),))
    raise TaskgenError(
        f"{path}, {table.place(row).en}: has more fields than the header; "
        "put a value that holds a comma in quotes"
    )


def _check_cells(path: Path, place: str, row: Row, columns: PersonColumns) -> None:
    for role, column in columns.columns.items():
        cell = row[column]
        if re.search(r"\?\?|\ufffd", cell.text):
            cause = "lost its letters when the file was saved; save it as UTF-8 or xlsx"
        elif cell.date or (role == "id" and re.fullmatch(r"\d[.,]\d+e\+\d+", cell.text, re.IGNORECASE)):
            cause = "was changed by the spreadsheet; format the column as text and type it again"
        elif len(cell.text) > 200:
            cause = "is too long; look for a missing quote"
        else:
            continue
        if role != "variant":
            raise TaskgenError(f'{path}, {place}: "{cell.text[:60]}" {cause}')


def _without_header(path: Path, table: Table) -> tuple[Sequence[Row], PersonColumns]:
    """Tell the columns by what they hold, after any title."""
    rows = table.rows
    widths = [sum(map(bool, row.cells)) for row in rows]
    wide = sum(width > 1 for width in widths) > len(rows) / 2
    plain = sum(map(_has_name, rows)) > len(rows) / 2
    start = 0
    while start < len(rows) - 1 and not _group_heading(rows[start]):
        row = rows[start]
        if not (
            (wide and widths[start] == 1 and not _has_name(row))
            or (plain and not _has_name(row) and start < 3)
        ):
            break
        _leave_out(path, table, row)
        start += 1
    body = [row for row in rows[start:] if not _group_heading(row)]
    columns: dict[str, int] = {}
    names = ["first", "middle", "last"]
    for column in range(min(20, max((len(row.cells) for row in body), default=0))):
        texts = [row[column].text for row in body if row[column]]
        role = _role_by_content(texts)
        if role == "name":
            # Further columns continue the name only while it has been one word a column.
            taken = [columns[part] for part in ("first", "middle", "last") if part in columns]
            single = not taken or sum(" " not in row[taken[0]].text for row in body) > len(body) / 2
            if names and single and (not taken or column == taken[-1] + 1):
                columns[names.pop(0)] = column
        elif role:
            columns.setdefault(role, column)
    if "first" not in columns and not wide:
        columns = {"name": 0}
    return rows[start:], PersonColumns(columns)


def _has_name(row: Row) -> bool:
    texts = (_NUMBERING.sub("", cell.text) for cell in row)
    return any(len(text) < 80 and not re.search(r"\d|:", text) and text[:1].isalpha() for text in texts)


def _role_by_content(texts: list[str]) -> str | None:
    def mostly(pattern: re.Pattern[str]) -> bool:
        return sum(bool(pattern.fullmatch(_NUMBERING.sub("", t) or t)) for t in texts) > len(texts) / 2

    distinct = len(set(texts)) == len(texts)
    if mostly(EMAIL):
        return "email"
    if mostly(_NAME):
        return "name"
    if mostly(re.compile(r"\d{4,}|[^\W\d_]{1,3}\d{3,}")) and distinct:
        return "id"
    return "group" if mostly(_GROUP) or (mostly(re.compile(r"\d{3,}\S*")) and not distinct) else None


def _of_group(path: Path, found: list[_Found], wanted: str) -> list[_Found]:
    known: dict[str, None] = {}
    chosen = []
    for student, place in found:
        groups = [part.strip() for part in re.split("[,;]", student.group) if part.strip()]
        known.update(dict.fromkeys(groups))
        if match := next((g for g in (*groups, student.group) if group_key(g) == group_key(wanted)), None):
            chosen.append((replace(student, group=match), place))
    if not known:
        raise TaskgenError(
            f'{path}: names no groups, so group "{wanted}" cannot be picked; add a column "Group"'
        )
    if not chosen:
        listed = ", ".join(sorted(known)[:30])
        raise TaskgenError(
            f'{path}: has nobody in group "{wanted}" (its groups: {listed}){suggest(wanted, known)}'
        )
    return chosen


def _check_distinct(path: Path, found: list[_Found]) -> None:
    seen: dict[object, _Found] = {}
    for student, place in found:
        marks = {"ID": student.id, "e-mail": student.email, "username": student.username}
        claims: dict[object, str] = {
            (kind, value.casefold()): f'has the same {kind}, "{value}", as {{}}; each student needs their own'
            for kind, value in marks.items()
            if value and "{" not in value and "}" not in value
        }
        for claim, message in claims.items():
            if claim in seen:
                raise TaskgenError(f'{path}, {place}: "{student.name}" {message.format(seen[claim][1])}')
            seen[claim] = student, place
    namesakes: dict[object, list[_Found]] = defaultdict(list)
    for student, place in found:
        namesakes[name_words(student.name), group_key(student.group)].append((student, place))
    for same in namesakes.values():
        bare = [entry for entry in same if not (entry[0].id or entry[0].email or entry[0].username)]
        if len(same) > 1 and bare:
            student, place = bare[-1]
            other = next(other for _, other in same if other != place)
            raise TaskgenError(
                f'{path}, {place}: "{student.name}" is also in {other}; '
                "delete the repeat, or add an ID, e-mail or group column that tells them apart"
            )
