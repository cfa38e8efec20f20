"""Small multi-state models to test with."""

import numpy as np

import effage
from tests.support import project_of


def chain_model(mission, transitions, *, failed=(), times=(), trials=20_000, study=None, **keys):
    """A transition is (from, to, a rate or its other keys). The states stand in the order in which they are named."""
    names = dict.fromkeys(name for one in transitions for name in one[:2])
    return {
        "kind": "multistate",
        "states": [{"name": name, "failed": name in failed} for name in names],
        "transitions": [
            {"from": source, "to": target, **(how if isinstance(how, dict) else {"rate": how})}
            for source, target, how in transitions
        ],
        "study": {"mission_time": mission, "times": times, "trials": trials, **(study or {})},
        **keys,
    }


def chain(mission, transitions, *, factors=None, parameters=None, **keys):
    return project_of(chain_model(mission, transitions, **keys), factors=factors or {}, parameters=parameters or {})


def wearing(mission, how, **keys):
    """One transition, from working to failed."""
    return chain_model(mission, [("up", "down", how)], failed=["down"], **keys)


def probabilities(result, column="probability"):
    """By time and state."""
    rows = result.tables["states"]
    return np.array([row[column] for row in rows]).reshape(len({row["time"] for row in rows}), -1)


def assert_states(project, method, expected, model=None):
    """Solved to a thousandth, or simulated to four standard errors."""
    result = effage.run(project, model, method=method)
    margin = 4 * probabilities(result, "probability_se") if method == "simulate" else 1e-3 * np.array(expected)
    np.testing.assert_array_less(abs(probabilities(result) - expected), margin + 1e-9)
