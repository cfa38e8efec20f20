"""The weld, by the Markov renewal equations, with each stay rounded to the nearest step."""

import numpy as np
from scipy import fft

from tests.reference_figures.common import Figure, example

STEP = 0.001  # Years. Halving it moves no printed digit.
STATES = ["Intact", "Micro-crack", "Circumferential crack", "Radial crack", "Leak", "Rupture"]
INTACT, MICRO, CIRCUMFERENTIAL, RADIAL, LEAK, RUPTURE = range(6)


def cumulative_hazards(project, tau, u):
    """The integral of each transition's rate over a stay of length u."""
    given = project["parameters"]
    onset, through = given["depth"] / given["growth"], (given["wall"] - given["depth"]) / given["growth"]
    grown = 1 - onset / np.maximum(u, onset)
    constant = {
        (STATES.index(one["from"]), STATES.index(one["to"])): one["rate"] * u
        for one in project["models"]["weld"]["transitions"]
        if not isinstance(one["rate"], str)
    }
    return constant | {
        (INTACT, MICRO): (u / tau) ** given["b"],
        (MICRO, RADIAL): -np.log1p(-given["p_radial"] * grown),
        (MICRO, CIRCUMFERENTIAL): -np.log1p(-given["p_circumferential"] * grown),
        (RADIAL, LEAK): np.log(np.maximum(u / through, 1)),
    }


def probabilities(project, tau, time, step):
    count = round(time / step) + 1
    hazards = cumulative_hazards(project, tau, step * np.maximum(np.arange(count + 1) - 0.5, 0))
    total = np.zeros((len(STATES), count + 1))
    for (start, _), hazard in hazards.items():
        total[start] += hazard

    # The transform turns the equations' convolutions into products. Damping keeps late entries from wrapping round.
    size = fft.next_fast_len(2 * count, real=True)
    damping = 1e-10 ** (np.arange(count) / size)
    kernel = np.zeros((size // 2 + 1, len(STATES), len(STATES)), complex)
    for (start, end), hazard in hazards.items():
        leaving = -np.diff(np.exp(-total[start])) * np.diff(hazard) / np.diff(total[start])
        kernel[:, end, start] = fft.rfft(leaving * damping, size)
    identity = np.eye(len(STATES))
    entries = fft.irfft(np.linalg.solve(identity - kernel, identity[INTACT]).T, size)[:, :count] / damping

    entries[:, -1] /= 2  # Half of the last step lies beyond the time.
    stayed = np.zeros((len(STATES), count))
    for (start, _), hazard in cumulative_hazards(project, tau, step * np.arange(count)[::-1]).items():
        stayed[start] += hazard
    return (entries * np.exp(-stayed)).sum(axis=1)


def _nodes(law):
    """Gauss-Legendre nodes and weights for a truncated normal law."""
    nodes, weights = np.polynomial.legendre.leggauss(48)
    values = law["low"] + (nodes + 1) / 2 * (law["high"] - law["low"])
    weights = weights * np.exp(-(((values - law["mean"]) / law["sd"]) ** 2) / 2)
    return values, weights / weights.sum()


def uncertain_intact(project, time, step):
    (kelvin, p), (stress, q) = (_nodes(project["factors"][name]["value"]) for name in ("temperature", "stress"))
    logs = np.log(9.2e7 * np.outer(np.exp(129 / (8.314e-3 * kelvin)), stress**-7))
    # The factors act through tau alone, so a few solutions serve all the nodes.
    intact = np.vectorize(lambda log: probabilities(project, np.exp(log), time, step)[INTACT])
    return p @ np.polynomial.Chebyshev.interpolate(intact, 30, [logs.min(), logs.max()])(logs) @ q


def figures(step=STEP):
    project = example("weld")
    early, late = (probabilities(project, project["parameters"]["tau"], time, step) for time in (5, 80))
    return {("weld", 80, state): Figure(one) for state, one in zip(STATES, late, strict=True)} | {
        ("weld", 5, "Radial crack"): Figure(early[RADIAL]),
        ("uncertain_weld", 5, "Intact"): Figure(uncertain_intact(project, 5, step)),
    }
