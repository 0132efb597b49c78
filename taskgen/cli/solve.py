import json
from pathlib import Path

import click

from taskgen import api, units
from taskgen.cli import options


@click.command("solve")
@click.argument("problem", metavar="ID")
@click.argument("changes", metavar="[NAME=VALUE]...", nargs=-1)
@click.option("--row", metavar="N", type=int, help="Start from row N of the problem's printed table.")
@options.bank
@options.as_json
def command(
    problem: str, changes: tuple[str, ...], row: int | None, banks: tuple[Path, ...], as_json: bool
) -> None:
    """Solve one problem, with the textbook's data or your own.

    A bare VALUE is in the problem's own unit. case=NAME picks the scheme of a problem that has several.

    \b
    Examples:
      taskgen solve siphon
      taskgen solve A-7 d=7.5cm h=12
      taskgen solve A-41 --row 3 --json
    """
    values: dict[str, str] = {}
    for change in changes:
        name, sign, value = change.partition("=")
        if not sign or name.strip() in values:
            raise click.UsageError(
                f'"{change}" must be NAME=VALUE, with each name once and no spaces around =.'
            )
        values[name.strip()] = value.strip()
    solved = api.solve(problem, values, row=row, bank=banks)
    if as_json:
        click.echo(json.dumps(solved, ensure_ascii=False, indent=1))
        return
    source = "".join(f", {kind} {solved[kind]}" for kind in ("case", "row") if kind in solved)
    for title, table, digits in ((f"Given{source}", solved["given"], 10), ("Answers", solved["answers"], 4)):
        click.secho(title, bold=True)
        for name, item in table.items():
            text = (
                units.quantity(item["value"], item["unit"], "en", digits) if "unit" in item else item["value"]
            )
            click.echo(f"  {name} = {text}".replace("\u00a0", " "))
