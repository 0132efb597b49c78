"""Interpolation and root finding over whole arrays of draws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

Real: TypeAlias = Any
"""A float, or a NumPy array of floats with one entry for each draw."""
_TRUTHS = (bool, np.bool_)


def where(condition: Real, if_true: Real, if_false: Real) -> Real:
    """`numpy.where` that gives a plain number back for plain numbers."""
    if isinstance(condition, _TRUTHS) and isinstance(if_true, float) and isinstance(if_false, float):
        return np.float64(if_true if condition else if_false)
    chosen: Real = np.where(condition, if_true, if_false)
    return chosen[()]


@dataclass(frozen=True)
class Lookup:
    """A printed table, read by linear interpolation. Outside the table the result is NaN."""

    x: tuple[float, ...]
    y: tuple[float, ...]

    def __call__(self, x: Real) -> Real:
        inside = np.round(x, 12)  # d/2R = 0.1 must not fall off the table by binary rounding
        return np.interp(inside, self.x, self.y, left=np.nan, right=np.nan)


def bisect(residual: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Find where `residual` changes sign; NaN where it has one sign at both ends.

    Bisection needs no continuity, so it survives the jumps of the friction factor between zones.
    A positive interval is halved on a log scale, so that small roots keep their precision.
    """
    at_low = residual(low)
    bracketed = np.sign(at_low) * np.sign(residual(high)) <= 0
    geometric = np.asarray(low) > 0
    for _ in range(52):
        middle = np.where(geometric, np.sqrt(np.abs(low * high)), (low + high) / 2)
        beyond = np.sign(residual(middle)) == np.sign(at_low)
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return where(bracketed, (low + high) / 2, np.nan)
