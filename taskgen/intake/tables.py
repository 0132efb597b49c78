"""The one reader: any file becomes lines and tables. Its content decides how, not its name."""

import re
from dataclasses import replace

from taskgen import limits
from taskgen.intake import archive, delimited, excel, old_excel
from taskgen.intake.allowance import CellBudget
from taskgen.intake.cells import Table, Unreadable
from taskgen.intake.decoding import decode
from taskgen.intake.document import Document
from taskgen.intake.opendocument import read_opendocument
from taskgen.intake.sources import Source
from taskgen.intake.webpage import read_html
from taskgen.intake.word import read_docx
from taskgen.intake.xml_events import Package
from taskgen.language import Text

_PICTURE = Text(
    "is a photo or a scan, which only a person can read", "это фотография или скан, нужно смотреть вручную"
)
_PDF = Text("is a PDF, which only a person can read", "это файл PDF, нужно смотреть вручную")
_OLD_WORD = Text(
    "is a doc or rtf document; save it as docx", "это документ doc или rtf; сохраните его как docx"
)
_OTHER_ARCHIVE = Text(
    "is an archive, but not a zip; unpack it first", "это архив, но не zip; сначала распакуйте его"
)
_OTHER_FORMAT = Text(
    "is in a format that cannot be read; save it as xlsx, CSV or docx",
    "этот формат не читается; сохраните файл как xlsx, CSV или docx",
)
_EMPTY = Text("is empty", "файл пуст")
_REFUSED = (
    (rb"\xff\xd8\xff|\x89PNG|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftyp|BM....\0\0\0\0|AT&TFORM", _PICTURE),
    (rb"%PDF", _PDF),
    (rb"\{\\rtf", _OLD_WORD),
    (rb"Rar!|7z\xbc\xaf|\x1f\x8b", _OTHER_ARCHIVE),
)
_ZIPPED = (".xlsx", ".xlsm", ".ods", ".docx", ".odt", ".zip")


def read_tables(source: Source) -> list[Table]:
    """The tables of a file, without the empty ones. Raises `Unreadable`."""
    return list(read_document(source).tables)


def read_document(source: Source) -> Document:
    try:
        document = _read(source)
    except (ValueError, LookupError, OverflowError, AssertionError) as error:
        raise Unreadable(source.name, archive.BROKEN) from error
    tables = [table for table in document.tables if table.rows]
    return replace(document, tables=(replace(tables[0], sheet=""),) if len(tables) == 1 else tuple(tables))


def _read(source: Source) -> Document:
    data, budget = source.data, CellBudget(source.name, source.allowance)
    if not data:
        raise Unreadable(source.name, _EMPTY)
    if len(data) > limits.FILE_BYTES:
        raise Unreadable(source.name, archive.TOO_LARGE, limit=limits.FILE_BYTES / 2**20)
    for signature, cause in _REFUSED:
        if re.match(signature, data, re.DOTALL):
            raise Unreadable(source.name, cause)
    if data.startswith(archive.MAGIC):
        return _office(Package(archive.Archive(source.name, data), budget))
    if data.startswith(old_excel.MAGIC):
        if "WordDocument".encode("utf-16-le") in data:
            raise Unreadable(source.name, _OLD_WORD)
        return Document(tables=tuple(old_excel.read_xls(data, budget)))
    if source.suffix in (".jpg", ".jpeg", ".png", ".heic", ".pdf"):
        raise Unreadable(source.name, _PDF if source.suffix == ".pdf" else _PICTURE)
    try:
        text = decode(data, source.name)
    except Unreadable as error:
        raise (Unreadable(source.name, archive.BROKEN) if source.suffix in _ZIPPED else error) from None
    if source.suffix in (".html", ".htm") or re.match(
        r"\s*<(!doctype html|html|table|meta|body)", text, re.I
    ):
        return read_html(text, budget)
    if text.startswith("<?xml"):
        raise Unreadable(source.name, _OTHER_FORMAT)
    return delimited.read_text(text, budget)


def _office(package: Package) -> Document:
    if package.archive.has("xl/workbook.xml"):
        return Document(tables=tuple(excel.read_xlsx(package)))
    if package.archive.has("word/document.xml"):
        return read_docx(package)
    if package.archive.has("content.xml"):
        if b"encryption-data" in package.archive.part("META-INF/manifest.xml"):
            raise Unreadable(package.source, archive.LOCKED)
        return read_opendocument(package)
    raise Unreadable(package.source, _OTHER_FORMAT)
