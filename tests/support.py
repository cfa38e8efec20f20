"""Small projects to test with, and ways to compare estimates."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import effage
from effage.project.file import from_bytes

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "effage_ui"]
MARKUP = ["<b>A&B</b>", "$x_1$", "=1+1"]


def triangle(*corners):
    return {"shape": "triangle", "params": corners}


def trapezoid(*corners):
    return {"shape": "trapezoid", "params": corners}


def project_of(model=None, **top):
    models = {"models": {"m": model}} if model else {}
    return from_bytes(json.dumps({"format_version": 1, **models, **top}).encode())


def component(states, *, times=None, policy=None, mission=1000, intervals=(100,), trials=2, **top):
    """A state's `lasts` becomes a rule whose centroid is exactly that time, and `lands` its only repair outcome."""
    sets, built = dict(times or {}), []
    for state in map(dict, states):
        if "lasts" in state:
            time = state.pop("lasts")
            sets[f"t{time}"] = triangle(0.9 * time, time, 1.1 * time)
            state["ageing"] = [{"then": f"t{time}"}]
        if "lands" in state:
            state |= {"action": "repair", "outcomes": [{"to": state.pop("lands"), "rules": [{"then": "Sure"}]}]}
        built.append(state)
    scales = {
        "transition_time": {"range": [0, 10_000], "sets": sets},
        "likelihood": {"range": [0, 1], "sets": {"Sure": triangle(0.8, 0.9, 1)}},
    }
    study = {"mission_time": mission, "intervals": intervals, "trials": trials}
    return project_of(
        {"kind": "component", "scales": scales, "states": built, "policy": policy or {}, "study": study}, **top
    )


def only_row(project, table="sweep", **options):
    (row,) = effage.run(project, **options).tables[table]
    return row


def assert_near(row, column, expected, other_error=0.0):
    """Within four standard errors."""
    assert row[column] == pytest.approx(expected, abs=4 * (row[f"{column}_se"] ** 2 + other_error**2) ** 0.5 + 1e-12)


def errors_of(project):
    return [str(problem) for problem in effage.check(project) if problem.severity == "error"]


def warnings_of(project):
    return [str(problem) for problem in effage.check(project) if problem.severity == "warning"]


def command(*arguments, **environment):
    """The real command, in a process of its own."""
    variables = {**os.environ, "PYTHONIOENCODING": "utf-8", **environment}
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", env=variables, timeout=200
    )
