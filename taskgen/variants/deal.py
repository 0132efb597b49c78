"""Deal one task out to variants 1, 2, 3…, so that each depends only on the seed and those before it."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from taskgen.errors import TaskgenError, log
from taskgen.language import Lang
from taskgen.problems import givens
from taskgen.problems.model import Case, Problem
from taskgen.problems.program import at
from taskgen.variants.draw import digest, draw, stream
from taskgen.variants.fixed import deal_rows, fixed_for
from taskgen.variants.key import Task, TaskSettings
from taskgen.variants.records import Recorder
from taskgen.variants.screen import Tally, screen

CLASS_SIZE = 30
"""Among this many consecutive variants, nobody's answers pass for anybody else."""
_BATCH = 500
_GIVE_UP = 20_000
"""After this many draws in a row with none kept."""
_LOOK_AHEAD = 400


class _Candidate(NamedTuple):
    recorder: Recorder
    draw: int
    data: tuple[object, ...]
    answers: tuple[tuple[str, float, float], ...]
    """Name, value and tolerance of each numeric answer."""

    def shares_answers(self, other: "_Candidate") -> bool:
        if not self.answers or len(self.answers) != len(other.answers):
            return False
        mine_pass = theirs_pass = True
        for (name, value, tolerance), (its_name, its_value, its_tolerance) in zip(
            self.answers, other.answers, strict=True
        ):
            gap = abs(value - its_value) * (1 - 1e-6)
            mine_pass, theirs_pass = mine_pass and gap <= its_tolerance, theirs_pass and gap <= tolerance
            if name != its_name or not (mine_pass or theirs_pass):
                return False
        return True


class _Pool:
    """The screened draws of one case, in the order of its random stream."""

    def __init__(self, problem: Problem, case: Case, settings: TaskSettings, seed: str, lang: Lang) -> None:
        self.problem, self.case, self.settings, self.lang = problem, case, settings, lang
        self.random = stream(seed, settings.number, problem.id, case.name)
        with at(f"task {settings.number}, given"):
            self.fixed = givens.typed(case, fixed_for(problem, case, settings.given))
        self.tally = Tally()
        self.waiting: deque[_Candidate] = deque()

    def __iter__(self) -> Iterator[_Candidate]:
        for index in range(_LOOK_AHEAD):
            if index == len(self.waiting):
                self._refill()
            yield self.waiting[index]

    def take(self, chosen: _Candidate) -> None:
        while self.waiting.popleft() is not chosen:
            pass

    def _refill(self) -> None:
        case, percent = self.case, self.settings.tolerance
        for _ in range(_GIVE_UP // _BATCH):
            results = screen(case, draw(case, self.random, _BATCH, self.fixed), _BATCH, percent, self.tally)
            # Steps that contradict their own equation would put a wrong answer in the key.
            for reason, _count, example in self.tally.at("unbalanced"):
                raise TaskgenError(f"{self.problem.where}: {reason}. The data: {example}")
            if results.count:
                break
        else:
            # The last stage that any draw reached is the one that left none.
            stages = (("untelling",), ("unfair",), ("broken",), ())
            reason, _, example = next(filter(None, (self.tally.at(*stage) for stage in stages)))[0]
            advice = "Widen the tolerance" if "marked wrong" in reason else "`taskgen check` tells more"
            raise TaskgenError(
                f"{self.problem.where}: none of {_GIVE_UP} draws could be used: "
                f"{reason}. For example: {example}. {advice}"
            )
        recorder = Recorder(self.problem.id, results, percent, self.lang)
        columns = [np.broadcast_to(results.data[name], results.count).tolist() for name in case.given]
        numeric = [
            [
                (name, *pair)
                for pair in zip(
                    results.answers[name].tolist(), results.tolerances[name].tolist(), strict=True
                )
            ]
            for name, ask in case.ask.items()
            if not ask.options
        ]
        for index in range(results.count):
            # A given that does not apply is NaN, which is not equal to itself.
            given = [column[index] if column[index] == column[index] else None for column in columns]
            answers = tuple([column[index] for column in numeric])
            self.waiting.append(_Candidate(recorder, index, (self.problem.id, case.name, *given), answers))


class Dealer:
    def __init__(self, problems: Sequence[Problem], settings: TaskSettings, seed: str, lang: Lang) -> None:
        self.problems = {problem.id: problem for problem in problems}
        self.settings, self.seed, self.lang = settings, seed, lang
        self.pools: dict[Case, _Pool] = {}
        self.repeats = self.shared = 0
        """How many variants had to repeat a classmate's data, or else could not have answers of their own."""
        self._turns = self._in_turn(list(self.problems))
        self._sources = {problem.id: self._tasks(problem) for problem in problems}
        self._recent: deque[_Candidate] = deque(maxlen=CLASS_SIZE - 1)
        self._seen: set[tuple[object, ...]] = set()

    def deal(self) -> Task:
        return next(self._sources[next(self._turns)])

    def warn(self) -> None:
        task = f"task {self.settings.number} ({', '.join(self.problems)})"
        if self.repeats:
            log.warning(
                "%s: too few possible data sets; only %d different ones were found, so %d variants repeat "
                "a classmate's", task, len(self._seen), self.repeats,
            )  # fmt: skip
        if self.shared:
            log.warning(
                "%s: in %d variants a classmate's answers would pass; its ranges are narrow",
                task,
                self.shared,
            )
        for pool in self.pools.values():
            for reason, _count, example in pool.tally.at("broken"):
                log.warning("%s: %s, with %s. Such draws were left out", pool.problem.where, reason, example)

    def _in_turn(self, names: list[str]) -> Iterator[str]:
        """Each name equally often, in an order shuffled anew for each round."""
        for turn in count():
            yield from sorted(names, key=lambda name: digest(self.seed, self.settings.number, turn, name))

    def _tasks(self, problem: Problem) -> Iterator[Task]:
        settings = self.settings
        only = problem.case(settings.given["case"]).name if "case" in settings.given else None
        if settings.own_rows or (settings.rows and problem.rows):
            yield from deal_rows(problem, settings, only, self.lang)
        for name in self._in_turn(list(problem.cases) if only is None else [only]):
            case = problem.cases[name]
            if case not in self.pools:
                self.pools[case] = _Pool(problem, case, settings, self.seed, self.lang)
            chosen = self._choose(self.pools[case])
            yield chosen.recorder.task(settings.number, chosen.draw)

    def _choose(self, pool: _Pool) -> _Candidate:
        """The first draw with its own answers and new data; failing that, the nearest to it."""
        best: tuple[tuple[bool, bool, bool], _Candidate] | None = None
        nearby = {other.data for other in self._recent}
        for candidate in pool:
            known = candidate.data in self._seen
            if known and best and best[0] <= (False, False, True):
                continue
            flaws = (candidate.data in nearby, any(map(candidate.shares_answers, self._recent)), known)
            if best is None or flaws < best[0]:
                best = flaws, candidate
            if not any(flaws):
                break
        assert best
        (repeated, shared, _), chosen = best
        self.repeats += repeated
        self.shared += shared and not repeated
        pool.take(chosen)
        self._recent.append(chosen)
        self._seen.add(chosen.data)
        return chosen
