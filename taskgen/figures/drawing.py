"""A drawing in millimetres, y up, that knows where its lines and labels are and writes itself as SVG.

From the bottom up it is painted as walls, fills, lines, shapes and labels. A fill hides the walls under
it, so vessels that overlap merge into one: a pipe that starts on a tank's wall opens it.

Labels are placed last, each at the first free one of its spots, so the order of calls does not matter.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from taskgen.figures import geometry, ink
from taskgen.figures.geometry import Box, Point, polar
from taskgen.figures.ink import UNITS
from taskgen.figures.ink import Paint as Paint
from taskgen.figures.ink import Pen as Pen
from taskgen.figures.lettering import FONT, Lettering, letter
from taskgen.language import Lang

NORMAL, SMALL = 3.6, 3.0
"""Font sizes in mm: about 10 and 8.5 pt."""
CLEARANCE = 0.3
"""Between a label and anything else."""
PAGE_WIDTH = 170
"""A wider drawing is scaled down to this."""
RING = 1.9
"""The radius of a circled number."""
_COMPASS = {"e": 0, "ne": 45, "n": 90, "nw": 135, "w": 180, "sw": 225, "s": 270, "se": 315, "c": None}
AROUND = "n s e w ne nw se sw"


class Spot(NamedTuple):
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
class Fan:
    """Spots at the end of leaders from a point, each a length and an angle. They are made only as needed."""

    at: Point
    ways: Sequence[tuple[float, float]]

    def __len__(self) -> int:
        return len(self.ways)

    def __iter__(self) -> Iterator[Spot]:
        return (Spot(polar(self.at, reach, angle), angle, 0, self.at) for reach, angle in self.ways)


class _Label(NamedTuple):
    lettering: Lettering
    size: float
    spots: Sequence[Spot] | Fan
    optional: bool = False
    ringed: bool = False
    flush: bool = False

    def box(self, spot: Spot) -> Box:
        across = self.lettering.width * self.size / 2
        up = (self.lettering.ascent + self.lettering.descent) * self.size / 2
        if self.ringed:
            across = up = RING
        x, y = spot.at
        if spot.angle is not None:
            cos, sin = polar((0, 0), 1, spot.angle)
            reach = spot.gap + (RING if self.ringed else abs(cos) * across + abs(sin) * up)
            x, y = x + reach * cos, y + reach * sin
        return x - across, y - up, x + across, y + up


class _Placed(NamedTuple):
    label: _Label
    box: Box
    leader: tuple[Point, Point] | None
    extent: Box
    """Of the box and the leader."""


class Drawing:
    def __init__(self, lang: Lang) -> None:
        self.lang: Lang = lang
        self._beneath = ""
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
        self._lines.setdefault(pen, []).append(ink.path(points, closed))
        if pen != "grid":
            self._record([*points, points[0]] if closed else points, ink.PENS[pen][0] / 2)

    def lines(self, segments: Sequence[Sequence[Point]], pen: Pen, covering: Sequence[Point]) -> None:
        """Many small strokes, such as hatching, that labels avoid as the one polygon `covering`."""
        self._lines.setdefault(pen, []).extend(ink.path(segment, False) for segment in segments)
        self.reserve(covering)

    def arc(self, centre: Point, radius: float, start: float, end: float, pen: Pen = "line") -> None:
        self.line(geometry.arc_points(centre, radius, start, end), pen)

    def fill(self, points: Sequence[Point], paint: Paint = "water") -> None:
        """A polygon without an outline, under all lines. Labels may lie on it unless it is dark."""
        self._fills.append(f'<path fill="{ink.PAINTS[paint]}" d="{ink.path(points, True)}"/>')
        self._extent.append(geometry.bounds(points))
        if paint in ("mercury", "black"):
            self.reserve(points)

    def shape(self, points: Sequence[Point], paint: Paint = "air", pen: Pen | None = "line") -> None:
        """An opaque polygon over all lines. Two points make a line that lies over earlier shapes."""
        self._shapes.append(f'<path{ink.style(paint, pen)} d="{ink.path(points, True)}"/>')
        self.reserve(points)

    def circle(self, centre: Point, radius: float, paint: Paint = "air", pen: Pen | None = "line") -> None:
        """An opaque disc over all lines."""
        x, y, r = round(centre[0] * UNITS), round(-centre[1] * UNITS), round(radius * UNITS)
        self._shapes.append(f'<circle{ink.style(paint, pen)} cx="{x}" cy="{y}" r="{r}"/>')
        self.reserve([polar(centre, radius * 1.08, angle) for angle in range(0, 360, 45)])

    def dot(self, at: Point) -> None:
        self.circle(at, 0.55, "black", None)

    def arrowhead(self, tip: Point, angle: float, size: float = 2.0) -> None:
        self.shape([tip, polar(tip, -size, angle - 12), polar(tip, -size, angle + 12)], "black", None)

    def arrow(self, tail: Point, tip: Point, pen: Pen = "line") -> None:
        angle = geometry.heading(tail, tip)
        size = min(1.3 + 4 * ink.PENS[pen][0], math.dist(tail, tip))
        self.line([tail, polar(tip, -0.8 * size, angle)], pen)
        self.arrowhead(tip, angle, size)

    def overlay(self) -> None:
        """Start a new layer: fills drawn from now on hide the lines and shapes drawn before."""
        self._beneath, self._lines, self._fills, self._shapes = self._painted(), {}, [], []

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
        flush: bool = False,
    ) -> None:
        """Upright words, in which `$name$` is a symbol, beside a point or at the first free one of some
        spots. An optional text is left out if there is no room for it. A `flush` one keeps its left
        end in place if a browser sets it in a wider font."""
        candidates = [spot for spot in at if isinstance(spot, Spot)]
        if isinstance(at, tuple) and not candidates:
            candidates = spots(at, sides, gap)
        if text.strip():
            self._labels.append(_Label(letter(text, self.lang), size, candidates, optional, flush=flush))
            self._layout = None

    def badge(self, number: int, at: Fan) -> None:
        """A circled number at the first free one of some spots."""
        self._labels.append(_Label(letter(str(number), self.lang), SMALL, at, ringed=True))
        self._layout = None

    @property
    def strokes(self) -> list[Sequence[Point]]:
        """Every line and outline so far, in the order drawn."""
        return [points for _, _, points in self._strokes]

    @property
    def label_boxes(self) -> list[Box]:
        """Where the labels would lie if nothing more were drawn."""
        return [placed.box for placed in self._placed()]

    @property
    def symbols(self) -> set[str]:
        """The names of the quantities shown."""
        return {name for placed in self._placed() for name in placed.label.lettering.names}

    @property
    def width(self) -> float:
        left, _, right, _ = self.bounds()
        return min(right - left, PAGE_WIDTH)

    @property
    def height(self) -> float:
        left, bottom, right, top = self.bounds()
        return round((top - bottom) * min(1, PAGE_WIDTH / (right - left)), 1)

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
        for a, b, reach in self._near(box):
            if geometry.cuts(a, b, box, reach):
                return False
        corner = x, y = box[:2]
        round_it = [solid for (x0, y0, x1, y1), solid in self._solids if x0 < x < x1 and y0 < y < y1]
        return not any(geometry.inside(corner, solid) for solid in round_it)

    def svg(self) -> str:
        left, bottom, right, top = self.bounds()
        width, height, layout = right - left, top - bottom, self._placed()
        scale = min(1, PAGE_WIDTH / width)
        frame = f'x="{left * UNITS}" y="{-top * UNITS}" width="{width * UNITS}" height="{height * UNITS}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * scale:.4g}mm" '
            f'height="{height * scale:.4g}mm" '
            f'viewBox="{left * UNITS} {-top * UNITS} {width * UNITS} {height * UNITS}">'
            f'<rect {frame} fill="#fff"/><g fill="none" stroke="#000" stroke-miterlimit="2">{self._painted()}'
            f"<g{ink.stroke('thin')}>{''.join(map(_trimmings, layout))}</g></g>"
            f'<g font-family="{FONT}" font-size="{SMALL * UNITS:.0f}" text-anchor="middle">'
            f"{''.join(map(_text, layout))}</g></svg>"
        )

    def _painted(self) -> str:
        lines = {
            pen: f'<path{ink.stroke(pen)} d="{"".join(self._lines[pen])}"/>'
            for pen in ink.PENS
            if pen in self._lines
        }
        fills = f'<g stroke="none">{"".join(self._fills)}</g>' if self._fills else ""
        return "".join([self._beneath, lines.pop("wall", ""), fills, *lines.values(), *self._shapes])

    def _record(self, points: Sequence[Point], reach: float) -> Box:
        box = geometry.bounds(points, reach + CLEARANCE)
        self._strokes.append((box, reach + CLEARANCE, points))
        self._extent.append(box)
        self._layout = None
        return box

    def _near(self, box: Box) -> list[tuple[Point, Point, float]]:
        """The segments that may come within their reach of a box."""
        left, bottom, right, top = box
        found = []
        for (x0, y0, x1, y1), reach, points in self._strokes:
            if x0 < right and left < x1 and y0 < top and bottom < y1:
                west, east, south, north = left - reach, right + reach, bottom - reach, top + reach
                for a, b in pairwise(points):
                    level = (a[1] >= south or b[1] >= south) and (a[1] <= north or b[1] <= north)
                    if level and (a[0] > west or b[0] > west) and (a[0] < east or b[0] < east):
                        found.append((a, b, reach))
        return found

    def _obstacle(self, placed: _Placed, others: Sequence[_Placed]) -> str:
        left, bottom, right, top = placed.box
        grown = (left - 2 * CLEARANCE, bottom - CLEARANCE, right + 2 * CLEARANCE, top + CLEARANCE)
        x0, y0, x1, y1 = geometry.bounds((placed.extent[:2], placed.extent[2:]), 1)
        for other in others:
            reach = other.extent
            if reach[0] > x1 or reach[2] < x0 or reach[1] > y1 or reach[3] < y0:
                continue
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
            box = label.box(spot)
            extent = geometry.bounds((box[:2], box[2:], spot.leader)) if spot.leader else box
            placed = _Placed(label, box, spot.leader and (spot.leader, spot.at), extent)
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


def _trimmings(placed: _Placed) -> str:
    """A label's leader and ring."""
    leader = f'<path d="{ink.path(placed.leader, False)}"/>' if placed.leader else ""
    if not placed.label.ringed:
        return leader
    x, y = geometry.between(placed.box[:2], placed.box[2:])
    return f'{leader}<circle cx="{x * UNITS:.0f}" cy="{-y * UNITS:.0f}" r="{RING * UNITS:.0f}" fill="#fff"/>'


def _text(placed: _Placed) -> str:
    lettering, size = placed.label.lettering, placed.label.size
    x, y = (placed.box[0] + placed.box[2]) / 2, placed.box[1] + lettering.descent * size
    if placed.label.ringed:
        y = placed.box[1] + RING - 0.31 * size
    font = "" if size == SMALL else f' font-size="{size * UNITS:.0f}"'
    if placed.label.flush:
        x, font = placed.box[0], f'{font} text-anchor="start"'
    return f'<text x="{x * UNITS:.0f}" y="{-y * UNITS:.0f}"{font}>{lettering.svg(size * UNITS)}</text>'
