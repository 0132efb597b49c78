import sys
from pathlib import Path

import click

from taskgen.cli import options

_COLOURS = {"ok": "green", "warning": "yellow", "fault": "red"}


@click.command("check")
@click.argument("problems", metavar="[ID|FILE]...", nargs=-1)
@click.option(
    "--tolerance",
    metavar="PERCENT",
    type=click.FloatRange(0, 50, min_open=True),
    help="The tolerance that you mean to set.  [default: 2]",
)
@options.bank
def command(problems: tuple[str, ...], tolerance: float | None, banks: tuple[Path, ...]) -> None:
    """Try problems on many draws, and report any fault.

    With no ID it checks the whole bank, and shows only what needs attention. It exits with 1 on a fault.

    \b
    Examples:
      taskgen check my-problem.toml
      taskgen check siphon --tolerance 1
      taskgen check
    """
    from taskgen.jobs.check import check
    from taskgen.problems.bank import Bank
    from taskgen.variants.assignment import DEFAULT_TOLERANCE

    bank = Bank(banks)
    names = problems or bank.files()
    failed = 0
    for name in names:
        report = check(bank, name, tolerance or DEFAULT_TOLERANCE)
        failed += not report.passed
        click.secho(f"{report.problem}: {'passed' if report.passed else 'FAILED'}", bold=True)
        for remark in report.remarks:
            if problems or remark.level != "ok":
                level = click.style(f"{remark.level:8}", fg=_COLOURS[remark.level])
                click.echo(f"  {level}{remark.subject:12}{remark.text}".replace("\u00a0", " "))
    click.echo(f"Checked: {len(names)}. With faults: {failed}.")
    if failed:
        sys.exit(1)
