"""The command, and how a function becomes one of its verbs."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

Subcommand = Callable[..., None]
_SECTIONS: dict[str, list[str]] = {
    "Start": ["demo", "open", "examples", "new"],
    "Study a model": ["run", "explain", "history", "factors", "report"],
    "Go further": ["learn", "plan", "sensitivity", "compare", "fleet", "optimize", "rank", "methods"],
    "Files": ["check", "edit", "import", "export", "sheet", "duty", "schema"],
    "Install": ["prepare", "desktop"],
}


class _Sectioned(TyperGroup):
    """Lists the verbs in the order in which a user meets them."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for title, names in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(11), self.commands[name].get_short_help_str(99)) for name in names])


app = typer.Typer(
    cls=_Sectioned,
    subcommand_metavar="VERB ...",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"effage {version('effage')}")
        raise typer.Exit


@app.callback()
def _command(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """From an expert's words about wear to the best inspection interval.

    `effage` alone opens the window, and `effage FILE` opens a project in it. `effage VERB --help` explains a verb.
    """


def subcommand(name: str) -> Callable[[Subcommand], Subcommand]:
    """Register a verb, whose bad input is reported as being about its `file`.

    A parameter whose type is a dataclass stands for one option a field, so that verbs can share groups of options.
    """

    def register(function: Subcommand) -> Subcommand:
        groups: dict[str, Any] = {}
        parameters: list[inspect.Parameter] = []
        for parameter in inspect.signature(function).parameters.values():
            if isinstance(group := parameter.annotation, type) and is_dataclass(group):
                groups[parameter.name] = group
                parameters += inspect.signature(group).parameters.values()
            else:
                parameters.append(parameter)

        def call(**given: Any) -> None:
            from effage_ui.cli import errors

            with errors.reporting_errors(given.get("file")):
                for key, group in groups.items():
                    given[key] = group(**{field: given.pop(field) for field in inspect.signature(group).parameters})
                function(**given)

        # typer reads the options from these.
        vars(call)["__signature__"] = inspect.Signature([one.replace(kind=one.KEYWORD_ONLY) for one in parameters])
        call.__annotations__ = {one.name: one.annotation for one in parameters}
        app.command(name, help=inspect.getdoc(function))(call)
        return function

    return register
