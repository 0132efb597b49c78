"""Stock figures by name. Every module of this package is imported, and registers its own with `@figure`."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from taskgen.errors import TaskgenError, suggest
from taskgen.figures.drawing import Drawing
from taskgen.language import Lang


@dataclass(frozen=True)
class Values:
    """A problem's quantities in SI. Any may be missing, as teachers use stock figures with other names."""

    known: Mapping[str, float | str]

    def number(self, name: str, default: float) -> float:
        value = self.known.get(name, default)
        return default if isinstance(value, str) else float(value)

    def choice(self, name: str, default: str) -> str:
        value = self.known.get(name, default)
        return value if isinstance(value, str) else default


Painter = Callable[[Drawing, Values], None]
_PAINTERS: dict[str, Painter] = {}


def figure(name: str) -> Callable[[Painter], Painter]:
    """Register a function that draws the figure `name` on an empty drawing."""

    def register(painter: Painter) -> Painter:
        if _PAINTERS.setdefault(name, painter) is not painter:
            raise ValueError(f'two stock figures are named "{name}"')
        return painter

    return register


@cache
def _painters() -> dict[str, Painter]:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return _PAINTERS


def names() -> list[str]:
    return sorted(_painters())


def draw(name: str, lang: Lang, values: Mapping[str, float | str]) -> Drawing:
    if name not in _painters():
        hint = suggest(name, names()) or f"; the stock figures are {', '.join(names())}"
        raise TaskgenError(f'there is no stock figure "{name}"{hint}')
    drawing = Drawing(lang)
    _PAINTERS[name](drawing, Values(values))
    return drawing
