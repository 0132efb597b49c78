"""Gauge, absolute and vacuum pressure, and what manometers show. Pressures are in Pa."""

from taskgen.hydraulics.arrays import Real
from taskgen.hydraulics.liquids import WATER_DENSITY

G = 9.81
ATMOSPHERE = 98100.0


def absolute(gauge_pressure: Real, atmosphere: Real = ATMOSPHERE) -> Real:
    return gauge_pressure + atmosphere


def gauge(absolute_pressure: Real, atmosphere: Real = ATMOSPHERE) -> Real:
    return absolute_pressure - atmosphere


def vacuum(absolute_pressure: Real, atmosphere: Real = ATMOSPHERE) -> Real:
    """How far a pressure is below the atmosphere's; negative if it is above."""
    return atmosphere - absolute_pressure


def head(pressure: Real, density: Real = WATER_DENSITY) -> Real:
    """The height of the column of liquid that a pressure holds up, m."""
    return pressure / (density * G)


def manometer_head(reading: Real, gauge_density: Real, density: Real = WATER_DENSITY) -> Real:
    """The difference of piezometric head, m, behind a differential gauge's reading.

    It holds for a U-tube with a heavier liquid and for an inverted one with a lighter liquid or air.
    """
    return reading * abs(gauge_density / density - 1)
