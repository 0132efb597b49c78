"""Free jets from a cone and from a sealed tank."""

from taskgen.figures import marks, parts
from taskgen.figures.drawing import Drawing
from taskgen.figures.stock import Values, figure
from taskgen.figures.stock.meters import tapped_section


@figure("cone-nozzle")
def cone_nozzle(d: Drawing, values: Values) -> None:
    parts.pipe(d, [(0, 0), (30, 0), (52, 0), (60, 0)], [14, 14, 7, 7])
    parts.jet(d, (60, 0), 7, length=14)
    parts.centreline(d, (-2, 0), (62, 0))
    parts.gauge(d, (24, 7), "p1", stem=5)
    tapped_section(d, 24, 14, "1")
    marks.section(d, (60, 0), 7, "2")
    marks.bore(d, (10, 0), 14, "d1")
    marks.bore(d, (55, 0), 7, "d2")
    marks.flow(d, (-8, 0), "V1", size=7)
    marks.flow(d, (82, 0), "V2", size=10)


@figure("fountain")
def fountain(d: Drawing, values: Values) -> None:
    """The tip of the nozzle is below the water in the tank, and the jet rises far above it."""
    surface, axis, tip, top = 24.0, 50.0, 13.0, 48.0
    parts.tank(d, 0, 0, 28, 32, surface, sealed=True, mark=0.3)
    parts.gauge(d, (14, 32), "p0")
    parts.pipe(d, [(28, 4), (axis, 4), (axis, 10), (axis, tip)], [3.6, 3.6, 3.6, 1.8], [0, 3, 0, 0])
    edges = [[(axis + way * 0.9, tip), (axis + way * 1.9, top - 2), (axis, top)] for way in (-1, 1)]
    d.fill([*edges[0], *reversed(edges[1])])
    for way, edge in zip((-1, 1), edges, strict=True):
        d.line(edge[:2], "thin")
        for reach in (2.0, 3.0):
            d.arc((axis + way * reach, top - reach), reach, 90 + way * 70, 90 - way * 100, "thin")
    d.arrow((axis, 22), (axis, 31))
    marks.height(d, (28, surface), (axis, tip), "h", 37)
    marks.height(d, (axis, top), (axis, tip), "H", 62)
