"""The energy and piezometric lines of a pipeline, to scale, against the distance along it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from taskgen.figures import chart, marks
from taskgen.figures.chart import Scale
from taskgen.figures.drawing import NORMAL, Drawing, Pen, Spot
from taskgen.figures.geometry import Point, between, polar, rectangle
from taskgen.language import Lang, Text, number

WIDTH, HEIGHT, TANK = 136.0, 46.0, 9.0
_METRES = Text("m", "м")
_LEGEND: dict[Pen, Text] = {
    "bold": Text("energy line", "напорная линия"),
    "bold-dashed": Text("piezometric line", "пьезометрическая линия"),
    "thick": Text("pipe axis", "ось трубы"),
}
_FLOW = Text("flow", "течение")


@dataclass(frozen=True)
class Node:
    """A point of the stream, in metres."""

    distance: float
    elevation: float
    total: float
    piezometric: float
    loss: int = 0
    """The number of the loss between the previous node and this one, if there is one."""
    name: str = ""
    """Of a section here, or of the tank."""
    surface: float | None = None
    """The stretch from the previous node is a tank with its surface at this elevation."""


def draw_head_lines(nodes: Sequence[Node], lang: Lang, *, forward: bool, lengths: bool = True) -> Drawing:
    """Without `lengths` the distances are nominal, and are not marked."""
    d = Drawing(lang)
    heads = [head for node in nodes for head in (node.total, node.piezometric)]
    ground = [node.elevation for node in nodes] + [n.surface for n in nodes if n.surface is not None]
    upper, lower = _scales(heads, ground)
    floor = lower.start - 3
    for scale, name in ((upper, "H"), (lower, "z"))[: 1 if upper is lower else 2]:
        chart.y_axis(d, scale, 0, WIDTH, f"${name}$, {_METRES(lang)}")
    d.line([(0, lower.start), (0, floor), (WIDTH + 2, floor)])

    xs, metre = _abscissae(nodes)
    if lengths and metre:
        _distances(d, nodes, xs, metre, floor)
    for index, node in enumerate(nodes):
        if node.surface is not None:
            left, right, y = xs[index - 1], xs[index], lower(node.surface)
            d.fill(rectangle(left, floor, right, y))
            d.line([(left, y), (right, y)], "thin")
            marks.level(d, (left + TANK / 2, y))
            inside = [Spot((left + TANK / 2, height), 90) for height in (floor, y - 6, y + 2, y + 6, y + 10)]
            d.text(node.name, inside, size=NORMAL, optional=True)
        elif node.name:
            x, top = xs[index], upper.end + 1
            d.line([(x, floor), (x, top)], "dashed")
            d.text(node.name, [Spot((x, top), 90 + lean, gap) for gap in (0.8, 4.5) for lean in (0, -60, 60)])

    for index in range(1, len(nodes)):
        if nodes[index].surface is None and xs[index] > xs[index - 1]:
            d.line([(xs[at], lower(nodes[at].elevation)) for at in (index - 1, index)], "thick")
    energy = [(x, upper(node.total)) for x, node in zip(xs, nodes, strict=True)]
    d.line(energy, "bold")
    d.line([(x, upper(node.piezometric)) for x, node in zip(xs, nodes, strict=True)], "bold-dashed")
    for index, node in enumerate(nodes):
        if node.loss:
            _loss(d, node.loss, energy[index - 1], energy[index], forward)

    *samples, arrow = chart.legend(
        d, [text(lang) for text in (*_LEGEND.values(), _FLOW)], 0, WIDTH + 8, floor - 8
    )
    for pen, sample in zip(_LEGEND, samples, strict=True):
        d.line(sample, pen)
    d.arrow(arrow[0 if forward else 1], arrow[1 if forward else 0])
    return d


def _scales(heads: list[float], ground: list[float]) -> tuple[Scale, Scale]:
    """One scale for everything, or one for the heads above one for the pipe if the heads would be cramped."""
    span, everything = max(heads) - min(heads), heads + ground
    if span >= 0.4 * (max(everything) - min(everything)) or span < 1e-6:
        scale = Scale.round(everything, 0, HEIGHT, pitch=5)
        return scale, scale
    return Scale.round(heads, 22, 22 + 0.75 * HEIGHT, pitch=5), Scale.round(ground, 0, 13, pitch=5)


def _abscissae(nodes: Sequence[Node]) -> tuple[list[float], float]:
    """The x of each node, and the millimetres in a metre. A tank has a width but no length."""
    tanks = sum(node.surface is not None for node in nodes)
    width = min(TANK, WIDTH / 2 / max(tanks, 1))
    room, length = WIDTH - 4 - tanks * width, nodes[-1].distance
    metre = room / length if length > 0 else 0.0
    xs, shift = [], 2.0
    for index, node in enumerate(nodes):
        if node.surface is not None:
            shift += width
        elif index and not metre:
            shift += room / (len(nodes) - 1 - tanks)
        xs.append(shift + node.distance * metre)
    return xs, metre


def _distances(d: Drawing, nodes: Sequence[Node], xs: list[float], metre: float, floor: float) -> None:
    step = chart.round_step(11 / metre)
    for count in range(math.floor(nodes[-1].distance / step + 1e-9) + 1):
        at = count * step
        index = max(i for i, node in enumerate(nodes) if node.distance < at - 1e-9 or node.distance == 0)
        x = xs[index] + (at - nodes[index].distance) * metre
        d.line([(x, floor), (x, floor - 1)])
        d.text(number(at, d.lang, 9), [Spot((x, floor - 1), -90)], optional=True)
    d.text(f"$l$, {_METRES(d.lang)}", [Spot((WIDTH + 2, floor + 0.5), 0)], size=NORMAL)


def _loss(d: Drawing, count: int, a: Point, b: Point, forward: bool) -> None:
    """Number a step or a slope of the energy line from above, leaning downstream where there is room."""
    middle, local = between(a, b), a[0] == b[0]
    if local and abs(a[1] - b[1]) > 1:
        for x, y in (a, b):
            d.line([(x - 0.9, y), (x + 0.9, y)], "thin")
    angles = (55, 75, 35, 100, 125) if local else (90, 65, 115, 45)
    tries = [(reach, angle) for reach in (3, 7, 11, 15) for angle in angles]
    tries += [(reach, -angle) for reach in (4, 9) for angle in (125, 90, 55)]
    ways = [(reach, angle if forward else 180 - angle) for reach, angle in tries]
    d.badge(count, [Spot(polar(middle, reach, angle), angle, 0, middle) for reach, angle in ways])
