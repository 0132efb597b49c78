"""A teacher's own data, such as real lab readings: a column for each given, a row for each variant."""

from pathlib import Path

from taskgen.errors import TaskgenError
from taskgen.problems import givens
from taskgen.problems.model import Problem
from taskgen.problems.program import at


def read_readings(path: Path, problem: Problem) -> tuple[dict[str, float | str], ...]:
    """A heading may name a unit after a comma, as in `h_1, cm`."""
    from taskgen.intake.sources import read_source  # slow to load, and rarely needed
    from taskgen.intake.tables import read_tables

    tables = read_tables(read_source(path))
    if len(tables) != 1 or len(tables[0].rows) < 2:
        raise TaskgenError(
            f"{path}: must have one table, with the names of the givens above the rows of data"
        )
    table = tables[0]
    header, *body = table.rows
    columns = [[part.strip() for part in cell.text.partition(",")[::2]] for cell in header]
    found = []
    for row in body:
        with at(f"{path}, {table.place(row).en}"):
            if len(row.cells) > len(columns):
                raise TaskgenError("it has more cells than there are headings")
            typed: dict[str, float | str] = {}
            for (name, unit), cell in zip(columns, row, strict=False):
                if cell.kind == "date":
                    raise TaskgenError(
                        f'{name} is the date "{cell.text}"; format the column as text and retype it'
                    )
                if cell:
                    typed[name] = f"{cell.text if cell.number is None else cell.number} {unit}".strip()
            case = problem.case(str(typed.pop("case", "")))
            data = givens.typed(case, typed)
            # Real readings must never be made up with simulated ones.
            for name, given in case.given.items():
                if (given.scatter or given.scatter_percent) and name not in data:
                    raise TaskgenError(f"the reading {name} is missing")
            found.append(data | ({"case": case.name} if case.name else {}))
    return tuple(found)
