"""Plots of computed curves and measured points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Axis:
    name: str
    """The name of a quantity."""
    unit: str = ""
    """As it is to be printed."""
    log: bool = False


@dataclass(frozen=True)
class Series:
    x: Sequence[float]
    y: Sequence[float]
    """NaN breaks the line."""
    label: str = ""
    """For the legend; `$name$` in it is a symbol."""
    style: Literal["line", "dashed", "points", "linked"] = "line"


@dataclass(frozen=True)
class Mark:
    """A labelled vertical limit."""

    x: float
    label: str = ""


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    marks: tuple[Mark, ...] = ()
