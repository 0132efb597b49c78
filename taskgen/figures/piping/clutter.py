"""A coarse map of where a drawing is busy, for choosing where a dimension goes."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

from taskgen.figures.drawing import NORMAL, Drawing
from taskgen.figures.geometry import Box, Point, between, polar
from taskgen.figures.lettering import letter

_Cell = tuple[int, int]


class Clutter:
    """The millimetre squares that hold a line or are kept for a label."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._seen = 0
        self._taken: set[_Cell] = set()
        self._near: set[_Cell] = set()

    def refresh(self) -> None:
        """Take in what has been drawn since the last time."""
        strokes = self._drawing.strokes
        for points in strokes[self._seen :]:
            for a, b in pairwise(points):
                self._take(set(_along(a, b)))
        self._seen = len(strokes)

    def keep(self, box: Box) -> None:
        self._take(set(_within(box)))

    def along(self, a: Point, b: Point, ends: float = 0.0) -> int:
        """About how many millimetres of a line, less its `ends`, would run on or next to something."""
        span = math.dist(a, b)
        if span <= 2 * ends:
            return 0
        return len(self._near.intersection(_along(between(a, b, ends / span), between(b, a, ends / span))))

    def within(self, box: Box) -> int:
        return len(self._taken.intersection(_within(box)))

    def around(self, box: Box) -> float:
        """Like `within`, but close neighbours count a little too."""
        return self.within(box) + 0.15 * self.within((box[0] - 3, box[1] - 2, box[2] + 3, box[3] + 2))

    def label_box(self, label: str, at: Point, angle: float) -> Box:
        """Where a label would lie beside a point, with a margin."""
        across, up = letter(label, self._drawing.lang).width * NORMAL / 2 + 0.6, 2.2
        cos, sin = polar((0, 0), 1, angle)
        x, y = polar(at, 0.4 + abs(cos) * across + abs(sin) * up, angle)
        return x - across, y - up, x + across, y + up

    def _take(self, cells: set[_Cell]) -> None:
        self._near.update(
            (x + i, y + j) for x, y in cells - self._taken for i in (-1, 0, 1) for j in (-1, 0, 1)
        )
        self._taken |= cells


def _along(a: Point, b: Point) -> Iterator[_Cell]:
    steps = max(1, math.ceil(math.dist(a, b)))
    dx, dy = (b[0] - a[0]) / steps, (b[1] - a[1]) / steps
    return ((round(a[0] + dx * step), round(a[1] + dy * step)) for step in range(steps + 1))


def _within(box: Box) -> Iterator[_Cell]:
    left, bottom, right, top = map(round, box)
    return product(range(left, right + 1), range(bottom, top + 1))
