"""The arguments, options and groups of options that the verbs share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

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
        from effage.reporting.export import check_export

        for path in self.exports():
            check_export(path)

    def exports(self) -> list[Path]:
        return self.out or []
