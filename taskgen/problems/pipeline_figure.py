"""The two figures of a problem's pipeline: its scheme for the sheet and its head lines for the solution."""

from dataclasses import replace

from taskgen.figures.drawing import Drawing
from taskgen.figures.piping.head_lines import Node, draw_head_lines
from taskgen.figures.piping.scheme import draw_scheme
from taskgen.language import Lang, Text
from taskgen.problems import pipeline_schema as schema
from taskgen.problems.formula import constant, parse
from taskgen.problems.pipeline_figure_labels import describe
from taskgen.problems.pipeline_line import Line

_PUMP = Text("pump", "насос")


def scheme(line: Line, lang: Lang) -> Drawing:
    """Not to scale. Draws of the same shape get the same drawing, which must not be changed."""
    return draw_scheme(describe(line, lang), lang)


def loss_numbers(spec: schema.PipelineSpec) -> dict[int, int]:
    """The number of each loss on the head lines and in the loss table, by its index in `spec.path`.

    An element whose ζ or λ is written as 0 has no number.
    """
    losing = [index for index, part in enumerate(spec.path) if spec.losses and _loses(part, spec)]
    return {index: number for number, index in enumerate(losing, 1)}


def _loses(part: schema.ElementSpec, spec: schema.PipelineSpec) -> bool:
    if isinstance(part, schema.Section | schema.Basin | schema.Pump):
        return False
    if isinstance(part, schema.Inlet | schema.Exit):
        return True  # Its own ζ holds for one direction of flow only.
    coefficient = (part.friction or spec.friction) if isinstance(part, schema.Run) else part.zeta
    return not coefficient or constant(parse(coefficient)) != 0


def head_lines(line: Line, lang: Lang) -> Drawing:
    return draw_head_lines(head_nodes(line, lang), lang, forward=bool(line.forward), lengths=line.spec.losses)


def head_nodes(line: Line, lang: Lang) -> list[Node]:
    """The points of the head lines. In a tank the liquid is at rest, so the two lines meet."""
    spec, numbers = line.spec, loss_numbers(line.spec)
    nodes = [
        Node(float(s.distance), float(s.elevation), float(s.total_head), float(s.piezometric_head))
        for s in line.profile.stations
    ]
    for index, part in enumerate(spec.path):
        node = replace(nodes[index + 1], loss=numbers.get(index, 0))
        if isinstance(part, schema.Basin):
            nodes[index] = _at_rest(nodes[index])
            node = replace(_at_rest(node), name=part.name, surface=node.total)
        elif isinstance(part, schema.Section | schema.Pump):
            node = replace(node, name=_PUMP(lang) if isinstance(part, schema.Pump) else part.name)
        nodes[index + 1] = node

    first, last = nodes[0], nodes[-1]
    if spec.start.still:
        tank = replace(_at_rest(first), name=spec.start.name, surface=float(line.pipeline.start.level))
        nodes[: isinstance(spec.path[0], schema.Inlet)] = [_at_rest(first), tank]
    else:
        nodes[0] = replace(first, name=spec.start.name)
    if spec.end.still:
        rest = Node(last.distance, last.elevation, last.total, last.total)
        if isinstance(spec.path[-1], schema.Exit):
            nodes[-1] = _at_rest(last)
        else:
            nodes.append(rest)
        nodes.append(replace(rest, name=spec.end.name, surface=float(line.pipeline.end.level)))
    else:
        nodes[-1] = replace(last, name=last.name or spec.end.name)
    return nodes


def _at_rest(node: Node) -> Node:
    return replace(node, piezometric=node.total)
