"""Computed draws become the records that a key stores."""

import math
from collections.abc import Mapping

import numpy as np

from taskgen import units
from taskgen.language import Lang
from taskgen.problems import givens
from taskgen.problems.model import Case, Data
from taskgen.problems.solving import Solved
from taskgen.variants.key import Answer, Task, Value
from taskgen.variants.screen import HAND_SHARE, Results, compute
from taskgen.variants.tolerance import allowance, within


def _stored(value: float) -> float:
    """Ten figures: far more than any tolerance, and the same on every computer."""
    return float(f"{value:.10g}") + 0.0


def quantity(value: float | str, unit: str) -> Value:
    if isinstance(value, str):
        return Value(value=value)
    return Value(value=_stored(value), unit=unit, si=_stored(value * units.unit(unit).factor))


def given_records(case: Case, data: Data) -> dict[str, Value]:
    return {name: quantity(value, case.given[name].unit) for name, value in data.items()}


class Recorder:
    """Makes the task of any one draw among some results."""

    def __init__(self, problem_id: str, results: Results, percent: float, lang: Lang) -> None:
        self.problem_id, self.results, self.percent, self.lang = problem_id, results, percent, lang
        with np.errstate(all="ignore"):
            self._mistakes = {mistake.id: results.mistaken(mistake) for mistake in results.case.mistakes}

    def task(
        self, number: int, draw: int, row: int | None = None, needs: Mapping[str, float] | None = None
    ) -> Task:
        """`needs` is the least tolerance, in per cent, that each answer must have."""
        case = self.results.case
        return Task(
            number=number,
            problem=self.problem_id,
            case=case.name or None,
            row=row,
            given=given_records(case, givens.visible(case, self.results.data, draw)),
            answers={name: self._answer(name, draw, (needs or {}).get(name, 0)) for name in case.ask},
        )

    def _answer(self, name: str, draw: int, needs: float) -> Answer:
        ask, right = self.results.case.ask[name], self.results.answers[name][draw]
        wrong = {
            key: answers[name][draw] for key, (answers, told) in self._mistakes.items() if told[name][draw]
        }
        if ask.options:
            options = {option: text(self.lang) for option, text in ask.options.items()}
            chosen: dict[str, float | str] = {
                key: str(value) for key, value in wrong.items() if value in options
            }
            return Answer(value=str(right), weight=ask.weight, options=options, mistakes=chosen)
        percent = max(self.percent, ask.tolerance, needs)
        tolerance = _stored(allowance(right, percent, ask.floor))
        return Answer(
            **quantity(float(right), ask.unit).model_dump(),
            tolerance=tolerance,
            percent=percent,
            floor=ask.floor or None,
            widened=percent > self.percent or None,
            weight=ask.weight,
            mistakes={
                key: float(f"{value:.6g}")
                for key, value in wrong.items()
                if not within(value, right, tolerance)
            },
        )


def as_results(solved: Solved, percent: float) -> Results:
    data = {name: np.array([value]) for name, value in solved.data.items()}
    absent = {name: "" if given.options else np.nan for name, given in solved.case.given.items()}
    return compute(solved.case, absent | data, 1, percent)


def needed_tolerances(results: Results) -> dict[str, float]:
    """For data that cannot be redrawn: the tolerance, in round per cent, that lets every hand method pass."""
    needs: dict[str, float] = {}
    with np.errstate(all="ignore"):
        for answers in results.by_hand().values():
            for name, missed in results.misses(answers, HAND_SHARE).items():
                right = results.answers[name][0]
                if (
                    missed[0]
                    and not results.case.ask[name].options
                    and right
                    and np.isfinite(answers[name][0])
                ):
                    percent = math.ceil(abs(answers[name][0] / right - 1) * 100 / HAND_SHARE * 2) / 2
                    needs[name] = max(needs.get(name, 0), percent)
    return needs


def fixed_task(solved: Solved, number: int, percent: float, lang: Lang) -> Task:
    """The task for a printed row, a teacher's readings or the textbook's data."""
    results = as_results(solved, percent)
    return Recorder(solved.problem.id, results, percent, lang).task(
        number, 0, solved.row, needed_tolerances(results)
    )
