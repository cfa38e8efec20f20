"""The arguments, options and groups of options that the verbs share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from effage_ui.cli.command import app as app  # released under this name

File = Annotated[Path, typer.Argument(metavar="FILE", help="A project file.", readable=False)]
Model = Annotated[str | None, typer.Option(metavar="NAME", help="The model, if the file holds several.")]
Expert = Annotated[str | None, typer.Option(metavar="NAME", help="Whose rules, if not the first expert's.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, for scripts.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Override the study's seed.")]
Objective = Annotated[str | None, typer.Option(metavar="NAME", help="Minimise unavailability or cost.")]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="The code page of the text, such as cp1251.")]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="',' or '.', if a number can be read both ways.")]


@dataclass(frozen=True)
class Machines:
    """Where a study runs."""

    threads: Annotated[int | None, typer.Option(metavar="N", help="By default, all cores.")] = None
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask cluster.")] = None


@dataclass(frozen=True)
class Sampling(Machines):
    """Which histories it runs, too."""

    trials: Annotated[int | None, typer.Option(metavar="N", help="Override the number of histories.")] = None
    seed: Seed = None


@dataclass(frozen=True)
class Caps:
    """What a component's recommendation must keep within."""

    max_unavailability: Annotated[float | None, typer.Option(metavar="FRACTION", help="A cap, such as 0.01.")] = None
    max_failures: Annotated[float | None, typer.Option(metavar="N", help="A cap on the failures in a mission.")] = None


_USE = typer.Option(metavar="COLUMN=USE", help="Such as Amps=current, Tag=identifier or 4=ignore. Repeatable.")


@dataclass(frozen=True)
class TableLayout:
    """Where a table stands in its file, and what its columns hold."""

    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")] = None
    header_row: Annotated[int | None, typer.Option(metavar="N", help="The row of the headings.")] = None
    use: Annotated[list[str] | None, _USE] = None
    hidden_rows: Annotated[bool, typer.Option("--hidden-rows", help="Read a sheet's hidden rows too.")] = False

    def keywords(self) -> dict[str, Any]:
        from effage import InputError

        columns = dict[str, str]()
        for said in self.use or ():
            column, _, use = (part.strip() for part in said.rpartition("="))
            if not (column and use) or columns.setdefault(column, use) != use:
                raise InputError(f"--use takes one COLUMN=USE for a column, such as Amps=current; got '{said}'")
        place = {"sheet": self.sheet, "header_row": self.header_row}
        return {**place, "columns": columns or None, "hidden_rows": self.hidden_rows}


_OUT = typer.Option(metavar="PATH", help="Write a .png, .svg, .pdf, .csv or .xlsx, or all into a folder. Repeatable.")


@dataclass(frozen=True)
class Output:
    """What becomes of a result. A path that cannot be written is refused before the study starts."""

    out: Annotated[list[Path] | None, _OUT] = None
    plot: Annotated[str | None, typer.Option(metavar="NAME", help="The plot to write, if not the main one.")] = None
    subject: Annotated[str | None, typer.Option(metavar="NAME", help="The state, observer or factor to plot.")] = None
    table: Annotated[str | None, typer.Option(metavar="NAME", help="The one table to print and to write.")] = None
    as_json: Json = False

    def __post_init__(self) -> None:
        from effage.base.files import is_held
        from effage.reporting.export import check_export
        from effage_ui.cli.errors import say

        for path in self.exports():
            check_export(path)
            for file in sorted(path.glob("*.csv")):  # which of a folder's tables the study replaces is not yet known
                if is_held(file):
                    say(f"warning: another program has {file} open; close it, or it cannot be replaced")

    def exports(self) -> list[Path]:
        return self.out or []


@dataclass(frozen=True)
class ProjectOutput(Output):
    """--out also takes a project."""

    out: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="NEW.effage for the changed project, or a plot or table. Repeatable."),
    ] = None

    def __post_init__(self) -> None:
        from effage.formats.files import check_target

        super().__post_init__()
        for path in self.projects():
            check_target(path, [".effage"])

    def projects(self) -> list[Path]:
        return [path for path in self.out or () if path.suffix.lower() == ".effage"]

    def exports(self) -> list[Path]:
        return [path for path in self.out or () if path not in self.projects()]
