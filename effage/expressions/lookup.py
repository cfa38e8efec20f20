"""Tables that an expression can look a value up in."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Field, Tag

from effage.base.spec import Number, Spec
from effage.base.units import format_exact

MOST_POINTS = 10_000


class Lookup(Spec):
    """Straight lines through the points (x, y), and level beyond the first and the last."""

    x: tuple[Number, ...] = Field(max_length=MOST_POINTS)
    y: tuple[Number, ...] = Field(max_length=MOST_POINTS)

    def fault(self) -> str | None:
        if len(self.x) != len(self.y) or not self.x:
            return f"a table needs as many y as x, and at least one; got {len(self.x)} x and {len(self.y)} y"
        if any(left >= right for left, right in pairwise(self.x)):
            return "the values of x must rise"
        return None

    def at(self, x: float) -> float:
        return 1.0 if self.fault() else float(np.interp(x, self.x, self.y))


def _form(value: Any) -> str:
    return "<table>" if isinstance(value, dict | Lookup) else "<number>"


Parameter = Annotated[Annotated[Number, Tag("<number>")] | Annotated[Lookup, Tag("<table>")], Discriminator(_form)]
Parameters = Mapping[str, float | Lookup]
"""A project's named numbers and tables.

A study adds the curves of inner models and the numbers of factors' levels, under keys that no name can have.
"""


def hazard_key(model: str) -> str:
    return f"hazard({model})"


def models_among(parameters: Parameters) -> list[str]:
    return [key[7:-1] for key in parameters if key.startswith("hazard(")]


def level_key(factor: str, level: str) -> str:
    return f"level({factor!r}) {level}"


def list_values(names: Iterable[str], values: Mapping[str, float], parameters: Parameters) -> str:
    """Such as `load = 40, site = Coastal`."""

    def shown(name: str) -> str:
        prefix = level_key(name, "")
        keys = (key for key, number in parameters.items() if key.startswith(prefix) and number == values[name])
        return next(keys, format_exact(values[name])).removeprefix(prefix)

    return ", ".join(f"{name} = {shown(name)}" for name in names)
