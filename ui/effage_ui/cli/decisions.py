"""The verbs that ask how far an answer holds."""

from pathlib import Path
from typing import Annotated

import typer

from effage_ui.cli.options import (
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


@app.command("sensitivity")
def sensitivity(
    file: File,
    model: Model = None,
    spread: Annotated[float, typer.Option(help="How far off each set and amount might be, as a fraction.")] = 0.25,
    trials: Trials = None,
    seed: Seed = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    out: Out = None,
    plot: Plot = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Rank the expert's statements by what is at stake in each."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project = terminal.load(file, out)
        result = terminal.study(
            effage.sensitivity,
            project,
            model,
            spread=spread,
            trials=trials,
            seed=seed,
            threads=threads,
            scheduler=scheduler,
        )
        terminal.present(result, ["influence"], as_json=as_json, out=out, plot=plot, table=table)


@app.command("compare")
def compare(
    file: File,
    model: Model = None,
    policy: Annotated[
        list[str] | None,
        typer.Option(metavar="CHANGES", help="Such as 'Worn=replace' or 'Fair=repair;replace_after=3'. Repeatable."),
    ] = None,
    trials: Trials = None,
    seed: Seed = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    out: Out = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Rank action policies, each at its best interval."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project = terminal.load(file, out)
        pairs = [[part.rpartition("=") for part in text.split(";")] for text in policy or ()]
        policies = [{key.strip(): int(x) if x.strip().isdecimal() else x.strip() for key, _, x in one} for one in pairs]
        result = terminal.study(
            effage.compare,
            project,
            model,
            policies=policies,
            trials=trials,
            seed=seed,
            threads=threads,
            scheduler=scheduler,
        )
        terminal.present(result, ["policies"], as_json=as_json, out=out, table=table)


@app.command("methods")
def methods(
    file: File,
    model: Model = None,
    step: Annotated[float | None, typer.Option(help="The step of time-step.")] = None,
    trials: Trials = None,
    seed: Seed = None,
    threads: Threads = None,
    out: Out = None,
    subject: Subject = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Compare a net's three methods for accuracy and time."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project = terminal.load(file, out)
        result = terminal.study(effage.methods, project, model, step=step, trials=trials, seed=seed, threads=threads)
        terminal.present(result, ["methods"], as_json=as_json, out=out, table=table, subject=subject)


@app.command("rank")
def rank(
    file: File,
    model: Model = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    out: Out = None,
    plot: Plot = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Rank the contributors to a model's first failure."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        result = terminal.study(effage.rank, terminal.load(file, out), model, threads=threads, scheduler=scheduler)
        terminal.present(result, ["ranking"], as_json=as_json, out=out, plot=plot, table=table)


@app.command("optimize")
def optimize(
    file: File,
    model: Model = None,
    objective: Annotated[
        str | None, typer.Option(metavar="NAME", help="Minimise cost, unavailability or cost_rate.")
    ] = None,
    trials: Trials = None,
    seed: Seed = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    out: Annotated[
        list[Path] | None, typer.Option(help="NEW.effage for the tuned project, or a plot or table. Repeatable.")
    ] = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Tune the times and age limits of a system's policies."""
    import effage
    from effage.project.file import SUFFIX
    from effage_ui.cli import terminal

    projects = [path for path in out or () if path.suffix.lower() == SUFFIX]
    exports = [path for path in out or () if path not in projects]
    with terminal.reporting_errors(file):
        project = terminal.load(file, exports)
        result = terminal.study(
            effage.optimize,
            project,
            model,
            objective=objective,
            trials=trials,
            seed=seed,
            threads=threads,
            scheduler=scheduler,
        )
        terminal.present(result, ["settings", "candidates"], as_json=as_json, out=exports, table=table)
        for path in projects:
            effage.save(effage.apply_policy(project, result), path)
            terminal.say(f"Wrote {path}")


@app.command("factors")
def factors(
    file: File, out: Out = None, subject: Subject = None, table: TableName = None, as_json: Json = False
) -> None:
    """Show each factor's distribution, and what it depends on."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        result = terminal.study(effage.preview_factors, terminal.load(file, out))
        terminal.present(result, ["factors"], as_json=as_json, out=out, table=table, subject=subject)
