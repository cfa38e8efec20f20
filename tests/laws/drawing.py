"""Draws from one law through the kernel."""

import numba
import numpy as np
from pydantic import TypeAdapter

from effage.expressions.formula import Scope
from effage.expressions.program import STACK_SIZE
from effage.laws.kernel import draw
from effage.laws.model import Quantity
from effage.laws.table import LawTableBuilder
from effage.sampling.random_kernel import history_key

as_quantity = TypeAdapter(Quantity).validate_python


@numba.njit
def _fill(table, index, values, stack, out):
    for at in range(len(out)):
        out[at] = draw(table, index, values, stack, history_key(1, at))


def draws(quantity, count, **values):
    builder = LawTableBuilder(Scope({}, values), {name: slot for slot, name in enumerate(values)})
    index, out = builder.add(as_quantity(quantity), ()), np.empty(count)
    _fill(builder.build(), index, np.array(list(values.values()), dtype=float), np.empty(STACK_SIZE), out)
    return out
