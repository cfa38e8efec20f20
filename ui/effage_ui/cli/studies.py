"""The verbs that ask a question of a model."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated

import typer

from effage_ui import reports
from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import effage, errors, terminal
from effage_ui.cli.options import Caps, Expert, File, Json, Model, Objective, Output, Sampling, Seed

_METHOD = "For a net simulate, time-step or space-step; for a multi-state model solve; for a system finite-volume."
_EXTRAS = ("sensitivity", "compare", "methods", "rank", "optimize", "plan")


@dataclass(frozen=True)
class _Decision(Caps):
    """The keys of a component's study that say what is best."""

    objective: Objective = None
    refine: Annotated[bool | None, typer.Option(help="Look between the intervals for a better one.")] = None
    precision: Annotated[float | None, typer.Option(metavar="FRACTION", help="Run until the margin is this.")] = None
    alpha: Annotated[float | None, typer.Option(metavar="LEVEL", help="Add the width of the words at this cut.")] = None


@subcommand("run")
def run(
    file: File,
    model: Model = None,
    method: Annotated[str | None, typer.Option(metavar="NAME", help=_METHOD)] = None,
    step: Annotated[float | None, typer.Option(metavar="TIME", help="The step, for methods that take one.")] = None,
    *,
    sampling: Sampling,
    decision: _Decision,
    save: Annotated[bool, typer.Option("--save", help="Keep the result, and these settings, in FILE.")] = False,
    pin: Annotated[str | None, typer.Option(metavar="NAME", help="Keep the result in FILE under a name.")] = None,
    overlay: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Plot a pinned run too. Repeatable.")
    ] = None,
    output: Output,
) -> None:
    """Run a model's study, such as the sweep of intervals.

    The options from --max-unavailability to --alpha are for a component. FILE changes only with --save or --pin.
    """
    from effage.base.files import check_writable
    from effage.base.problems import unknown
    from effage.entry_points.runs import with_method
    from effage.studies.context import with_settings

    def as_asked(project: effage.Project) -> effage.Project:
        project = with_method(project, model, method, step)
        return with_settings(project, model, trials=sampling.trials, seed=sampling.seed, **asdict(decision))

    stored = effage.load(file)
    overlays = {}
    for name in overlay or ():
        if name not in stored.pinned:
            raise effage.InputError(unknown("pinned run", name, stored.pinned))
        overlays[name] = stored.pinned[name]
    if save or pin:
        check_writable(file)
    result = terminal.study(effage.run, as_asked(stored), model, threads=sampling.threads, scheduler=sampling.scheduler)
    if save or pin:
        kept = effage.load(file)  # it may have been edited during a long run
        if save:
            kept = as_asked(kept).with_result(result)
        terminal.save(kept.with_pinned(pin, result) if pin else kept, file)
    terminal.present(result, output, overlays)


@subcommand("explain")
def explain(
    file: File,
    more: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="NAME=VALUE")] = None,
    model: Model = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A value or level, or repairs. The rest are nominal."),
    ] = None,
    along: Annotated[
        list[str] | None, typer.Option(metavar="FACTOR", help="Plot the times along a factor; twice for a map.")
    ] = None,
    expert: Expert = None,
    *,
    output: Output,
) -> None:
    """Show which rules fire, and the times and outcomes they give."""
    from effage.base.units import parse_number

    project = effage.load(file)
    values: dict[str, float | str] = {}
    for setting in [*(settings or ()), *(more or ())]:
        name, _, value = map(str.strip, setting.rpartition("="))
        for factor in project.factors:  # a level may hold an equals sign too
            if setting.startswith(f"{factor}="):
                name = factor
                value = setting.removeprefix(f"{factor}=").strip()
        if not name:
            raise effage.InputError(f"--set {setting}: expected NAME=VALUE")
        try:
            values[name] = value if name in project.factors and project.factors[name].levels else parse_number(value)
        except effage.InputError as error:
            raise effage.InputError(f"--set {setting}: {error}") from None
    if not along and (output.out or output.table == "response"):
        along = [name for name, factor in project.factors.items() if factor.scale.sets][:1]
    result = terminal.study(effage.explain, project, model, values=values, along=along or (), expert=expert)
    if not (result.tables["ageing"] or result.tables["outcomes"]):
        errors.say("The model has no rules to explain.")
    terminal.present(result, output)


@subcommand("history")
def history(
    file: File,
    model: Model = None,
    interval: Annotated[str, typer.Option(metavar="TIME", help="Between inspections, such as '5 months'.")] = "never",
    number: Annotated[int, typer.Option(metavar="N", help="Which history, from 1.")] = 1,
    expert: Expert = None,
    seed: Seed = None,
    *,
    output: Output,
) -> None:
    """Follow one history of a component or a net."""
    from effage.base.units import parse_time

    project = effage.load(file)
    every = None if interval.lower() == "never" else parse_time(interval, project.time_unit)
    result = terminal.study(effage.history, project, model, interval=every, number=number, expert=expert, seed=seed)
    terminal.present(result, output)


@subcommand("factors")
def factors(file: File, *, output: Output) -> None:
    """Show each factor's distribution, and what it depends on."""
    project = effage.load(file)
    if not project.factors:
        errors.say("The project has no factors.")
    terminal.present(terminal.study(effage.preview_factors, project), output)


@subcommand("report")
def report(
    file: File,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A .pdf or .html file.")],
    model: Model = None,
    studies: Annotated[
        list[str] | None, typer.Option("--with", metavar="VERB", help=f"Add {', '.join(_EXTRAS)}. Repeatable.")
    ] = None,
    *,
    sampling: Sampling,
    as_json: Json = False,
) -> None:
    """Write a model and its results as PDF or HTML.

    A saved run is used if it is up to date.
    """
    from effage.base.problems import unknown
    from effage.formats.files import check_target
    from effage.studies.context import with_settings

    project = with_settings(effage.load(file), model, trials=sampling.trials, seed=sampling.seed)
    check_target(out, reports.FORMATS)
    extras: list[Callable[..., effage.Result]] = []
    for name in dict.fromkeys(studies or ()):
        if name not in _EXTRAS:
            raise effage.InputError(unknown("study", name, _EXTRAS))
        extras.append(getattr(effage, name))

    def write(control: effage.Control) -> None:
        results = [extra(project, model, threads=sampling.threads, control=control) for extra in extras]
        reports.write_report(project, out, model, extras=results, threads=sampling.threads, control=control)

    terminal.study(write, scheduler=sampling.scheduler)
    terminal.report_written(out, as_json=as_json)
