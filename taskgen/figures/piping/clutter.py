"""A coarse map of where a drawing is busy, for choosing where a dimension goes."""

import math
from collections.abc import Iterable
from itertools import chain, pairwise

from taskgen.figures.drawing import NORMAL, Drawing
from taskgen.figures.geometry import Box, Point, polar
from taskgen.figures.lettering import letter

_ROW = 100_003
"""The square at (x, y) has the number x + y·_ROW, so that a level or upright line is a range."""


class Clutter:
    """The millimetre squares that hold a line or are kept for a label."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._seen = 0
        self._taken: set[int] = set()
        self._near: set[int] = set()

    def refresh(self) -> None:
        """Take in what has been drawn since the last time."""
        strokes = self._drawing.strokes
        cells: set[int] = set()
        for points in strokes[self._seen :]:
            for a, b in pairwise(points):
                cells.update(_along(*a, *b))
        self._take(cells)
        self._seen = len(strokes)

    def keep(self, box: Box) -> None:
        self._take(set(_within(box)))

    def along(self, a: Point, b: Point, ends: float = 0.0) -> int:
        """About how many millimetres of a line, less its `ends`, would run on or next to something."""
        span = math.dist(a, b)
        if span <= 2 * ends:
            return 0
        (x0, y0), (x1, y1), share = a, b, ends / span
        dx, dy = (x1 - x0) * share, (y1 - y0) * share
        return len(self._near.intersection(_along(x0 + dx, y0 + dy, x1 - dx, y1 - dy)))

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

    def _take(self, cells: set[int]) -> None:
        cells -= self._taken
        self._taken |= cells
        wide = cells.union([cell - 1 for cell in cells], [cell + 1 for cell in cells])
        self._near.update(wide, [cell - _ROW for cell in wide], [cell + _ROW for cell in wide])


def _along(x0: float, y0: float, x1: float, y1: float) -> Iterable[int]:
    left, bottom, right, top = round(x0), round(y0), round(x1), round(y1)
    if left == right or bottom == top:
        first, last = left + bottom * _ROW, right + top * _ROW
        step = 1 if bottom == top else _ROW
        return range(first, last + 1, step) if first < last else range(last, first + 1, step)
    steps = math.ceil(math.hypot(x1 - x0, y1 - y0))
    dx, dy = (x1 - x0) / steps, (y1 - y0) / steps
    return [round(x0 + dx * step) + round(y0 + dy * step) * _ROW for step in range(steps + 1)]


def _within(box: Box) -> Iterable[int]:
    left, bottom, right, top = map(round, box)
    rows = range(bottom * _ROW, top * _ROW + 1, _ROW)
    return chain.from_iterable([range(row + left, row + right + 1) for row in rows])
