"""taskgen export"""

from pathlib import Path
from typing import Literal

import click

from taskgen.cli import options


@click.command("export")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "--format",
    "format_",
    type=click.Choice(["moodle", "mbz"]),
    default="moodle",
    show_default=True,
    help="moodle: XML for the question bank. mbz: a finished quiz to restore into a course.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Where to write.  [default: DIR/teacher/moodle.xml or moodle.mbz]",
)
def command(folder: Path, format_: Literal["moodle", "mbz"], output: Path | None) -> None:
    """Export an assignment to Moodle.

    Each task becomes a category with one question a variant, with its figure and worked solution.

    \b
    Examples:
      taskgen export hw1 --format mbz
      taskgen export hw1 -o questions.xml
    """
    from taskgen.jobs.export import export

    exported = export(folder, format_, output, workers=options.cores())
    click.echo(f"Wrote {exported.questions} question{'s' * (exported.questions != 1)} to")
    for path in exported.files:
        click.echo(f"  {path} ({path.stat().st_size / 1e6:.2f} MB)")
    click.echo("\nNext, in Moodle:")
    for number, step in enumerate(exported.steps, 1):
        click.echo(f"  {number}. " + step.replace("\n", "\n     "))
