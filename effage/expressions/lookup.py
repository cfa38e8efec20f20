"""Tables that an expression can look a value up in."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Field, Tag

from effage.base.spec import Number, Spec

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
"""A project's named numbers and tables. A study adds the curves of inner models, under keys that no name can have."""


def hazard_key(model: str) -> str:
    return f"hazard({model})"


def models_among(parameters: Parameters) -> list[str]:
    return [key[7:-1] for key in parameters if key.startswith("hazard(")]
