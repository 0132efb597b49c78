"""The pressure of a liquid at rest, and its force on plane and cylindrical surfaces.

Units are SI and angles are degrees. The free surface is open, and a dry side is at atmospheric pressure.
"""

from dataclasses import dataclass

import numpy as np

from taskgen.hydraulics.arrays import Real
from taskgen.hydraulics.liquids import WATER_DENSITY
from taskgen.hydraulics.pressure import G


def pressure_at(depth: Real, surface_pressure: Real = 0.0, density: Real = WATER_DENSITY) -> Real:
    """Absolute if the pressure on the surface is, and otherwise gauge."""
    return surface_pressure + density * G * depth


@dataclass(frozen=True)
class Plate:
    area: Real
    centroid: Real
    """Its distance from the top edge."""
    inertia: Real
    """The second moment of area about the horizontal axis through the centroid."""


def rectangle(length: Real, width: Real) -> Plate:
    """The length is down the slope."""
    return Plate(length * width, length / 2, width * length**3 / 12)


def circle(diameter: Real) -> Plate:
    return Plate(np.pi * diameter**2 / 4, diameter / 2, np.pi * diameter**4 / 64)


@dataclass(frozen=True)
class PlaneLoad:
    force: Real
    distance: Real
    """From the waterline to the centre of pressure, down the slope."""
    depth: Real
    """Of the centre of pressure."""


def plane_load(
    plate: Plate, top_depth: Real = 0.0, slope: Real = 90.0, density: Real = WATER_DENSITY
) -> PlaneLoad:
    """On a plate whose top edge is `top_depth` under the surface, at `slope` to the horizontal."""
    sine = np.sin(np.radians(slope))
    centroid = top_depth / sine + plate.centroid
    centre = centroid + plate.inertia / (centroid * plate.area)
    return PlaneLoad(pressure_at(centroid * sine, 0.0, density) * plate.area, centre, centre * sine)


def two_sided_load(deep: Real, shallow: Real, width: Real, density: Real = WATER_DENSITY) -> PlaneLoad:
    """On a vertical wall between two different depths over one bed, measured from the higher surface."""
    push, back = (plane_load(rectangle(depth, width), density=density) for depth in (deep, shallow))
    force = push.force - back.force
    centre = (push.force * push.depth - back.force * (deep - shallow + back.depth)) / force
    return PlaneLoad(force, centre, centre)


@dataclass(frozen=True)
class CurvedLoad:
    """The resultant passes through the axis of the cylinder."""

    horizontal: Real
    """Positive to the right."""
    vertical: Real
    """Positive upwards, which is when the pressure body is virtual."""

    @property
    def force(self) -> Real:
        return np.hypot(self.horizontal, self.vertical)

    @property
    def angle(self) -> Real:
        """The acute angle between the resultant and the horizontal."""
        return np.degrees(np.arctan2(np.abs(self.vertical), np.abs(self.horizontal)))


def cylinder_load(
    radius: Real,
    width: Real,
    axis_depth: Real,
    arc: tuple[float, float],
    *,
    convex: bool,
    density: Real = WATER_DENSITY,
) -> CurvedLoad:
    """On a submerged part of a level cylinder, wetted outside if `convex` and otherwise inside.

    The ends of `arc` are angles anticlockwise from the right, in either order.
    """
    start, end = np.radians(sorted(arc))
    first, last = radius * np.sin(start), radius * np.sin(end)
    # Both are signed areas, so where the arc doubles back its two parts cancel as they should.
    diagram = (last - first) * (axis_depth - (first + last) / 2)
    to_axis = radius**2 * ((end - start) / 2 - (np.sin(2 * end) - np.sin(2 * start)) / 4)
    body = axis_depth * radius * (np.cos(start) - np.cos(end)) - to_axis
    weight = (-1 if convex else 1) * density * G * width
    return CurvedLoad(weight * diagram, weight * body)
