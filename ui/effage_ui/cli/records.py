"""The commands that take records: learning from them, and planning visits."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from effage_ui.cli.answers import pairs
from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import effage, errors, terminal
from effage_ui.cli.options import Decimal, Encoding, File, Machines, Model, ProjectOutput, TableLayout

_RECORDS = "Lives, or inspections and work by age or by date. By default FILE's own."
_ASSETS = "Records, or a register with an age or an installation date. By default FILE's own."
_THRESHOLDS = "The readings at which the second state and each later one begins, such as '70;60'."
_WORDS = "What one of the records' words for an event or a state means, such as kaputt=failed. Repeatable."
_LEAVE_OUT = "Warn of assets whose records the model cannot give, and learn from the others."


@dataclass(frozen=True)
class RecordChoices:
    """What a table of records cannot say itself."""

    encoding: Encoding = None
    decimal: Decimal = None
    since: Annotated[str | None, typer.Option(metavar="DATE", help="When the records began.")] = None
    until: Annotated[str | None, typer.Option(metavar="DATE", help="Up to when they are complete.")] = None
    day_first: Annotated[bool | None, typer.Option("--day-first/--month-first", help="In dates such as 3/4/2020.")] = (
        None
    )
    thresholds: Annotated[str | None, typer.Option(metavar="READINGS", help=_THRESHOLDS)] = None
    words: Annotated[list[str] | None, typer.Option(metavar="WORD=MEANING", help=_WORDS)] = None
    leave_out_impossible: Annotated[bool, typer.Option("--leave-out-impossible", help=_LEAVE_OUT)] = False

    def keywords(self) -> dict[str, Any]:
        from effage.formats.tables.record_words import parse_thresholds

        words = dict(pairs("--words", self.words, "WORD=MEANING"))
        return {**vars(self), "thresholds": parse_thresholds(self.thresholds or ""), "words": words or None}


@subcommand("learn")
def learn(
    file: File,
    records: Annotated[Path | None, typer.Argument(metavar="[RECORDS]", help=_RECORDS, readable=False)] = None,
    model: Model = None,
    prior: Annotated[str, typer.Option(metavar="NAME", help="expert, or none for maximum likelihood.")] = "expert",
    weigh_experts: Annotated[
        bool, typer.Option("--weigh-experts", help="In --out, by how well each predicted.")
    ] = False,
    threads: Annotated[int | None, typer.Option(metavar="N", help="By default all cores.")] = None,
    *,
    choices: RecordChoices,
    layout: TableLayout,
    output: ProjectOutput,
) -> None:
    """Check a component against its records, and learn from them.

    --out NEW.effage writes a project that keeps the records and uses what was learnt.
    """
    project = _with_records(effage.load(file), records, model, choices, layout)
    result = terminal.study(effage.learn, project, model, prior=prior, threads=threads)
    for path in output.projects():  # first, so that a misspelt table does not lose the work
        terminal.save(effage.apply_learning(project, result, weights=weigh_experts), path)
    terminal.present(result, output)


@subcommand("plan")
def plan(
    file: File,
    records: Annotated[Path | None, typer.Argument(metavar="[RECORDS]", help=_ASSETS, readable=False)] = None,
    model: Model = None,
    on: Annotated[str | None, typer.Option(metavar="DATE", help="The day of the plan; by default today.")] = None,
    horizon: Annotated[str | None, typer.Option(metavar="TIME", help="Until the next plan; by default a year.")] = None,
    visits: Annotated[int | None, typer.Option(metavar="N", help="The most that can be made.")] = None,
    budget: Annotated[float | None, typer.Option(metavar="COST", help="For the visits and their work.")] = None,
    asset: Annotated[str | None, typer.Option(metavar="ID", help="Only this one, with its timeline.")] = None,
    found: Annotated[str | None, typer.Option(metavar="STATE", help="Add this finding of --asset, on the day.")] = None,
    work: Annotated[
        str, typer.Option(metavar="ACTION", help="What followed --found: none, repair or replace.")
    ] = "none",
    *,
    choices: RecordChoices,
    layout: TableLayout,
    machines: Machines,
    output: ProjectOutput,
) -> None:
    """Say which assets to visit, and what the years ahead bring.

    --table work_list --out LIST.xlsx writes the work list, and --out NEW.effage a project that keeps the assets.
    """
    if choices.since or choices.until or choices.leave_out_impossible:
        raise effage.InputError("--since, --until and --leave-out-impossible are for learn; a plan takes --on")
    project = _with_records(effage.load(file), records, model, choices, layout, for_planning=True)
    if found is not None:
        if asset is None:
            raise effage.InputError("--found needs --asset")
        project = effage.with_finding(project, asset, found, model, on=on, work=work)
    limits: dict[str, Any] = {"on": on, "horizon": horizon, "visits": visits, "budget": budget, "asset": asset}
    result = terminal.study(effage.plan, project, model, **limits, **asdict(machines))
    for path in output.projects():
        terminal.save(project, path)
    terminal.present(result, output)


def _with_records(
    project: "effage.Project",
    records: Path | None,
    model: str | None,
    choices: RecordChoices,
    layout: TableLayout,
    *,
    for_planning: bool = False,
) -> "effage.Project":
    """The result repeats most of the notes."""
    reading = layout.keywords() | choices.keywords()
    if records is None:
        if any(reading.values()) or choices.day_first is not None:
            raise effage.InputError("the choices of how to read records need RECORDS")
        return project
    project, notes = effage.with_records(project, records, model, for_planning=for_planning, **reading)
    repeated = (project.plan_records if for_planning else project.records)[project.model_name(model)].notes
    for note in (note for note in notes if note not in repeated):
        errors.say(f"Note: {note}")
    return project
