"""The weld, simulated and solved, beside a plain loop with its hazards inverted by hand."""

import random
from bisect import bisect_left
from functools import partial
from math import inf, log, sqrt

import numpy as np

import effage
from tests.benchmarks.timing import seconds
from tests.multistate.chains import chain, probabilities

_HISTORIES = 1_000_000
_TIMES = (2, 5, 10, 20, 40, 60, 80)
_INTACT, _MICRO, _CIRCUMFERENTIAL, _RADIAL, _LEAK, _RUPTURE = range(6)


def plain_weld(histories):
    """The state probabilities at the study's times."""
    counts, draw, least = [[0] * 6 for _ in _TIMES], random.Random(1).random, 10 / 9.46
    for _ in range(histories):
        time, state, seen = 0.0, _INTACT, 0
        while seen < len(_TIMES):
            if state == _INTACT:
                wait, target = 4 * sqrt(-log(1 - draw())), _MICRO
            elif state == _MICRO:
                wait, target = -log(1 - draw()) / 0.001, _INTACT
                # A crack has grown by u with probability p (1 - least / u).
                if (x := draw()) < 0.009 and (grown := least / (1 - x / 0.009)) < wait:
                    wait, target = grown, _RADIAL
                if (x := draw()) < 0.001 and (grown := least / (1 - x / 0.001)) < wait:
                    wait, target = grown, _CIRCUMFERENTIAL
            elif state == _RADIAL:
                wait, target = min((least / (1 - draw()), _LEAK), (-log(1 - draw()) / 0.02, _INTACT))
            elif state == _CIRCUMFERENTIAL:
                wait, target = -log(1 - draw()) / 0.02001, _RUPTURE if draw() < 1e-5 / 0.02001 else _INTACT
            elif state == _LEAK:
                wait, target = -log(1 - draw()) / 0.82, _RUPTURE if draw() < 0.02 / 0.82 else _INTACT
            else:
                wait, target = inf, _RUPTURE
            time += wait
            passed = bisect_left(_TIMES, time)
            for at in range(seen, passed):
                counts[at][state] += 1
            state, seen = target, passed
    return np.array(counts) / histories


def measure():
    weld = effage.example("weld")

    def run(**options):
        return effage.run(weld, "weld", threads=1, **options)

    fine = probabilities(run(method="solve", step=0.005))
    np.testing.assert_array_less(abs(plain_weld(_HISTORIES) - fine), 5 * np.sqrt(fine / _HISTORIES) + 2 / _HISTORIES)
    run(trials=2)
    # In turns, so that a busy spell of the machine falls on all three alike.
    rivals = (lambda: plain_weld(_HISTORIES), lambda: run(method="simulate"), lambda: run(method="solve"))
    plain, simulated, solved = np.min([[seconds(one, 1) for one in rivals] for _ in range(5)], axis=0)
    yield "the weld's million histories in a plain Python loop", f"{plain:.2f} s"
    yield "the same, simulated on one thread", f"{simulated:.2f} s, {plain / simulated:.1f} times"
    yield "the same, solved", f"{solved:.2f} s, {plain / solved:.1f} times"
    error = abs(probabilities(run(method="solve")) - fine) / np.maximum(fine, 1e-9)
    yield "solve's worst error, against a step of 0.005 years", f"{error.max():.2%}"
    up = [(f"s{at}", f"s{at + 1}", 1e-5) for at in range(1999)]
    for what, back in (("alike", 1e-5), ("1e10 apart", 1e5)):
        large = chain(1e5, [*up, *((target, source, back) for source, target, _ in up[:-1])], failed=["s1999"])
        yield (
            f"2000 states solved, with rates {what}",
            f"{seconds(partial(effage.run, large, method='solve'), 1):.1f} s",
        )
