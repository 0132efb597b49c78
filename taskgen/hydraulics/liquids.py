"""Properties of liquids. Temperatures are in °C."""

from taskgen.hydraulics.arrays import Lookup, Real

WATER_DENSITY = 1000.0
MERCURY_DENSITY = 13600.0

water_viscosity = Lookup(
    (0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 35, 40, 45, 50, 55, 60),
    tuple(
        nu * 1e-6
        for nu in (1.79, 1.67, 1.57, 1.47, 1.39, 1.31, 1.24, 1.18, 1.12, 1.06, 1.01, 0.96, 0.92, 0.88, 0.84,
                   0.80, 0.72, 0.66, 0.60, 0.56, 0.52, 0.48)
    ),
)  # fmt: skip
"""Kinematic viscosity, m²/s."""

water_density = Lookup((0, 4, 10, 20, 30, 40, 50), (999.84, 999.97, 999.73, 998.23, 995.67, 992.24, 988.07))
"""kg/m³."""

water_vapour_pressure = Lookup((0, 10, 20, 30, 40, 50, 60), (612, 1228, 2335, 4240, 7360, 12320, 19920))
"""Absolute, Pa."""


def ubbelohde(engler: Real) -> Real:
    """Kinematic viscosity, m²/s, from degrees Engler (1 and above)."""
    return (0.0731 * engler - 0.0631 / engler) * 1e-4
