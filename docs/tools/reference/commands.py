"""The page on the command line, from the verbs' own help."""

from collections.abc import Iterator
from typing import Any

import typer

from docs.tools.reference.markup import document, prose, table
from effage_ui.cli import app
from effage_ui.cli.command import _SECTIONS

_INTRODUCTION = """# Commands

`effage` alone opens the window, and `effage FILE` opens a project in it.
[Use the command line](../how-to/command-line.md) has examples, the kinds of output and the exit codes.
This page is generated from the code.
"""


def _spelt(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return str(parameter.metavar or parameter.name.upper())
    names = ", ".join([*parameter.opts, *parameter.secondary_opts])
    return names if parameter.is_flag else f"{names} {parameter.metavar or 'VALUE'}"


def _in_usage(parameter: Any) -> str:
    return _spelt(parameter) if parameter.required else f"[{_spelt(parameter).strip('[]')}]"


def _meaning(parameter: Any) -> str:
    is_worth_saying = parameter.default and "default" not in (parameter.help or "")
    return prose(parameter.help or "") + (f" By default `{parameter.default}`." if is_worth_saying else "")


def _verb(name: str, command: Any) -> Iterator[str]:
    shown = [one for one in command.params if not one.hidden]
    needed = [_in_usage(one) for one in shown if one.param_type_name == "argument" or one.required]
    yield f"## {name}"
    yield f"`{' '.join(['effage', name, *needed])}`"
    yield from map(prose, command.help.split("\n\n"))
    if shown:
        yield table(["Argument", "Means"], [(f"`{_spelt(one)}`", _meaning(one)) for one in shown])


def page() -> str:
    commands = vars(typer.main.get_command(app))["commands"]
    overview = [(title, ", ".join(f"[`{x}`](#{x})" for x in names)) for title, names in _SECTIONS.items()]
    verbs = (block for names in _SECTIONS.values() for name in names for block in _verb(name, commands[name]))
    return document(_INTRODUCTION, table(["For", "Verbs"], overview), *verbs)
