"""Where the lines and shapes of a drawing are, so that labels can keep off them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from taskgen.figures import geometry
from taskgen.figures.geometry import Box, Point

CLEARANCE = 0.3
"""Between a label and anything else."""
_STRIP = 16.0
"""Strokes are filed by upright strips of this width, and a search looks only in those that it touches."""
_STRETCH = 6
"""A long line is filed as stretches of so many segments."""
_Stroke = tuple[float, float, float, float, float, Sequence[Point]]
"""Its box, how far it reaches from its axis, and its points."""


class Obstacles:
    def __init__(self) -> None:
        self.strokes: list[Sequence[Point]] = []
        self._strips: defaultdict[int, list[_Stroke]] = defaultdict(list)
        self._solids: list[tuple[Box, Sequence[Point]]] = []

    def add_line(self, points: Sequence[Point], half_width: float) -> Box:
        """Returns the box that it takes up."""
        reach = half_width + CLEARANCE
        box = geometry.bounds(points, reach)
        if len(points) <= _STRETCH + 1:
            self._file(box, reach, points)
        else:
            for start in range(0, len(points) - 1, _STRETCH):
                stretch = points[start : start + _STRETCH + 1]
                self._file(geometry.bounds(stretch, reach), reach, stretch)
        self.strokes.append(points)
        return box

    def add_solid(self, polygon: Sequence[Point]) -> Box:
        box = self.add_line([*polygon, polygon[0]], 0.1)
        self._solids.append((box, polygon))
        return box

    def crossed_by(self, a: Point, b: Point) -> bool:
        box = geometry.bounds((a, b), 0.01)
        return any(geometry.cross(a, b, c, d) for c, d, _ in self._near(box))

    def clear_of(self, box: Box) -> bool:
        for a, b, reach in self._near(box):
            if geometry.cuts(a, b, box, reach):
                return False
        corner = x, y = box[:2]
        for (x0, y0, x1, y1), solid in self._solids:
            if x0 < x < x1 and y0 < y < y1 and geometry.inside(corner, solid):
                return False
        return True

    def _file(self, box: Box, reach: float, points: Sequence[Point]) -> None:
        stroke = (*box, reach, points)
        for strip in range(int(box[0] // _STRIP), int(box[2] // _STRIP) + 1):
            self._strips[strip].append(stroke)

    def _near(self, box: Box) -> list[tuple[Point, Point, float]]:
        """The segments that may come within their reach of a box. One may be listed twice."""
        left, bottom, right, top = box
        found = []
        for strip in range(int(left // _STRIP), int(right // _STRIP) + 1):
            for x0, y0, x1, y1, reach, points in self._strips.get(strip, ()):
                if y0 < top and bottom < y1 and x0 < right and left < x1:
                    west, east, south, north = left - reach, right + reach, bottom - reach, top + reach
                    for a, b in pairwise(points):
                        across = (a[0] > west or b[0] > west) and (a[0] < east or b[0] < east)
                        if across and (a[1] >= south or b[1] >= south) and (a[1] <= north or b[1] <= north):
                            found.append((a, b, reach))
        return found
