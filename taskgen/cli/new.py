from pathlib import Path

import click

from taskgen.cli import options


@click.command("new")
@click.argument("name", metavar="ID")
@click.option("--like", metavar="ID", help="Start from a copy of this problem.")
@options.bank
def command(name: str, like: str | None, banks: tuple[Path, ...]) -> None:
    """Start a problem of your own, as ID.toml.

    \b
    Examples:
      taskgen new orifice
      taskgen new my-problems/long-siphon --like siphon
    """
    from taskgen.jobs.new import new

    path = new(name, like, banks)
    click.echo(f"Wrote {path}. Edit it in Notepad or any text editor, then run:")
    click.echo(f'  taskgen check "{path}"\n  taskgen show "{path}"')
