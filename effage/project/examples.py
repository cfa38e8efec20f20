"""The projects that ship with effage."""

import json
from importlib.resources import files

from effage.base.problems import InputError, unknown
from effage.project.file import SUFFIX, from_bytes
from effage.project.model import Project

_ABOUT = {
    "breaker": "Contacts that wear with the current, from an interview with a switchgear expert.",
    "two-experts": "Two experts who disagree about a bearing, and the width of their words.",
    "pump": "Four states, factors that depend on each other, and repairs that can do harm.",
    "proof-test": "A valve whose failure stays hidden until the next test.",
    "tested-valve": "The same kind of valve, where tests and repairs take time.",
}


def examples() -> dict[str, str]:
    """The name of each example, and a line on it."""
    return dict(_ABOUT)


def example(name: str) -> Project:
    """One of the shipped examples."""
    return from_bytes(example_bytes(name))


def example_title(name: str) -> str:
    return str(json.loads(example_bytes(name))["title"])


def example_bytes(name: str) -> bytes:
    if name not in _ABOUT:
        raise InputError(unknown("example", name, _ABOUT))
    return (files("effage_resources") / "examples" / f"{name}{SUFFIX}").read_bytes()
