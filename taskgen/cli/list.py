import json
from pathlib import Path

import click

from taskgen.cli import options
from taskgen.language import Lang


@click.command("list")
@click.option("--topic", help="Only this topic.")
@click.option("--difficulty", type=click.Choice(["easy", "medium", "hard"]))
@options.lang
@options.bank
@options.as_json
def command(
    topic: str | None, difficulty: str | None, lang: Lang, banks: tuple[Path, ...], as_json: bool
) -> None:
    """List the problem bank.

    \b
    Examples:
      taskgen list --lang en
      taskgen list --topic pipelines --difficulty easy
    """
    from taskgen.problems.bank import Bank

    entries = Bank(banks).find(topic, difficulty)
    if as_json:
        listed = [{**vars(entry), "title": entry.title(lang)} for entry in entries]
        click.echo(json.dumps(listed, ensure_ascii=False, indent=1))
        return
    width = max((len(entry.id) for entry in entries), default=0)
    labels = max((len(entry.textbook) for entry in entries), default=0)
    for index, entry in enumerate(entries):
        if not index or entry.topic != entries[index - 1].topic:
            click.secho("\n" * bool(index) + entry.topic, bold=True)
        click.echo(
            f"  {entry.id:{width}}  {entry.textbook:{labels}}  {entry.difficulty:6}  {entry.title(lang)}"
        )
