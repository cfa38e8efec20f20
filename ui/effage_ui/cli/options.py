"""The command, and the arguments that its verbs share."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

File = Annotated[Path, typer.Argument(metavar="FILE", help="A project file.", readable=False)]
Model = Annotated[str | None, typer.Option(metavar="NAME", help="The model, if the file holds several.")]
Expert = Annotated[str | None, typer.Option(metavar="NAME", help="Whose rules, if not the first expert's.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, for scripts.")]
Seed = Annotated[int | None, typer.Option(help="Override the study's seed.")]
Trials = Annotated[int | None, typer.Option(help="Override the number of histories.")]
Threads = Annotated[int | None, typer.Option(help="By default, all cores. Results do not depend on it.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Send the batches to a Dask scheduler.")]
Out = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="PATH", help="Write a .png, .svg, .pdf, .csv or .xlsx file, or all into a folder. Repeatable."
    ),
]
Plot = Annotated[str | None, typer.Option(metavar="NAME", help="The plot that --out writes.")]
Subject = Annotated[str | None, typer.Option(metavar="NAME", help="The state, observer or variable that it shows.")]
TableName = Annotated[str | None, typer.Option("--table", metavar="NAME", help="The table to print and to write.")]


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

    `effage` alone opens the window, and `effage FILE` opens a project in it.
    """
