"""Small projects to test with, and ways to compare estimates and to look into messages."""

import errno
import json
import math
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import effage
from effage.base import files
from effage.base.problems import format_place
from effage.project.file import from_bytes

ROOT = Path(__file__).parents[1]
EVERY_KEY = ROOT / "tests" / "fixtures" / "version-1-every-key.effage"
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


def _pattern(value):
    if isinstance(value, tuple):
        return ".*".join(map(_pattern, value))
    text = str(value)
    start = r"(?<![\w-])(?<!\d[.,])" if text[0].isdigit() else r"(?<!\w)" if text[0].isalnum() else ""
    end = r"(?!\w|[.,]\d)" if text[-1].isalnum() else ""
    first = f"(?i:{text[0]})" if text[0].islower() else re.escape(text[0])  # it may come to start a sentence
    return f"{start}{first}{re.escape(text[1:])}{end}"


def holds(text, *values):
    """Whether each value stands whole in `text`, so 1 is not in -1 or 1.5. Those in a tuple must come in that order."""
    return all(re.search(_pattern(value), text) for value in values)


def line_with(lines, *values):
    """The first of `lines`, or of the lines of a text, that holds all the values, or None."""
    lines = lines.splitlines() if isinstance(lines, str) else lines
    return next((line for line in lines if holds(line, *values)), None)


def problems_at(source, place, severity="error"):
    """Those of a project, or among problems, at exactly `place`, which is written as in `models.m.states[0]`."""
    problems = effage.check(source) if isinstance(source, effage.Project) else source
    return [one for one in problems if (format_place(one.place), one.severity) == (place, severity)]


def assert_problem(source, place, *values, severity="error", kind=effage.Problem):
    """One problem at `place` holds all the values in its message. Returns it."""
    problems = effage.check(source) if isinstance(source, effage.Project) else list(source)
    there = problems_at(problems, place, severity)
    found = [one for one in there if isinstance(one, kind) and holds(one.message, *values)]
    assert found, f"no {severity} ({kind.__name__}) at {place!r} holds {values}: {problems}"
    return found[0]


@contextmanager
def refused(*values, at="", kind=effage.InputError, file=None):
    """The block raises `kind` with an error at the place `at`, by default none, that holds all the values."""
    with pytest.raises(kind) as refusal:
        yield refusal
    assert_problem(refusal.value.problems, at, *values)
    if file:
        assert Path(refusal.value.file).name == file
        assert file in str(refusal.value)


def hold(monkeypatch, path, times=math.inf):
    """Refuse so many `times` to replace a file, as Windows does while another program has it open."""
    replace, refusals = Path.replace, []

    def guarded(source, target):
        if Path(target).resolve() == Path(path).resolve() and len(refusals) < times:
            refusals.append(source)
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", guarded)
    monkeypatch.setattr(files, "_IS_WINDOWS", True)
    monkeypatch.setattr(files, "_PAUSES", [0] * len(files._PAUSES))


def listed_at(ui, place):
    """The lines in a window's list of problems that stand for the errors and warnings at `place`."""
    there = (one for one in ui.window.runner.problems() if format_place(one.place) == place)
    return [line for line in map(ui.window.document.describe, there) if line in ui.problems()]


def command(*arguments, **environment):
    """The real command, in a process of its own."""
    variables = {**os.environ, "PYTHONIOENCODING": "utf-8", **environment}
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", env=variables, timeout=200
    )
