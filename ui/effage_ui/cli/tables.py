"""The verbs that take spreadsheets."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import effage, terminal
from effage_ui.cli.options import Decimal, Encoding, File, Json, Model, Objective, Output, Sampling, TableLayout


@subcommand("fleet")
def fleet(
    file: File,
    register: Annotated[
        Path | None,
        typer.Argument(metavar="[REGISTER]", help="A table, an asset a row. By default FILE's own.", readable=False),
    ] = None,
    model: Model = None,
    objective: Objective = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    keep: Annotated[bool, typer.Option("--keep", help="Save the register in FILE.")] = False,
    *,
    layout: TableLayout,
    sampling: Sampling,
    output: Output,
) -> None:
    """Find the best interval for each asset in a register.

    One column identifies the asset, and a column named after a factor fixes that factor.
    """
    from effage.formats.tables.register import with_register
    from effage.studies.fleet_intervals.journal import keeping_journals

    project = effage.load(file)
    reading: dict[str, Any] = {"encoding": encoding, "decimal": decimal, **layout.keywords()}
    if keep:
        if register is None:
            raise effage.InputError("--keep needs a REGISTER")
        project, _ = with_register(project, register, **reading)  # the result repeats the notes
        effage.save(project, file)
        register = None
        reading = {}
    options = {"objective": objective, **reading, **asdict(sampling)}
    with keeping_journals():
        terminal.present(terminal.study(effage.fleet, project, register, model, **options), output)


@subcommand("duty")
def duty(
    file: File,
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A table, a measurement a row.", readable=False)],
    factor: Annotated[str, typer.Option(metavar="NAME", help="The factor that was measured.")],
    column: Annotated[str | None, typer.Option(metavar="NAME", help="If it is not named after the factor.")] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="Write here, and leave FILE alone.")] = None,
    as_json: Json = False,
    *,
    layout: TableLayout,
) -> None:
    """Take a factor's law from a log of measurements."""
    project, notes = effage.with_duty(
        effage.load(file), factor, log, column=column, encoding=encoding, decimal=decimal, **layout.keywords()
    )
    effage.save(project, out or file)
    terminal.report_written(out or file, notes, as_json=as_json)


@subcommand("sheet")
def sheet(
    file: File,
    path: Annotated[
        str, typer.Argument(metavar="PLACE", help="Such as models.breaker.states.Worn.ageing, or models.NAME.parts.")
    ],
    read: Annotated[Path | None, typer.Option(metavar="TABLE", help="Put this CSV file or workbook into FILE.")] = None,
    write: Annotated[Path | None, typer.Option(metavar="TABLE", help="Write the table as CSV or xlsx.")] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    as_json: Json = False,
    *,
    layout: TableLayout,
) -> None:
    """Move rules or parts to or from a spreadsheet."""
    project = effage.load(file)
    if read and not write:
        project, notes = effage.import_sheet(
            project, path, read, encoding=encoding, decimal=decimal, **layout.keywords()
        )
        effage.save(project, file)
        terminal.report_written(file, notes, as_json=as_json)
    elif write and not read:
        if encoding or decimal:
            raise effage.InputError("--encoding and --decimal are for --read; a CSV file is written as UTF-8")
        if any(layout.keywords().values()):
            raise effage.InputError("--sheet, --header-row, --use and --hidden-rows are for --read")
        effage.export_sheet(project, path, write)
        terminal.report_written(write, as_json=as_json)
    else:
        raise effage.InputError("give either --read or --write")
