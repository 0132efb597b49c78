from pathlib import Path
from typing import Any

import click

from taskgen.cli import options
from taskgen.language import LANGUAGES

_PATH = click.Path(path_type=Path)


@click.command("generate")
@click.argument("assignment", metavar="[ASSIGNMENT.toml]", required=False, type=_PATH)
@click.option(
    "-p", "--problem", "problems", metavar="ID", multiple=True, help="An id, a textbook label or a file."
)
@click.option(
    "--roster", metavar="FILE", type=_PATH, help="The class list: Excel, CSV, text or a Moodle download."
)
@click.option("--group", metavar="NAME", help="Take only this group from the roster.")
@click.option("-n", "count", metavar="N", type=click.IntRange(min=1), help="Make N variants without names.")
@click.option("-o", "--output", metavar="DIR", required=True, type=_PATH, help="The assignment's folder.")
@click.option("--seed", help="The same seed gives the same key. Keep it from students.  [default: random]")
@click.option("--lang", type=click.Choice(LANGUAGES), help="[default: the assignment file's, or ru]")
@click.option("--rows", is_flag=True, help="Deal out the printed table rows of problems that have them.")
@click.option("--engine", type=click.Choice(["typst", "latex"]), default="typst", show_default=True)
@click.option("--layouts", metavar="DIR", type=_PATH, help="Your own page layouts.")
@click.option("--no-pdf", is_flag=True, help="Write the key alone, which is enough for export and grade.")
@click.option("--force", is_flag=True, help="Replace a key that differs. A copy of it is kept.")
@options.bank
def command(output: Path, assignment: Path | None, no_pdf: bool, **choices: Any) -> None:
    """Make individual sheets, their key and worked solutions.

    Run it again on the same folder to add a late student; everyone else keeps their variant.

    \b
    Examples:
      taskgen generate homework.toml --roster group.xlsx -o hw1
      taskgen generate -p siphon -p A-7 -n 25 --lang en -o quiz
      taskgen generate -p A-41 --rows -n 20 -o table1
    """
    if not assignment and not choices["problems"]:
        raise click.UsageError("Give an assignment file, or problems with -p.")
    if (choices["roster"] is None) == (choices["count"] is None):
        raise click.UsageError("Give either --roster or -n.")
    if choices["group"] and not choices["roster"]:
        raise click.UsageError("--group needs --roster.")
    from taskgen.jobs.generate import generate

    key = generate(output, assignment, pdf=not no_pdf, workers=options.cores(), **choices)
    click.echo(f"Variants: {len(key.variants)}. Tasks in each: {len(key.settings.tasks)}.")
    if not no_pdf:
        click.echo(f"To hand out:  {output / 'students'}")
    click.echo(f"For you only: {output / 'teacher'}")
