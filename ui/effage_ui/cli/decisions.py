"""The verbs that ask how far an answer holds, and what would be better."""

from dataclasses import asdict
from typing import Annotated

import typer

from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import effage, terminal
from effage_ui.cli.options import Caps, File, Machines, Model, Output, ProjectOutput, Sampling

_KEEP = "Leave first_inspection, next_inspections, actions or replace_at_age as it is. Repeatable."


@subcommand("sensitivity")
def sensitivity(
    file: File,
    model: Model = None,
    spread: Annotated[float, typer.Option(metavar="FRACTION", help="How far off a set or amount might be.")] = 0.25,
    *,
    sampling: Sampling,
    output: Output,
) -> None:
    """Rank an expert's statements by what is at stake in each."""
    result = terminal.study(effage.sensitivity, effage.load(file), model, spread=spread, **asdict(sampling))
    terminal.present(result, output)


@subcommand("compare")
def compare(
    file: File,
    model: Model = None,
    policy: Annotated[
        list[str] | None,
        typer.Option(metavar="CHANGES", help="Such as 'Worn=replace' or 'Fair=repair;replace_after=3'. Repeatable."),
    ] = None,
    *,
    sampling: Sampling,
    output: Output,
) -> None:
    """Rank a component's policies, each at its best interval.

    Without --policy, the usual alternatives to the present one are tried.
    """
    policies = [_changes(text) for text in policy or ()]
    result = terminal.study(effage.compare, effage.load(file), model, policies=policies, **asdict(sampling))
    terminal.present(result, output)


def _changes(policy: str) -> dict[str, str | int]:
    changes: dict[str, str | int] = {}
    for change in filter(str.strip, policy.split(";")):
        key, _, value = map(str.strip, change.rpartition("="))
        if not key:
            raise effage.InputError(f"--policy {change}: expected STATE=ACTION or replace_after=NUMBER")
        changes[key] = int(value) if value.isdecimal() and len(value) < 20 else value
    return changes


@subcommand("methods")
def methods(
    file: File,
    model: Model = None,
    step: Annotated[float | None, typer.Option(metavar="TIME", help="The step of time-step.")] = None,
    *,
    sampling: Sampling,
    output: Output,
) -> None:
    """Compare a net's three methods for accuracy and time."""
    terminal.present(terminal.study(effage.methods, effage.load(file), model, step=step, **asdict(sampling)), output)


@subcommand("rank")
def rank(file: File, model: Model = None, *, machines: Machines, output: Output) -> None:
    """Rank the contributors to a model's first failure.

    It takes a system, or a multi-state model that names some contributors.
    """
    terminal.present(terminal.study(effage.rank, effage.load(file), model, **asdict(machines)), output)


@subcommand("optimize")
def optimize(
    file: File,
    model: Model = None,
    objective: Annotated[
        str | None, typer.Option(metavar="NAME", help="Minimise cost, unavailability or cost_rate.")
    ] = None,
    keep: Annotated[list[str] | None, typer.Option(metavar="PART", help=_KEEP)] = None,
    *,
    caps: Caps,
    sampling: Sampling,
    output: ProjectOutput,
) -> None:
    """Search a component's schedule, or a system's times and age limits.

    --keep and the caps are for a component.
    """
    from effage.studies.context import with_settings

    project = with_settings(effage.load(file), model, **asdict(caps))
    result = terminal.study(effage.optimize, project, model, objective=objective, keep=keep or (), **asdict(sampling))
    aim = objective if result.kind == "component" else None  # or its run would recommend for another objective
    for path in output.projects():  # first, so that a misspelt table does not lose the search
        terminal.save(effage.apply_policy(with_settings(project, model, objective=aim), result), path)
    terminal.present(result, output)
