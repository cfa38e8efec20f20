"""The verbs that take spreadsheets."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from effage_ui.cli.command import verb
from effage_ui.cli.options import Decimal, Encoding, File, Json, Model, Objective, Output, Sampling


@verb("fleet")
def fleet(
    file: File,
    register: Annotated[Path, typer.Argument(metavar="REGISTER", help="CSV or xlsx, an asset a row.", readable=False)],
    model: Model = None,
    objective: Objective = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    *,
    sampling: Sampling,
    output: Output,
) -> None:
    """Find the best interval for each asset in a register.

    The first column identifies the asset, and a column named after a factor fixes that factor.
    """
    import effage
    from effage_ui.cli import terminal

    options = {"objective": objective, "encoding": encoding, "decimal": decimal, **asdict(sampling)}
    terminal.present(terminal.study(effage.fleet, effage.load(file), register, model, **options), output)


@verb("duty")
def duty(
    file: File,
    log: Annotated[Path, typer.Argument(metavar="LOG", help="CSV or xlsx, a measurement a row.", readable=False)],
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

    project, notes = effage.with_duty(effage.load(file), factor, log, column=column, encoding=encoding, decimal=decimal)
    effage.save(project, out or file)
    terminal.report_written(out or file, notes, as_json=as_json)


@verb("sheet")
def sheet(
    file: File,
    path: Annotated[
        str, typer.Argument(metavar="PLACE", help="Such as models.breaker.states.Worn.ageing, or models.NAME.parts.")
    ],
    read: Annotated[Path | None, typer.Option(metavar="TABLE", help="Put this CSV or xlsx table into FILE.")] = None,
    write: Annotated[Path | None, typer.Option(metavar="TABLE", help="Write the table as CSV or xlsx.")] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    as_json: Json = False,
) -> None:
    """Move rules or parts to or from a spreadsheet."""
    import effage
    from effage_ui.cli import terminal

    project = effage.load(file)
    if read and not write:
        project, notes = effage.import_sheet(project, path, read, encoding=encoding, decimal=decimal)
        effage.save(project, file)
        terminal.report_written(file, notes, as_json=as_json)
    elif write and not read:
        if encoding or decimal:
            raise effage.InputError("--encoding and --decimal are for --read; a CSV file is written as UTF-8")
        effage.export_sheet(project, path, write)
        terminal.report_written(write, as_json=as_json)
    else:
        raise effage.InputError("give either --read or --write")
