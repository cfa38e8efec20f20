"""Whatever has been released keeps working. `fixtures/released.json` may gain entries, and never loses one."""

import inspect
import json
from pathlib import Path

import typer.main

import effage
from effage_ui.cli import app

RELEASED = json.loads((Path(__file__).parent / "fixtures" / "released.json").read_text(encoding="utf-8"))


def callables():
    for name in effage.__all__:
        yield name, (found := getattr(effage, name))
        if inspect.isclass(found):
            members = vars(found).items()
            yield from ((f"{name}.{key}", one) for key, one in members if inspect.isfunction(one) and key[0] != "_")


def arguments(function):
    """Those that can go by position, in order; those by name alone; and those that must be given."""
    if inspect.isclass(function) and issubclass(function, Exception):
        return [[], [], []]
    given = inspect.signature(function).parameters.values()
    return [
        [one.name for one in given if one.kind is one.POSITIONAL_OR_KEYWORD],
        [one.name for one in given if one.kind is one.KEYWORD_ONLY],
        [one.name for one in given if one.default is one.empty],
    ]


def flags():
    return {
        verb: sorted(flag for one in command.params for flag in (*one.opts, *one.secondary_opts) if flag[0] == "-")
        for verb, command in typer.main.get_command(app).commands.items()
    }


def test_every_released_call_still_fits():
    present = dict(callables())
    for name, (ordered, named, required) in RELEASED["python"].items():
        now_ordered, now_named, now_required = arguments(present[name])
        assert now_ordered[: len(ordered)] == ordered, name
        assert set(named) <= {*now_ordered, *now_named}, name
        assert set(now_required) <= set(required), name


def test_every_released_flag_is_still_taken():
    present = flags()
    for verb, released in RELEASED["command line"].items():
        assert set(released) <= set(present[verb]), verb


def test_nothing_public_is_left_out_of_the_record():
    assert {name: arguments(one) for name, one in callables()} == RELEASED["python"]
    assert flags() == RELEASED["command line"]
