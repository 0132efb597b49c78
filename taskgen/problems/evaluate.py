"""The value of a formula, for one set of data or for an array of draws, exactly or as worked by hand."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from taskgen.hydraulics.arrays import Real
from taskgen.problems.formula import Node
from taskgen.problems.functions import Function

Values = dict[str, Real]
"""By name, in SI units. A choice is the name of its option."""


@dataclass(frozen=True)
class Method:
    """A right way to work a problem. The default is the key's own."""

    name: str = "exact"
    rough_constants: bool = False
    """g = 9.8 and π = 3.14."""
    round_steps: bool = False
    round_terms: bool = False
    """Also round each computed term of a sum, as someone does who writes the terms down."""
    altshul: bool = False
    shake: bool = False
    """Move each step up or down by the most that rounding could, in each of 16 patterns at once."""


EXACT = Method()
_OPERATORS: dict[str, Callable[..., Real]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": np.divide, "**": np.power,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne, "neg": operator.neg, "not": np.logical_not,
    "and": lambda *parts: reduce(np.logical_and, parts), "or": lambda *parts: reduce(np.logical_or, parts),
}  # fmt: skip


def is_choice(value: Real) -> bool:
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind == "U")


def significant(value: Real, digits: int = 3) -> Real:
    if is_choice(value):
        return value
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.abs(value) + 1e-290)))
    return np.round(value * scale) / scale


def shaken(value: Real, step: int) -> Real:
    """One row for each pattern. They are a Hadamard matrix's, so over them the steps' effects on an answer
    add up in squares, as independent errors do. A value that is round already stays."""
    if is_choice(value):
        return value
    signs = np.array([[(-1) ** (row & (step % 15 + 1)).bit_count()] for row in range(16)])
    half_unit = 10.0 ** (np.floor(np.log10(np.abs(value) + 1e-290)) - 2) / 2
    return value + signs * half_unit * (np.abs(significant(value) - value) > 1e-6 * half_unit)


def evaluate(node: Node, values: Values, functions: Mapping[str, Function], method: Method = EXACT) -> Real:
    """Impossible arithmetic gives NaN or infinity; callers silence NumPy's warnings and look for those."""
    kind = node.kind
    if kind == "name":
        return values[node.text]
    if kind == "number":
        return node.number
    if kind == "word":
        return node.text
    if kind == "if":
        condition = evaluate(node.args[0], values, functions, method)
        if np.ndim(condition) == 0:
            return evaluate(node.args[1 if condition else 2], values, functions, method)
        return np.where(condition, *(evaluate(part, values, functions, method) for part in node.args[1:]))
    parts = [evaluate(part, values, functions, method) for part in node.args]
    if kind == "call":
        return functions["altshul" if method.altshul and node.text == "friction" else node.text].call(*parts)
    if method.round_terms and kind in ("+", "-"):
        parts = [
            significant(part) if term.kind in ("*", "/", "**", "call") else part
            for term, part in zip(node.args, parts, strict=True)
        ]
    return _OPERATORS[kind](*parts)
