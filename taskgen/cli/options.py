"""Options that several commands share."""

import os
from pathlib import Path

import click

from taskgen.language import DEFAULT_LANGUAGE, LANGUAGES

bank = click.option(
    "--bank",
    "banks",
    metavar="DIR",
    multiple=True,
    type=click.Path(path_type=Path),
    help="Add your own problems.",
)
lang = click.option("--lang", type=click.Choice(LANGUAGES), default=DEFAULT_LANGUAGE, show_default=True)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")


def cores() -> int:
    """How many processes a command may use."""
    return min(os.cpu_count() or 1, 8)
