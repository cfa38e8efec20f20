"""Flattening checked rule bases into the arrays that kernels infer from."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from effage.base.arrays import Floats, records
from effage.base.jit.calls_kernel import address_of
from effage.fuzzy import general_kernel, kernel
from effage.fuzzy.curves import CURVES
from effage.fuzzy.flanks import cut_into_flanks
from effage.fuzzy.kernel import RuleArrays, RuleWork
from effage.fuzzy.outlines import outline
from effage.fuzzy.rules import RuleBase
from effage.fuzzy.sets import MOST_SETS, FuzzySet

_FINE = 512
_FINEST = 32_768


class RuleArraysBuilder:
    def __init__(self, slots: Mapping[str, int]) -> None:
        """`slots` says where each input stands in the kernel's array of values."""
        self._slots = slots
        self._bases: list[dict[str, Any]] = []
        self._inputs: list[dict[str, Any]] = []
        self._terms: list[dict[str, Any]] = []
        self._rules: list[dict[str, Any]] = []
        self._conditions: list[dict[str, Any]] = []
        self._flanks: list[dict[str, Any]] = []
        self._points = [np.zeros(0, kernel.POINT)]
        self._outlines = [np.zeros(0)]

    def add(self, base: RuleBase) -> int:
        """Append a rule base, and return its index."""
        parts = {"input": self._inputs, "term": self._terms, "rule": self._rules, "flank": self._flanks}
        bounds = {f"first_{name}": len(rows) for name, rows in parts.items()}
        answers = {(rule.then, rule.then_not) for rule in base.rules}
        words = [
            (word, negated) for word in base.output.sets for negated in (False, True) if (word, negated) in answers
        ]
        terms = self._add_inputs(base)
        for rule in base.rules:
            first = len(self._conditions)
            self._conditions += [
                {"term": terms[name, word], "negated": name in rule.negated} for name, word in rule.conditions.items()
            ]
            then = words.index((rule.then, rule.then_not))
            row = {"first": first, "end": len(self._conditions), "weight": rule.weight, "either": rule.is_either}
            self._rules.append({**row, "then": then, "log_stretch": math.log(rule.stretch)})
        shapes = tuple((base.output.sets[word], negated) for word, negated in words)
        if base.is_plain():
            self._add_flanks(base, tuple(shape for shape, _ in shapes))
        else:
            bounds |= self._add_outline(base, shapes)
        bounds |= {f"end_{name}": len(rows) for name, rows in parts.items()}
        stretching = {
            "is_stretched": any(rule.stretch != 1 for rule in base.rules),
            "multiplies": base.inference.conjunction == "prod",
            "overlap": {"max": -1, "sum": 0, "probor": 1}[base.inference.disjunction],
        }
        is_unusual = base.cut is not None or stretching["is_stretched"] or not base.is_plain()
        cut = base.cut._asdict() if base.cut else {}
        self._bases.append({**bounds, **stretching, **cut, "words": len(words), "is_unusual": is_unusual})
        return len(self._bases) - 1

    def build(self) -> RuleArrays:
        return RuleArrays(
            bases=records(kernel.BASE, self._bases),
            inputs=records(kernel.INPUT, self._inputs),
            terms=records(kernel.TERM, self._terms),
            rules=records(kernel.RULE, self._rules),
            conditions=records(kernel.CONDITION, self._conditions),
            flanks=records(kernel.FLANK, self._flanks),
            points=np.concatenate(self._points, dtype=kernel.POINT),
            outlines=np.concatenate(self._outlines),
        )

    def _add_flanks(self, base: RuleBase, shapes: tuple[FuzzySet, ...]) -> None:
        first = sum(map(len, self._points))
        for word, is_top, points in cut_into_flanks(shapes, *base.output.bounds):
            self._flanks.append({"word": word, "is_top": is_top, "first": first, "last": first + len(points) - 1})
            self._points.append(points)
            first += len(points)

    def _add_outline(self, base: RuleBase, answers: tuple[tuple[FuzzySet, bool], ...]) -> dict[str, int]:
        how = base.inference
        first = sum(map(len, self._outlines))
        # probor bends straight sets, and a sum of bent ones can peak between their nodes.
        bends = how.aggregation == "probor" or not all(shape.is_straight for shape, _ in answers)
        fineness = _FINE if how.aggregation == "probor" else 0
        if bends and how.aggregation != "max" and how.seeks_maximum:
            fineness = _FINEST
        self._outlines.append(outline(answers, *base.output.bounds, fineness).ravel())
        codes = {key: getattr(general_kernel, name.upper()) for key, name in how}
        return {"first_node": first, "end_node": first + len(self._outlines[-1]), **codes}

    def _add_inputs(self, base: RuleBase) -> dict[tuple[str, str], int]:
        terms = {}
        for number, name in enumerate(base.used_inputs()):
            low, high = base.inputs[name].bounds
            slot = self._slots[name]
            self._inputs.append({"slot": slot, "low": low, "spread": (40_009 + 7_919 * number) / (high - low)})
            for word, shape in base.inputs[name].sets.items():
                terms[name, word] = len(self._terms)
                numbers = dict(zip("abcd", shape.corners if shape.is_straight else shape.params, strict=False))
                curve = CURVES[shape.shape].code if shape.is_curve else 0
                self._terms.append({"slot": slot, "gaussian": shape.shape == "gaussian", "curve": curve, **numbers})
        return terms


def rule_work(table: RuleArrays) -> RuleWork:
    widest = int(np.max(table.bases["end_input"] - table.bases["first_input"], initial=0))
    memo = np.full((len(table.bases), kernel.MEMO_ROWS, 1 + widest), np.nan)
    layers = np.zeros(len(table.rules), kernel.LAYER)
    tally = np.zeros(1, kernel.TALLY)
    work = RuleWork(np.zeros(len(table.terms)), np.zeros(MOST_SETS), memo, layers, tally, *np.zeros((2, 1), np.int64))
    if table.bases["is_unusual"].any():
        work.unusual[0] = address_of(kernel.infer_unusually, table, work)
    if len(table.outlines):
        work.general[0] = address_of(general_kernel.infer_generally, table, work)
    return work


def infer(base: RuleBase, values: Mapping[str, ArrayLike]) -> Floats:
    """The rule base's answers, NaN where no rule fires. The inputs broadcast, and are held within their ranges."""
    names = base.used_inputs()
    shape = np.broadcast_shapes(*(np.shape(value) for value in values.values()))
    rows = np.zeros((*shape, len(names)))
    for slot, name in enumerate(names):
        rows[..., slot] = np.clip(values[name], *base.inputs[name].bounds)
    builder = RuleArraysBuilder({name: slot for slot, name in enumerate(names)})
    index = builder.add(base)
    table = builder.build()
    answers = np.zeros(shape).reshape(-1)
    kernel.infer_each(table, index, rows.reshape(len(answers), len(names)), rule_work(table), answers)
    return answers.reshape(shape)
