"""Every document of an assignment, from its key."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from pathlib import Path

from taskgen import files
from taskgen.documents import captions, leftovers
from taskgen.documents.engines import Engine, require_engine
from taskgen.documents.press import Part, Press, open_press, plain_part
from taskgen.documents.sheet import sheet_part, solution_part
from taskgen.errors import log
from taskgen.progress import track
from taskgen.variants import replay
from taskgen.variants.key import Key, Variant

VOLUME = 300
"""Variants in one file of sheets or of solutions."""
_TOGETHER = 3
"""Variants whose solutions and figures share a run of Typst, and so its work on fonts."""
_KEY_ROWS_IN_A_PIECE = 150


class _Book:
    """A .tex file and its PDF, filled a few parts at a time."""

    def __init__(self, press: Press, engine: Engine, pdf: Path, title: str, two_sided: bool = False) -> None:
        self._press, self._engine, self._pdf, self._title = press, engine, pdf, title
        self._two_sided = two_sided
        self._bodies: list[str] = []
        self._figures: dict[str, Path] = {}
        self._pieces: list[Future[bytes]] = []

    def add(self, parts: Sequence[Part], own_files: Sequence[Path] = ()) -> None:
        """The parts are compiled together, unless each is to have a file of its own as well."""
        press, pieces = self._press, []
        if self._engine == "typst":
            for group in [[part] for part in parts] if own_files else [parts]:
                sources = (press.source(part, "typst") for part in group)
                pieces.append(press.typst_pdf(self._pdf, self._title, sources))
        bodies = [press.source(part, "latex") for part in parts]
        shown = {name: figure for body in bodies for name, figure in body.figures.items()}
        figures = press.place_figures(self._pdf.parent, shown, after=pieces)
        self._pieces += pieces
        self._bodies += [body.text for body in bodies]
        self._figures |= figures
        for index, path in enumerate(own_files):
            if self._engine == "latex":
                pieces.append(press.latex_pdf(path, press.latex(self._title, [bodies[index].text]), figures))
            press.save(path, [pieces[index]])

    def close(self) -> None:
        source = self._press.latex(self._title, self._bodies, self._two_sided)
        files.write_atomically(self._pdf.with_suffix(".tex"), source)
        if self._engine == "latex":
            self._pieces.append(self._press.latex_pdf(self._pdf.with_suffix(".tex"), source, self._figures))
        self._press.save(self._pdf, self._pieces, self._two_sided and self._engine == "typst")
        self._bodies, self._pieces = [], []


def _batches(variants: Sequence[Variant], size: int) -> Iterator[Sequence[Variant]]:
    return (variants[start : start + size] for start in range(0, len(variants), size))


def _sheet_path(folder: Path, variant: Variant) -> Path:
    """The number keeps namesakes apart, and the files in order."""
    name = f"_{files.safe_name(variant.student.name).lstrip('_')}" if variant.student else ""
    return folder / "students" / "sheets" / f"{variant.number:03d}{name.rstrip('_')}.pdf"


def _volume_paths(folder: Path, index: int) -> tuple[Path, Path]:
    suffix = f"-{index + 1}" if index else ""
    return folder / "students" / f"sheets{suffix}.pdf", folder / "teacher" / f"solutions{suffix}.pdf"


def _planned(key: Key, folder: Path) -> list[Path]:
    books = [folder / "teacher" / "key.pdf"]
    for index, _ in enumerate(_batches(key.variants, VOLUME)):
        books += _volume_paths(folder, index)
    return [
        folder / "students" / "answers.xlsx",
        folder / "teacher" / "key.xlsx",
        *(path for book in books for path in (book, book.with_suffix(".tex"))),
        *(_sheet_path(folder, variant) for variant in key.variants),
    ]


def _write_variants(press: Press, key: Key, folder: Path, engine: Engine, together: int) -> None:
    lang, title = key.settings.language, key.settings.title
    groups = [
        (index, group, group[-1] is volume[-1])
        for index, volume in enumerate(_batches(key.variants, VOLUME))
        for group in _batches(volume, together)
    ]
    books: tuple[_Book, _Book] | None = None
    for index, variants, last in track(groups, "Sheets and solutions"):
        sheets_path, solutions_path = _volume_paths(folder, index)
        sheets, solutions = books = books or (
            _Book(press, engine, sheets_path, title, two_sided=True),
            _Book(press, engine, solutions_path, f"{title}: {captions.SOLUTIONS(lang).lower()}"),
        )
        worked = [(variant, [replay.solved(key, task) for task in variant.tasks]) for variant in variants]
        solutions.add([solution_part(key, *one) for one in worked])
        sheets.add([sheet_part(key, *one) for one in worked], [_sheet_path(folder, one) for one in variants])
        if last:
            sheets.close()
            solutions.close()
            books = None


def _write_tables(press: Press, key: Key, folder: Path, engine: Engine) -> None:
    from taskgen.documents import key_tables  # Its library can load while Typst is at work.

    notes = key_tables.row_notes(key)
    settings, columns = key.settings, key_tables.answer_columns(key)
    title = f"{settings.title}: {key_tables.KEY(settings.language).lower()}"
    book = _Book(press, engine, folder / "teacher" / "key.pdf", title)
    for variants in _batches(key.variants, _KEY_ROWS_IN_A_PIECE):
        blocks = key_tables.key_blocks(key, variants, columns, notes)
        span = f"{captions.VARIANT(settings.language)} {variants[0].number}–{variants[-1].number}"
        footer = title if len(variants) == len(key.variants) else f"{title} · {span}"
        book.add([plain_part(title, blocks, subtitle=settings.course, footer=footer)])
    book.close()
    files.write_atomically(folder / "teacher" / "key.xlsx", key_tables.key_workbook(key, columns, notes))
    files.write_atomically(folder / "students" / "answers.xlsx", key_tables.answer_form(key, columns))


def publish(key: Key, folder: Path, *, engine: Engine = "typst", layouts: Path | None = None) -> None:
    """Write the sheets, the answer form, the printed key and the solutions, in place of any earlier ones."""
    require_engine(engine)
    planned = _planned(key, folder)
    with open_press(key.settings.language, layouts) as press:
        leftovers.clear_documents(folder, planned)
        leftovers.record_documents(folder, planned)
        try:
            # A teacher's own layout may count on being a document by itself.
            _write_variants(press, key, folder, engine, 1 if layouts else _TOGETHER)
            _write_tables(press, key, folder, engine)
        finally:
            # Now with checksums, even if an engine fails on what is written.
            leftovers.record_documents(folder, planned)
    leftovers.clear_figures(folder, keep=press.figures)
    if len(key.variants) > VOLUME:
        log.warning(
            f"sheets.pdf and solutions.pdf hold the first {VOLUME} variants; "
            "the rest are in sheets-2.pdf, solutions-2.pdf and so on"
        )


def withdraw(folder: Path) -> None:
    """Remove the documents of an earlier run, which no longer match the key."""
    leftovers.clear_documents(folder)
    leftovers.clear_figures(folder)
