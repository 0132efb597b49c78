"""The files that take the marks back to Moodle."""

from collections.abc import Iterable, Sequence

from taskgen.grading.results import Results
from taskgen.moodle import steps
from taskgen.moodle.gradebook import gradebook_csv
from taskgen.moodle.worksheet import Worksheet, filled_worksheets

GRADEBOOK = "moodle_gradebook.csv"
_WORKSHEET = "moodle_worksheet"


def moodle_files(
    results: Results, worksheets: Sequence[Worksheet] = (), reveal: bool = False
) -> dict[str, bytes]:
    """By file name. `reveal` puts the right answers into the feedback."""
    made = {GRADEBOOK: gradebook_csv(results, reveal)}
    for number, data in enumerate(filled_worksheets(worksheets, results, reveal), 1):
        made[f"{_WORKSHEET}{f'_{number}' if number > 1 else ''}.csv"] = data
    return {name: data for name, data in made.items() if data}


def next_steps(names: Iterable[str]) -> list[str]:
    """How to upload those of the named files that are for Moodle. A worksheet makes the other needless."""
    names = list(names)
    if worksheets := [name for name in names if name.startswith(_WORKSHEET)]:
        return steps.WORKSHEET.format(file=", ".join(worksheets)).splitlines()
    return steps.GRADEBOOK.format(file=GRADEBOOK).splitlines() if GRADEBOOK in names else []
