"""The protection system's distances, by adaptive quadrature of the chains' exact densities."""

import math

import numpy as np
from scipy import integrate, linalg

from tests.reference_figures.common import Figure, example


def _rate(text, parameters):
    """Each rate of these chains is a sum of products."""
    terms = [term.split("*") for term in text.replace(" ", "").split("+")]
    return sum(math.prod(float(parameters.get(word, word)) for word in term) for term in terms)


def density(project, model, states=None):
    """The flow into `states`, by default all the failed ones, which no transition leaves."""
    chain = project["models"][model]
    names = [state["name"] for state in chain["states"]]
    rates = np.zeros((len(names), len(names)))
    for one in chain["transitions"]:
        rates[names.index(one["from"]), names.index(one["to"])] += _rate(one["rate"], project["parameters"])
    states = states or [state["name"] for state in chain["states"] if state.get("failed")]
    into = rates[:, [names.index(name) for name in states]].sum(axis=1)
    generator = rates - np.diag(rates.sum(axis=1))
    return lambda time: linalg.expm(generator * time)[0] @ into


def distances(first, second, mission):
    def integrands(root):
        # Over the root of time, since a density that starts at 0 makes both steep there.
        p, q = first(root**2), second(root**2)
        return root * np.array([(math.sqrt(p) - math.sqrt(q)) ** 2, (p - q) * math.log(p / q)])

    (squared, divergence), _ = integrate.quad_vec(integrands, 0, math.sqrt(mission), epsrel=1e-8)
    return {"hellinger": math.sqrt(squared), "kullback_leibler": divergence}


def figures():
    project, found = example("protection-system"), {}
    for model in ("rps", "bpl_module"):
        study = project["models"][model]["study"]
        for name, one in study["contributors"].items():
            part = density(project, one.get("model", model), one.get("states"))
            for measure, value in distances(density(project, model), part, study["mission_time"]).items():
                found[model, name, measure] = Figure(value)
    return found
