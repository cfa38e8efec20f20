"""Kernels that use every marker, and compile in a moment."""

from typing import NamedTuple

import numpy as np

from effage.base.jit.calls_kernel import address_of, by_reference, call_at, out_of_line, seldom_called
from effage.base.jit.choice_kernel import as_branch, either
from effage.base.jit.compilation import helper, inlined, kernel

EXPECTED = [-1.0, 13.0]
"""By hand: the second is 3 × 4 + 1."""


class Pair(NamedTuple):
    values: np.ndarray
    scale: float


@inlined
def _scaled(pair, at):
    return pair.values[at] * pair.scale


@kernel
def callee(first, index, values, second):
    seldom_called()
    return _scaled(first, index) + values[index]


@helper
def _choose(address, pair, at, answers):
    out_of_line()
    return either(at > 0, call_at(address, pair, at, answers, pair), -1)


@kernel
def caller(address, pair, answers):
    pair = by_reference(pair)
    for at in range(len(answers)):
        as_branch()
        answers[at] = _choose(address, pair, at, answers)


def pair():
    return Pair(np.array([2.0, 3.0]), 4.0)


def address():
    return address_of(callee, pair(), pair())


def answers(address):
    found = np.ones(2)
    caller(address, pair(), found)
    return found.tolist()
