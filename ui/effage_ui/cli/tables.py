"""The verbs that take spreadsheets."""

from pathlib import Path
from typing import Annotated

import typer

from effage_ui.cli.options import File, Json, Model, Out, Plot, Scheduler, Seed, TableName, Threads, Trials, app

Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Of a CSV file, such as cp1250.")]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="',' or '.', if a number could be read both ways.")]


@app.command("fleet")
def fleet(
    file: File,
    register: Annotated[Path, typer.Argument(help="CSV or xlsx, with one asset a row.", readable=False)],
    model: Model = None,
    objective: Annotated[str | None, typer.Option(metavar="NAME", help="Minimise unavailability or cost.")] = None,
    trials: Trials = None,
    seed: Seed = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: Out = None,
    plot: Plot = None,
    table: TableName = None,
    as_json: Json = False,
) -> None:
    """Find the best interval for each asset in a register."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project, reading = terminal.load(file, out), {"encoding": encoding, "decimal": decimal}
        study = {"objective": objective, "trials": trials, "seed": seed, "threads": threads}
        result = terminal.study(effage.fleet, project, register, model, scheduler=scheduler, **study, **reading)
        terminal.present(result, ["assets"], as_json=as_json, out=out, plot=plot, table=table)


@app.command("duty")
def duty(
    file: File,
    log: Annotated[Path, typer.Argument(help="CSV or xlsx, with one measurement a row.", readable=False)],
    factor: Annotated[str, typer.Option(metavar="NAME", help="The factor that was measured.")],
    column: Annotated[str | None, typer.Option(metavar="NAME", help="If it is not named after the factor.")] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="Write here, and leave FILE alone.")] = None,
    as_json: Json = False,
) -> None:
    """Take a factor's law from a log of measurements."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project, notes = effage.with_duty(
            effage.load(file), factor, log, column=column, encoding=encoding, decimal=decimal
        )
        effage.save(project, out or file)
        terminal.report_written(out or file, notes, as_json=as_json)


@app.command("sheet")
def sheet(
    file: File,
    path: Annotated[str, typer.Argument(help="Such as models.breaker.states.Worn.ageing, or models.NAME.parts.")],
    read: Annotated[Path | None, typer.Option(metavar="TABLE", help="Put this CSV or xlsx table into FILE.")] = None,
    write: Annotated[Path | None, typer.Option(metavar="TABLE", help="Write the table as CSV or xlsx.")] = None,
    as_json: Json = False,
) -> None:
    """Move a rule table or a parts table to or from a spreadsheet."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        project = effage.load(file)
        if read and not write:
            project, notes = effage.import_sheet(project, path, read)
            effage.save(project, file)
            terminal.report_written(file, notes, as_json=as_json)
        elif write and not read:
            effage.export_sheet(project, path, write)
            terminal.report_written(write, as_json=as_json)
        else:
            raise effage.InputError("give either --read or --write")
