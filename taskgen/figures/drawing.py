"""A drawing in millimetres, y up, that knows where its lines and labels are and writes itself as SVG.

From the bottom up it is painted as walls, fills, lines, shapes and labels. A fill hides the walls under
it, so vessels that overlap merge into one: a pipe that starts on a tank's wall opens it.

Labels are placed last, each at the first free one of its spots, so the order of calls does not matter.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from taskgen.figures import geometry
from taskgen.figures.geometry import Box, Point, polar
from taskgen.figures.lettering import FONT, Lettering, letter
from taskgen.language import Lang

NORMAL, SMALL = 3.6, 3.0
"""Font sizes in mm: about 10 and 8.5 pt."""
CLEARANCE = 0.3
"""Between a label and anything else."""
UNITS = 20
"""SVG units in a millimetre. Coordinates are whole numbers of them."""

Pen = Literal["wall", "thick", "line", "thin", "dashed", "axis", "grid", "bold", "bold-dashed", "dotted"]
_PENS: dict[Pen, tuple[float, str]] = {
    "wall": (0.8, ""),  # A fill hides the inner half.
    "grid": (0.12, ' stroke="#bbb"'),
    "thin": (0.18, ""),
    "dashed": (0.2, ' stroke-dasharray="28 18"'),
    "axis": (0.16, ' stroke-dasharray="70 16 8 16"'),
    "dotted": (0.4, ' stroke-dasharray="8 14"'),
    "line": (0.28, ""),
    "thick": (0.42, ""),
    "bold": (0.55, ' stroke="#a01818"'),
    "bold-dashed": (0.5, ' stroke="#10408c" stroke-dasharray="36 16"'),
}
Paint = Literal["water", "oil", "mercury", "air", "solid", "shade", "black"]
_PAINTS: dict[Paint, str] = {
    "water": "#d5e8f6",
    "oil": "#e3c77e",
    "mercury": "#555",
    "air": "#fff",
    "solid": "#b4b4b4",
    "shade": "#ececec",
    "black": "#000",
}
_COMPASS = {"e": 0, "ne": 45, "n": 90, "nw": 135, "w": 180, "sw": 225, "s": 270, "se": 315, "c": None}
AROUND = "n s e w ne nw se sw"


@dataclass(frozen=True)
class Spot:
    """A place for a label: `gap` away from `at` in the direction `angle`, or centred on it if None."""

    at: Point
    angle: float | None = None
    gap: float = 0.8
    leader: Point | None = None
    """A thin line is drawn from here to `at`."""


def spots(at: Point, sides: str = AROUND, gap: float = 0.8) -> list[Spot]:
    """Spots beside a point, in the order of `sides`: compass points such as "n se", or "c" for on it."""
    return [Spot(at, _COMPASS[side], gap) for side in sides.split()]


def leaders(at: Point, angles: Iterable[float] = (60, 120, -60, -120, 30, 150, -30, -150)) -> list[Spot]:
    """Spots at the end of a leader from a point, the shortest first."""
    angles = tuple(angles)
    return [Spot(polar(at, reach, angle), angle, 0.6, at) for reach in (5, 8, 12, 17) for angle in angles]


@dataclass(frozen=True)
class _Label:
    lettering: Lettering
    size: float
    spots: Sequence[Spot]
    optional: bool

    def box(self, spot: Spot) -> Box:
        across = self.lettering.width * self.size / 2
        up = (self.lettering.ascent + self.lettering.descent) * self.size / 2
        x, y = spot.at
        if spot.angle is not None:
            cos, sin = polar((0, 0), 1, spot.angle)
            reach = spot.gap + abs(cos) * across + abs(sin) * up
            x, y = x + reach * cos, y + reach * sin
        return x - across, y - up, x + across, y + up


@dataclass(frozen=True)
class _Placed:
    label: _Label
    box: Box
    leader: tuple[Point, Point] | None


class Drawing:
    def __init__(self, lang: Lang) -> None:
        self.lang: Lang = lang
        self._lines: dict[Pen, list[str]] = {}
        self._fills: list[str] = []
        self._shapes: list[str] = []
        self._extent: list[Box] = []
        self._strokes: list[tuple[Box, float, Sequence[Point]]] = []
        self._solids: list[tuple[Box, Sequence[Point]]] = []
        self._labels: list[_Label] = []
        self._layout: list[_Placed] | None = None

    def line(self, points: Sequence[Point], pen: Pen = "line", *, closed: bool = False) -> None:
        """A polyline. The "wall" pen is for the outline of something filled, and shows only outside it."""
        self._lines.setdefault(pen, []).append(_path(points, closed))
        if pen != "grid":
            self._record([*points, points[0]] if closed else points, _PENS[pen][0] / 2)

    def lines(self, segments: Sequence[Sequence[Point]], pen: Pen, covering: Sequence[Point]) -> None:
        """Many small strokes, such as hatching, that labels avoid as the one polygon `covering`."""
        self._lines.setdefault(pen, []).extend(_path(segment, False) for segment in segments)
        self.reserve(covering)

    def arc(self, centre: Point, radius: float, start: float, end: float, pen: Pen = "line") -> None:
        self.line(geometry.arc_points(centre, radius, start, end), pen)

    def fill(self, points: Sequence[Point], paint: Paint = "water") -> None:
        """A polygon without an outline, under all lines. Labels may lie on it unless it is dark."""
        self._fills.append(f'<path fill="{_PAINTS[paint]}" d="{_path(points, True)}"/>')
        self._extent.append(geometry.bounds(points))
        if paint in ("mercury", "black"):
            self.reserve(points)

    def shape(self, points: Sequence[Point], paint: Paint = "air", pen: Pen | None = "line") -> None:
        """An opaque polygon over all lines. Two points make a line that lies over earlier shapes."""
        self._shapes.append(f'<path{_style(paint, pen)} d="{_path(points, True)}"/>')
        self.reserve(points)

    def circle(self, centre: Point, radius: float, paint: Paint = "air", pen: Pen | None = "line") -> None:
        """An opaque disc over all lines."""
        x, y, r = round(centre[0] * UNITS), round(-centre[1] * UNITS), round(radius * UNITS)
        self._shapes.append(f'<circle{_style(paint, pen)} cx="{x}" cy="{y}" r="{r}"/>')
        self.reserve([polar(centre, radius * 1.08, angle) for angle in range(0, 360, 45)])

    def dot(self, at: Point) -> None:
        self.circle(at, 0.55, "black", None)

    def arrowhead(self, tip: Point, angle: float, size: float = 2.0) -> None:
        self.shape([tip, polar(tip, -size, angle - 12), polar(tip, -size, angle + 12)], "black", None)

    def arrow(self, tail: Point, tip: Point, pen: Pen = "line") -> None:
        angle = geometry.heading(tail, tip)
        size = min(1.3 + 4 * _PENS[pen][0], math.dist(tail, tip))
        self.line([tail, polar(tip, -0.8 * size, angle)], pen)
        self.arrowhead(tip, angle, size)

    def reserve(self, polygon: Sequence[Point]) -> None:
        """Keep labels off a polygon, without drawing anything."""
        self._solids.append((self._record([*polygon, polygon[0]], 0.1), polygon))

    def label(self, name: str, at: Point | Sequence[Spot], sides: str = AROUND, gap: float = 0.8) -> None:
        """The symbol of a quantity, such as "d_1". What is not a name, such as "$l$/2", is set as `text`."""
        self.text(f"${name}$" if name.isascii() and name.isidentifier() else name, at, sides, gap, NORMAL)

    def text(
        self,
        text: str,
        at: Point | Sequence[Spot],
        sides: str = AROUND,
        gap: float = 0.8,
        size: float = SMALL,
        *,
        optional: bool = False,
    ) -> None:
        """Upright words, in which `$name$` is a symbol, beside a point or at the first free one of some
        spots. An optional text is left out if there is no room for it."""
        candidates = [spot for spot in at if isinstance(spot, Spot)]
        if isinstance(at, tuple) and not candidates:
            candidates = spots(at, sides, gap)
        if text.strip():
            self._labels.append(_Label(letter(text, self.lang), size, candidates, optional))
            self._layout = None

    @property
    def symbols(self) -> set[str]:
        """The names of the quantities shown."""
        return {name for placed in self._placed() for name in placed.label.lettering.names}

    @property
    def width(self) -> float:
        left, _, right, _ = self.bounds()
        return right - left

    @property
    def height(self) -> float:
        _, bottom, _, top = self.bounds()
        return top - bottom

    def bounds(self) -> Box:
        boxes = [*self._extent, *(placed.box for placed in self._placed())] or [(0, 0, 0, 0)]
        left, bottom, right, top = zip(*boxes, strict=True)
        low, high = (min(left) - 0.5, min(bottom) - 0.5), (max(right) + 0.5, max(top) + 0.5)
        return math.floor(low[0]), math.floor(low[1]), math.ceil(high[0]), math.ceil(high[1])

    def collisions(self) -> list[str]:
        """One sentence for each label that touches a line or another label."""
        layout, found = self._placed(), []
        for index, placed in enumerate(layout):
            if obstacle := self._obstacle(placed, layout[:index]):
                x, y = geometry.between(placed.box[:2], placed.box[2:])
                found.append(f'"{placed.label.lettering.plain}" at ({x:.1f}, {y:.1f}) touches {obstacle}')
        return found

    def crosses(self, a: Point, b: Point) -> bool:
        """Whether the segment ab would cross a line drawn so far."""
        box = geometry.bounds((a, b), 0.01)
        return any(geometry.cross(a, b, c, d) for c, d, _ in self._near(box))

    def is_free(self, box: Box) -> bool:
        """Whether a box is clear of the lines and shapes drawn so far."""
        if any(geometry.cuts(a, b, box, reach) for a, b, reach in self._near(box)):
            return False
        return not any(
            geometry.overlap(box, extent) and geometry.inside(box[:2], solid)
            for extent, solid in self._solids
        )

    def svg(self) -> str:
        left, bottom, right, top = self.bounds()
        width, height, layout = right - left, top - bottom, self._placed()
        lines = {pen: "".join(paths) for pen, paths in self._lines.items()}
        lines["thin"] = lines.get("thin", "") + "".join(_path(p.leader, False) for p in layout if p.leader)
        strokes = {pen: f'<path{_pen(pen)} d="{lines[pen]}"/>' for pen in _PENS if lines.get(pen)}
        frame = f'x="{left * UNITS}" y="{-top * UNITS}" width="{width * UNITS}" height="{height * UNITS}"'
        return "".join([
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
            f'viewBox="{left * UNITS} {-top * UNITS} {width * UNITS} {height * UNITS}">',
            f'<rect {frame} fill="#fff"/><g fill="none" stroke="#000" stroke-miterlimit="2">',
            strokes.pop("wall", ""), '<g stroke="none">', *self._fills, "</g>", *strokes.values(),
            *self._shapes,
            f'</g><g font-family="{FONT}" font-size="{SMALL * UNITS:.0f}" text-anchor="middle">',
            *map(_text, layout), "</g></svg>",
        ])  # fmt: skip

    def _record(self, points: Sequence[Point], reach: float) -> Box:
        box = geometry.bounds(points, reach + CLEARANCE)
        self._strokes.append((box, reach + CLEARANCE, points))
        self._extent.append(box)
        self._layout = None
        return box

    def _near(self, box: Box) -> Iterator[tuple[Point, Point, float]]:
        left, bottom, right, top = box
        for (x0, y0, x1, y1), reach, points in self._strokes:
            if x0 < right and left < x1 and y0 < top and bottom < y1:
                for a, b in pairwise(points):
                    yield a, b, reach

    def _obstacle(self, placed: _Placed, others: Sequence[_Placed]) -> str:
        left, bottom, right, top = placed.box
        grown = (left - 2 * CLEARANCE, bottom - CLEARANCE, right + 2 * CLEARANCE, top + CLEARANCE)
        for other in others:
            if geometry.overlap(grown, other.box):
                return f'"{other.label.lettering.plain}"'
            if (other.leader and geometry.cuts(*other.leader, grown)) or (
                placed.leader and geometry.cuts(*placed.leader, other.box, CLEARANCE)
            ):
                return f'"{other.label.lettering.plain}" by a leader'
        return "" if self.is_free(placed.box) else "a line"

    def _place(self, label: _Label, others: Sequence[_Placed]) -> _Placed | None:
        """The first free spot; one whose leader crosses a line will do only if there is no other."""
        first = second_best = None
        for spot in label.spots:
            placed = _Placed(label, label.box(spot), spot.leader and (spot.leader, spot.at))
            first = first or placed
            if self._obstacle(placed, others):
                continue
            if not spot.leader:
                return placed
            start = polar(spot.leader, 1.0, geometry.heading(spot.leader, spot.at))
            tangled = any(other.leader and geometry.cross(start, spot.at, *other.leader) for other in others)
            if not tangled and not self.crosses(start, spot.at):
                return placed
            second_best = second_best or placed
        return second_best or (None if label.optional else first)

    def _placed(self) -> list[_Placed]:
        if self._layout is None:
            self._layout = []
            for label in sorted(self._labels, key=lambda label: (label.optional, len(label.spots))):
                if placed := self._place(label, self._layout):
                    self._layout.append(placed)
        return self._layout


def _path(points: Sequence[Point], closed: bool) -> str:
    grid = [(round(x * UNITS), round(-y * UNITS)) for x, y in points]
    steps = [
        f"h{x - x0}" if y == y0 else f"v{y - y0}" if x == x0 else f"l{x - x0} {y - y0}"
        for (x0, y0), (x, y) in pairwise(grid)
        if (x0, y0) != (x, y)
    ]
    return f"M{grid[0][0]} {grid[0][1]}{''.join(steps)}{'z' * closed}".replace(" -", "-")


def _pen(pen: Pen) -> str:
    width, style = _PENS[pen]
    return f' stroke-width="{width * UNITS:.3g}"{style}'


def _style(paint: Paint, pen: Pen | None) -> str:
    return f' fill="{_PAINTS[paint]}"' + (_pen(pen) if pen else ' stroke="none"')


def _text(placed: _Placed) -> str:
    lettering, size = placed.label.lettering, placed.label.size
    x, y = (placed.box[0] + placed.box[2]) / 2, placed.box[1] + lettering.descent * size
    font = "" if size == SMALL else f' font-size="{size * UNITS:.0f}"'
    return f'<text x="{x * UNITS:.0f}" y="{-y * UNITS:.0f}"{font}>{lettering.svg(size * UNITS)}</text>'
