"""The distribution of each factor, with all that it depends on taken into account."""

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.base.problems import InputError
from effage.base.results import Row, Tables
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import TIME
from effage.factors.model import Factors, draw_order, parents, with_levels
from effage.factors.path_buffers import SamplePathBuffers
from effage.factors.preview_kernel import draw_starts
from effage.factors.table import factor_table
from effage.laws.table import LawTableBuilder
from effage.sampling.faults_kernel import FAULT

DRAWS = 20_000
_BINS = 40
_CROWDED = 0.4
"""With more than this share in one bar, the shape cannot be read."""


def preview_tables(factors: Factors, parameters: Parameters) -> Tables:
    order = draw_order(factors, factors)
    slots = {name: slot for slot, name in enumerate([*order, TIME])}
    laws = LawTableBuilder(Scope(with_levels(parameters, factors), slots), slots)
    table = factor_table(factors, order, laws)
    path = SamplePathBuffers(factors, parameters, order, 0).path(len(slots), 64)
    values = np.empty((DRAWS, len(order)))
    fault = np.zeros(1, FAULT)
    draw_starts(table, laws.build(), path, fault, values)
    if fault[0]["cause"]:
        raise InputError(
            [laws.explain_fault(fault[0]["index"], fault[0]["value"], dict(zip(slots, path.now, strict=True)))]
        )
    summary: list[Row] = []
    histograms: list[Row] = []
    for name, factor in factors.items():
        drawn = np.clip(values[:, slots[name]], -1e50, 1e50)
        row: Row = {"factor": name, "depends_on": ", ".join(parents(name, factors))}
        if factor.levels:
            shares = np.bincount(drawn.astype(int), minlength=len(factor.levels)) / DRAWS
            bars = list(zip(factor.levels, shares.tolist(), strict=True))
            summary.append(row | {"levels": ", ".join(f"{level} {share:.0%}" for level, share in bars)})
            histograms += [
                {"factor": name, "from": at - 0.4, "to": at + 0.4, "share": share, "level": level}
                for at, (level, share) in enumerate(bars)
            ]
            continue
        low, high = np.quantile(drawn, [0.05, 0.95]).tolist()
        row["mean"] = float(drawn.mean())
        row |= {"mean_se": float(drawn.std() / DRAWS**0.5), "sd": float(drawn.std()), "5%": low, "95%": high}
        counts, edges = _histogram(drawn, factor.range)
        beyond = DRAWS - int(counts.sum())
        summary.append(row | ({"share_beyond_histogram": beyond / DRAWS} if beyond else {}))
        histograms += [
            {"factor": name, "from": a, "to": b, "share": n / DRAWS}
            for a, b, n in zip(edges.tolist(), edges[1:].tolist(), counts.tolist(), strict=False)
        ]
    return {"factors": summary, "histograms": histograms}


def _histogram(drawn: Floats, bounds: tuple[float, float] | None) -> tuple[Integers, Floats]:
    """Equal bars over the range, or else over the draws. Tails that would crowd the rest into one bar are left off."""
    drawn = np.clip(drawn, *bounds) if bounds else drawn
    least = float(drawn.min())
    most = float(drawn.max())
    counts, edges = _bars(drawn, *(bounds or (least, most)))
    first, third = np.quantile(drawn, [0.25, 0.75]).tolist()
    if counts.max() <= _CROWDED * DRAWS or first == third or len(np.unique(drawn)) <= _BINS:
        return counts, edges
    reach = 3 * (third - first)  # Tukey's outer fences
    return _bars(drawn, max(least, first - reach), min(most, third + reach))


def _bars(drawn: Floats, low: float, high: float) -> tuple[Integers, Floats]:
    if high - low <= 1e-12 * abs(high):  # a constant
        margin = 0.01 * (abs(high) or 1)
        low = low - margin if low else 0
        high = high + margin
    return np.histogram(drawn, np.linspace(low, high, _BINS + 1))
