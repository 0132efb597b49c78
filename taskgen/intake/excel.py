"""Excel workbooks.

Only filled cells of an xlsx are kept, so a sheet that declares a huge range costs nothing. Number formats
are read too, because they alone tell a date, a percentage and an ID with leading zeros from a number.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from typing import Any

from taskgen.intake.archive import BROKEN, LOCKED
from taskgen.intake.cells import BLANK, Cell, CellBudget, Row, Table, Unreadable, text_cell
from taskgen.intake.formats import BUILT_IN, number_cell
from taskgen.intake.runs import Runs
from taskgen.intake.xml_events import Event, Package

XLS_MAGIC = b"\xd0\xcf\x11\xe0"
_UNCOMPUTED = Cell("=?")
"""A formula that was saved without its result."""


def read_xlsx(package: Package) -> list[Table]:
    targets = {
        at["Id"]: posixpath.normpath(posixpath.join("/xl", at["Target"])).lstrip("/")
        for tag, at, _ in package.events("xl/_rels/workbook.xml.rels")
        if tag == "Relationship"
    }
    book = [(tag, at) for tag, at, _ in package.events("xl/workbook.xml") if tag in ("sheet", "workbookPr")]
    from_1904 = any(at.get("date1904") in ("1", "true") for _, at in book)
    strings = package.events("xl/sharedStrings.xml")
    shared = [text_cell(_rich_text(strings, "/si")) for tag, _, _ in strings if tag == "si"]
    sheets = _Sheets(shared, _formats(package), from_1904, CellBudget(package.source))
    tables = []
    for at in (at for tag, at in book if tag == "sheet"):
        if not package.archive.has(targets[at["id"]]):
            raise Unreadable(package.source, BROKEN)
        rows = tuple(sheets.rows(package.events(targets[at["id"]])))
        tables.append(Table(rows, at["name"], hidden=at.get("state", "visible") != "visible"))
    return tables


def _formats(package: Package) -> list[str]:
    codes, in_cell_styles = dict(BUILT_IN), False
    used: list[str] = []
    for tag, at, _ in package.events("xl/styles.xml"):
        if tag == "numFmt" and not used:
            codes[int(at["numFmtId"])] = at.get("formatCode", "")
        elif tag in ("cellXfs", "/cellXfs"):
            in_cell_styles = tag == "cellXfs"
        elif tag == "xf" and in_cell_styles:
            used.append(codes.get(int(at.get("numFmtId", 0)), ""))
    return used


def _rich_text(events: Iterator[Event], end: str) -> str:
    runs, raised, phonetic = Runs(), False, False
    for tag, at, text in events:
        if tag == end:
            break
        if tag in ("r", "vertAlign"):
            raised = at.get("val") == "superscript"
        elif tag in ("rPh", "/rPh"):
            phonetic = tag == "rPh"
        elif tag == "/t" and not phonetic:
            runs.add(text, raised)
    return re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), runs.take())


class _Sheets:
    def __init__(self, shared: list[Cell], formats: list[str], from_1904: bool, budget: CellBudget) -> None:
        self._shared, self._formats, self._from_1904, self._budget = shared, formats, from_1904, budget

    def rows(self, events: Iterator[Event]) -> Iterator[Row]:
        number, column = 0, -1
        cells: dict[int, Cell] = {}
        for tag, at, _ in events:
            if tag == "row":
                number, column, cells = int(at.get("r", number + 1)), -1, {}
            elif tag == "c":
                column = _column(at["r"]) if "r" in at else column + 1
                if cell := self._cell(events, at.get("t", "n"), int(at.get("s", 0))):
                    cells[column] = cell
            elif tag == "/row":
                yield from self._budget.rows(range(number, number + 1), cells)

    def _cell(self, events: Iterator[Event], kind: str, style: int) -> Cell:
        value, formula = "", False
        for tag, _, text in events:
            if tag == "/c":
                break
            if tag == "/v":
                value = text
            elif tag == "is":
                value = _rich_text(events, "/is")
            elif tag == "f":
                formula = True
        if not value.strip():
            return _UNCOMPUTED if formula and kind != "str" else BLANK
        if kind == "s":
            return self._shared[int(value)]
        if kind == "n":
            code = self._formats[style] if style < len(self._formats) else ""
            return number_cell(float(value), code, from_1904=self._from_1904)
        return text_cell(("FALSE" if value == "0" else "TRUE") if kind == "b" else value)


def _column(address: str) -> int:
    index = 0
    for letter in address[:20].upper().rstrip("0123456789"):
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def read_xls(source: str, data: bytes) -> list[Table]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Unreadable(source, LOCKED)
    budget, tables = CellBudget(source), []
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        codes = [
            BUILT_IN.get(xf.format_key) or book.format_map[xf.format_key].format_str or ""
            for xf in book.xf_list
        ]
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            rows: list[Row] = []
            for line in range(sheet.nrows):
                cells = {}
                for column, kind in enumerate(sheet.row_types(line)):
                    if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                        continue
                    value = sheet.cell_value(line, column)
                    if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                        code = codes[sheet.cell_xf_index(line, column)]
                        cells[column] = number_cell(value, code, from_1904=bool(book.datemode))
                    elif kind != xlrd.XL_CELL_TEXT:
                        cells[column] = Cell(
                            "#VALUE!" if kind == xlrd.XL_CELL_ERROR else str(bool(value)).upper()
                        )
                    elif cell := text_cell(
                        _xls_text(book, sheet.rich_text_runlist_map.get((line, column)), value)
                    ):
                        cells[column] = cell
                rows.extend(budget.rows(range(line + 1, line + 2), cells))
            tables.append(Table(tuple(rows), sheet.name, hidden=bool(sheet.visibility)))
            book.unload_sheet(index)
    except Unreadable:
        raise
    except Exception as error:  # xlrd meets a damaged file with any exception at all
        raise Unreadable(source, LOCKED if "encrypted" in str(error) else BROKEN) from error
    return tables


def _xls_text(book: Any, changes: list[tuple[int, int]] | None, text: str) -> str:
    """`changes` says where each font starts."""
    runs, start, raised = Runs(), 0, False
    for offset, font in changes or ():
        runs.add(text[start:offset], raised)
        start, raised = offset, book.font_list[font].escapement == 1
    runs.add(text[start:], raised)
    return runs.take()
