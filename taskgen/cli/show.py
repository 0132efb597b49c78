"""taskgen show"""

from pathlib import Path

import click

from taskgen.cli import options
from taskgen.language import Lang


@click.command("show")
@click.argument("problems", metavar="[ID]...", nargs=-1)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The PDF to write.  [default: ID.pdf, samples.pdf or catalogue.pdf]",
)
@options.lang
@options.bank
def command(problems: tuple[str, ...], output: Path | None, lang: Lang, banks: tuple[Path, ...]) -> None:
    """Make a PDF of sample problems, or a catalogue of them all.

    Each ID, textbook label or problem file is shown with its textbook data, figure and worked solution.
    With none, the PDF is an illustrated catalogue of the whole bank.

    \b
    Examples:
      taskgen show siphon
      taskgen show A-7 A-41 --lang en -o samples.pdf
      taskgen show --bank my-problems
    """
    from taskgen.jobs.show import show

    click.echo(f"Wrote {show(*problems, output=output, lang=lang, banks=banks)}")
