"""Plane geometry in millimetres, y up, with angles in degrees anticlockwise from the x axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right, top."""


def polar(origin: Point, distance: float, angle: float) -> Point:
    turn = math.radians(angle)
    return origin[0] + distance * math.cos(turn), origin[1] + distance * math.sin(turn)


def heading(a: Point, b: Point) -> float:
    return math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))


def between(a: Point, b: Point, share: float = 0.5) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share


def turn(before: float, after: float) -> float:
    """The change of heading, between -180 and 180; positive to the left."""
    return (after - before + 180) % 360 - 180


@dataclass(frozen=True)
class Frame:
    """Local coordinates: `frame(along, across)`, where `across` is to the left of the heading."""

    origin: Point
    angle: float = 0.0

    def __call__(self, along: float, across: float = 0.0) -> Point:
        return polar(polar(self.origin, along, self.angle), across, self.angle + 90)


def arc_points(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    steps = max(2, math.ceil(abs(end - start) / (12 if radius < 8 else 5)))
    return [polar(centre, radius, start + (end - start) * step / steps) for step in range(steps + 1)]


def rectangle(left: float, bottom: float, right: float, top: float) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def bend_centre(corner: Point, before: float, after: float, radius: float) -> Point:
    """The centre of the arc that rounds a corner between two headings."""
    change = turn(before, after)
    tangent = radius * math.tan(math.radians(abs(change)) / 2)
    return Frame(corner, before)(-tangent, math.copysign(radius, change))


def rounded(before: Point, corner: Point, after: Point, radius: float) -> list[Point]:
    """The arc that replaces a corner. Its radius shrinks if a leg is too short for it."""
    first = heading(before, corner)
    change = turn(first, heading(corner, after))
    room = min(math.dist(before, corner), math.dist(corner, after)) / 2
    if radius <= 0 or room < 1e-6 or not 1 < abs(change) < 179:
        return [corner]
    radius = min(radius, room / math.tan(math.radians(abs(change)) / 2))
    start = first - math.copysign(90, change)
    return arc_points(bend_centre(corner, first, first + change, radius), radius, start, start + change)


def offset(points: Sequence[Point], distances: Sequence[float]) -> list[Point]:
    """The line that runs to the left of a polyline, at a distance given for each point."""
    result = []
    for index, (point, distance) in enumerate(zip(points, distances, strict=True)):
        behind = next((p for p in reversed(points[:index]) if math.dist(p, point) > 1e-6), None)
        ahead = next((p for p in points[index + 1 :] if math.dist(p, point) > 1e-6), None)
        first = heading(behind, point) if behind else heading(point, ahead or point)
        half = turn(first, heading(point, ahead) if ahead else first) / 2
        result.append(polar(point, distance / max(math.cos(math.radians(half)), 0.3), first + half + 90))
    return result


def bounds(points: Sequence[Point], margin: float = 0.0) -> Box:
    if len(points) == 2:  # Most are, and this is three times as fast.
        (x0, y0), (x1, y1) = points
        x0, x1 = (x0, x1) if x0 < x1 else (x1, x0)
        y0, y1 = (y0, y1) if y0 < y1 else (y1, y0)
        return x0 - margin, y0 - margin, x1 + margin, y1 + margin
    xs, ys = zip(*points, strict=True)
    return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def cuts(a: Point, b: Point, box: Box, margin: float = 0.0) -> bool:
    """Whether any of the segment ab lies in the box, grown by the margin."""
    enter, leave = 0.0, 1.0
    for axis in (0, 1):
        low, high, step = box[axis] - margin - a[axis], box[axis + 2] + margin - a[axis], b[axis] - a[axis]
        if step:
            near, far = (low / step, high / step) if step > 0 else (high / step, low / step)
            enter, leave = max(enter, near), min(leave, far)
        if enter > leave or (not step and (low > 0 or high < 0)):
            return False
    return True


def cross(a: Point, b: Point, c: Point, d: Point) -> bool:
    """Whether the segments ab and cd cross."""

    def side(p: Point, q: Point, r: Point) -> float:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def inside(point: Point, polygon: Sequence[Point]) -> bool:
    x, y = point
    edges = zip(polygon, [*polygon[1:], polygon[0]], strict=True)
    hits = sum(
        (a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in edges
    )
    return hits % 2 == 1
