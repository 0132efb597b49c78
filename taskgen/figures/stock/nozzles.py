"""Nozzles with a free jet."""

from taskgen.figures import marks, parts
from taskgen.figures.drawing import Drawing
from taskgen.figures.stock import Values, figure
from taskgen.figures.stock.meters import tapped_section


@figure("nozzle")
def nozzle(d: Drawing, values: Values) -> None:
    parts.pipe(d, [(0, 0), (36, 0), (58, 0), (68, 0)], [13, 13, 6, 6])
    parts.jet(d, (68, 0), 6, length=16)
    parts.centreline(d, (-2, 0), (70, 0))
    parts.gauge(d, (22, 6.5), "p1", stem=5)
    tapped_section(d, 22, 13, "1")
    marks.section(d, (68, 0), 6, "2")
    marks.bore(d, (9, 0), 13, "D")
    marks.bore(d, (61, 0), 6, "d")
    marks.flow(d, (92, 0), "V2", size=9)
