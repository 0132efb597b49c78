"""A branched (dead-end) water network fed from one source: its flows, losses and heads, in SI units.

The source is node 0. Link i, counted from 1, ends at node i and starts at a node with a lower number.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from taskgen.hydraulics.arrays import Real
from taskgen.hydraulics.flow import area
from taskgen.hydraulics.pressure import G

PATH_SHARE = 0.55
"""A draw spread along a link loses as much head as this share of it would if carried to the far end."""


@dataclass(frozen=True)
class Link:
    start: int
    length: Real
    elevation: Real
    """Of the node at its far end."""
    draw: Real = 0.0
    """At its far end, m³/s."""
    distributed: Real = 0.0
    """Along it, m³/s for each metre."""


@dataclass(frozen=True)
class Network:
    links: tuple[Link, ...]

    def __post_init__(self) -> None:
        for number, link in enumerate(self.links, 1):
            if not 0 <= link.start < number:
                raise ValueError(f"link {number} must start at a node from 0 to {number - 1}")

    @property
    def ends(self) -> list[int]:
        """The nodes that feed no link."""
        starts = {link.start for link in self.links}
        return [node for node in range(1, len(self.links) + 1) if node not in starts]

    def design_flows(self) -> list[Real]:
        """For each link, all that is drawn beyond it and a share of what is drawn along it."""
        leaving = [0.0, *(link.draw for link in self.links)]
        for node, link in reversed(list(enumerate(self.links, 1))):
            leaving[link.start] = leaving[link.start] + leaving[node] + link.distributed * link.length
        return [
            transit + PATH_SHARE * link.distributed * link.length
            for transit, link in zip(leaving[1:], self.links, strict=True)
        ]

    def losses(self, specific_resistances: Sequence[Real]) -> list[Real]:
        """h = S·l·Q² on each link, with S in s²/m⁶."""
        links = zip(specific_resistances, self.links, self.design_flows(), strict=True)
        return [resistance * link.length * flow**2 for resistance, link, flow in links]

    def heads(self, specific_resistances: Sequence[Real], free_head: Real) -> list[Real]:
        """At each node from the source on, when the source just gives every end its free head."""
        lost = [0.0]
        for link, loss in zip(self.links, self.losses(specific_resistances), strict=True):
            lost.append(lost[link.start] + loss)
        needed = (self.links[end - 1].elevation + free_head + lost[end] for end in self.ends)
        source = reduce(np.maximum, needed)
        return [source - loss for loss in lost]


def shevelev_steel(bore: Real, speed: Real) -> Real:
    """λ of a new steel water pipe."""
    return 0.0159 * ((1 + 0.684 / speed) / bore) ** 0.226


def shevelev_cast_iron(bore: Real, speed: Real) -> Real:
    """λ of a new cast-iron water pipe."""
    return 0.0144 * ((1 + 2.36 / speed) / bore) ** 0.284


def specific_resistance(friction: Real, bore: Real) -> Real:
    """S in h = S·l·Q², from λ."""
    return friction / (2 * G * bore * area(bore) ** 2)
