"""The verbs that ask a question of a model."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from effage_ui.cli.options import (
    Expert,
    File,
    Json,
    Model,
    Out,
    Plot,
    Scheduler,
    Seed,
    Subject,
    TableName,
    Threads,
    Trials,
    app,
)


@app.command("run")
def run(
    file: File,
    model: Model = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="How to solve the model; by default its own, or simulate.")
    ] = None,
    step: Annotated[float | None, typer.Option(help="The step, for methods that take one.")] = None,
    trials: Trials = None,
    seed: Seed = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    objective: Annotated[str | None, typer.Option(metavar="NAME", help="Minimise unavailability or cost.")] = None,
    max_unavailability: Annotated[float | None, typer.Option(help="A cap, as a fraction.")] = None,
    max_failures: Annotated[float | None, typer.Option(help="A cap on the failures in a mission.")] = None,
    refine: Annotated[bool | None, typer.Option(help="Look between the intervals for a better one.")] = None,
    precision: Annotated[float | None, typer.Option(help="Run until the 95% margin is this fraction.")] = None,
    alpha: Annotated[float | None, typer.Option(help="Add the envelope over this alpha-cut of the words.")] = None,
    out: Out = None,
    plot: Plot = None,
    subject: Subject = None,
    table: TableName = None,
    overlay: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Draw a pinned run too. Repeatable.")
    ] = None,
    save: Annotated[bool, typer.Option("--save", help="Keep the result, and these settings, in FILE.")] = False,
    pin: Annotated[str | None, typer.Option(metavar="NAME", help="Keep the result in FILE under a name.")] = None,
    as_json: Json = False,
) -> None:
    """Run a model's study."""
    import effage
    from effage.base.problems import unknown
    from effage.studies.setting import with_settings
    from effage.studies.verbs import with_method
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        stored = terminal.load(file, out)
        for name in (name for name in overlay or () if name not in stored.pinned):
            raise effage.InputError(unknown("pinned run", name, stored.pinned))
        settings = {"trials": trials, "seed": seed, "objective": objective, "refine": refine, "precision": precision}
        settings |= {"alpha": alpha, "max_unavailability": max_unavailability, "max_failures": max_failures}
        project = with_settings(with_method(stored, model, method, step), model, **settings)
        result = terminal.study(effage.run, project, model, threads=threads, scheduler=scheduler)
        if save or pin:
            kept = effage.load(file)  # it may have been edited during a long run
            kept = (
                with_settings(with_method(kept, model, method, step), model, **settings).with_result(result)
                if save
                else kept
            )
            effage.save(kept.with_pinned(pin, result) if pin else kept, file)
        overlays = {name: stored.pinned[name] for name in overlay or ()}
        terminal.present(
            result,
            ["sweep", "experts", "observers", "states", "totals", "by_part"],
            as_json=as_json,
            out=out,
            plot=plot,
            table=table,
            overlays=overlays,
            subject=subject,
        )


@app.command("explain")
def explain(
    file: File,
    model: Model = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A factor's value, or repairs. The rest are nominal."),
    ] = None,
    more: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    along: Annotated[
        list[str] | None, typer.Option(metavar="FACTOR", help="Follow the response along a factor; twice for a map.")
    ] = None,
    subject: Subject = None,
    expert: Expert = None,
    out: Out = None,
    plot: Plot = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Show which rules fire, and the times and outcomes they give."""
    import effage
    from effage.base.units import parse_number
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project, values = terminal.load(file, out), {}
        for setting in [*(settings or ()), *(more or ())]:
            name, _, value = setting.rpartition("=")
            try:
                values[name.strip()] = parse_number(value if name else "")
            except effage.InputError as error:
                raise effage.InputError(f"--set {setting}: {error if name else 'expected NAME=VALUE'}") from None
        axes = along or ([name for name, factor in project.factors.items() if factor.sets][:1] if out else [])
        result = terminal.study(effage.explain, project, model, values=values, along=axes, expert=expert)
        shown = ["inputs", "rules", "ageing", "outcomes"]
        terminal.present(result, shown, as_json=as_json, out=out, plot=plot, table=table, subject=subject)


@app.command("history")
def history(
    file: File,
    interval: Annotated[
        str, typer.Option(metavar="TIME", help="A component's interval, such as '5 months'.")
    ] = "never",
    model: Model = None,
    number: Annotated[int, typer.Option(help="Which history, from 1.")] = 1,
    expert: Expert = None,
    seed: Seed = None,
    out: Out = None,
    subject: Subject = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Follow one history through the mission."""
    import effage
    from effage.base.units import parse_time
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project = terminal.load(file, out)
        every = None if interval.lower() == "never" else parse_time(interval, project.time_unit)
        result = terminal.study(effage.history, project, model, interval=every, number=number, expert=expert, seed=seed)
        terminal.present(result, ["bands", "events"], as_json=as_json, out=out, table=table, subject=subject)


@app.command("report")
def report(
    file: File,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A .pdf or .html file.")],
    model: Model = None,
    studies: Annotated[
        list[str] | None, typer.Option("--with", metavar="VERB", help="Add that verb's study. Repeatable.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Write the interview and its results as PDF or HTML."""
    import effage
    from effage.base.problems import unknown
    from effage.reporting.export import check_target
    from effage_ui import reports
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project = effage.load(file)
        check_target(out, reports.FORMATS)
        verbs: dict[str, Callable[..., effage.Result]] = {
            "sensitivity": effage.sensitivity,
            "compare": effage.compare,
            "methods": effage.methods,
            "rank": effage.rank,
            "optimize": effage.optimize,
        }
        for name in (name for name in studies or () if name not in verbs):
            raise effage.InputError(unknown("study", name, verbs))

        def compose(control: effage.Control) -> str:
            extras = [verbs[name](project, model, control=control) for name in studies or ()]
            return effage.report_html(project, model, extras=extras, control=control)

        reports.write_document(terminal.watch(compose), out)
        terminal.report_written(out, as_json=as_json)
