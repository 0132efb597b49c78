"""Darcy's friction factor λ in the four zones. `roughness` is relative: Δ/d."""

from collections.abc import Callable

import numpy as np

from taskgen.hydraulics.arrays import Real, where

CRITICAL_REYNOLDS = 2320.0
TURBULENT_REYNOLDS = 4000.0
SMOOTH_LIMIT = 10.0
QUADRATIC_LIMIT = 500.0
"""The limits of the zones, as values of Re·Δ/d."""

ZONES = ("laminar", "smooth", "transitional", "quadratic")


def poiseuille(re: Real) -> Real:
    return 64 / re


def blasius(re: Real) -> Real:
    return 0.3164 / re**0.25


def altshul(re: Real, roughness: Real) -> Real:
    return 0.11 * (roughness + 68 / re) ** 0.25


def shifrinson(roughness: Real) -> Real:
    return 0.11 * roughness**0.25


def zone(re: Real, roughness: Real) -> Real:
    """An index into ZONES. Re from 2320 to 4000, where no formula is reliable, counts as turbulent."""
    measure = re * roughness
    return (re >= CRITICAL_REYNOLDS) * (1 + 1 * (measure >= SMOOTH_LIMIT) + 1 * (measure > QUADRATIC_LIMIT))


def friction_factor(re: Real, roughness: Real) -> Real:
    """λ by the formula of the zone that the flow is in."""
    formulas: tuple[Callable[[], Real], ...] = (
        lambda: poiseuille(re),
        lambda: blasius(re),
        lambda: altshul(re, roughness),
        lambda: shifrinson(roughness),
    )
    zones = zone(re, roughness)
    if not np.ndim(zones):
        return np.float64(formulas[zones]())
    factor = np.empty(zones.shape)
    for present in np.flatnonzero(np.bincount(zones.ravel())):
        np.copyto(factor, formulas[present](), where=zones == present)
    return factor


def altshul_friction_factor(re: Real, roughness: Real) -> Real:
    """λ by Altshul's formula in all turbulent zones, as some books allow."""
    return where(re < CRITICAL_REYNOLDS, poiseuille(re), altshul(re, roughness))


def clear_of_transition(re: Real) -> Real:
    return (re < 0.97 * CRITICAL_REYNOLDS) | (re > TURBULENT_REYNOLDS)


def clear_of_jumps(re: Real, roughness: Real) -> Real:
    """Whether the zone is beyond doubt. λ jumps by about 3 % at each limit, so a flow just there may
    have no solution or two."""
    measure = re * roughness
    near = (abs(measure / SMOOTH_LIMIT - 1) < 0.04) | (abs(measure / QUADRATIC_LIMIT - 1) < 0.04)
    return clear_of_transition(re) & ((re < CRITICAL_REYNOLDS) | np.logical_not(near))
