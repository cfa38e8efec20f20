"""The projects that ship with effage."""

import json
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from effage.base.problems import require_known
from effage.project.file import SUFFIX, from_bytes
from effage.project.model import Project

MADE_UP_PERIOD = ("1995-01-01", "2026-01-01")
"""That of the poles' records."""
_ABOUT = {
    "breaker": "Contacts that wear with the current, as an expert told it.",
    "poles": "Kinds of site, units that differ, and a schedule of inspections.",
    "delay-time": "A defect that becomes a failure unless it is found in time.",
    "two-experts": "Two experts who disagree about a bearing, and the width of their words.",
    "pump": "Four states, dependent factors, and repairs that can do harm.",
    "proof-test": "A valve whose failure stays hidden until the next test.",
    "tested-valve": "The same kind of valve, where tests and repairs take time.",
    "heated-room": "A Petri net: a thermostat, a temperature, and a heater that fails.",
    "pressure-vessel": "A Petri net: rising pressure, and a relief valve that may stick.",
    "tank": "A Petri net: level and heat, with failure rates that follow the heat.",
    "weld": "States of a cracking weld, with rates from physics.",
    "protection-system": "A chain of modules, ranked, with a sensor that ages inside it.",
    "air-conditioner": "A system of 17 parts in a train, under three replacement policies.",
}


def examples() -> dict[str, str]:
    """List the shipped examples.

    Returns
    -------
    dict
        A line on each, by name.

    Examples
    --------
    >>> "breaker" in effage.examples()
    True
    """
    return dict(_ABOUT)


def example(name: str) -> Project:
    """Open one of the shipped examples.

    Parameters
    ----------
    name
        One from `examples`.

    Returns
    -------
    Project
        The example.

    Examples
    --------
    >>> effage.example("poles").time_unit
    'year'
    """
    return from_bytes(example_bytes(name))


def example_heading(name: str) -> tuple[str, str]:
    """Its title, and the kind of its first model, without the time that checking it would take."""
    data = json.loads(example_bytes(name))
    return data["title"], next(iter(data["models"].values()))["kind"]


def example_file(name: str) -> tuple[bytes, Path]:
    """The content and the file name of an example, of the breaker's `register`, or of the poles' `pole-records`."""
    if (table := f"{name.removesuffix('.csv')}.csv") in ("register.csv", made_up_records().name):
        return (files("effage_resources") / "examples" / table).read_bytes(), Path(table)
    return example_bytes(name), Path(f"{name}{SUFFIX}")


def made_up_records() -> Traversable:
    return files("effage_resources") / "examples" / "pole-records.csv"


def suits_made_up_records(project: Project, model: str) -> bool:
    """Whether it has the states and the kinds that the records name."""

    def names(project: Project, model: str) -> object:
        states = [state.name for state in getattr(project.models[model], "states", ())]
        return states, {name: set(factor.levels or ()) for name, factor in project.factors.items()}

    return names(project, model) == names(_poles(), "pole")


@cache
def _poles() -> Project:
    return example("poles")


def example_bytes(name: str) -> bytes:
    require_known("example", name, _ABOUT)
    return (files("effage_resources") / "examples" / f"{name}{SUFFIX}").read_bytes()
