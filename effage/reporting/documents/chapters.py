"""What a report says, in order: the decision, the assumptions, the model, and appendices. Every kind gets the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain

from effage.base.results import Result
from effage.base.spec import changed
from effage.base.units import format_number, format_time
from effage.component.model import Component
from effage.project.checks import check
from effage.project.kinds import KINDS
from effage.project.model import Project
from effage.project.place_names import describe_in_view
from effage.reporting.diagrams.graph import Diagram
from effage.reporting.documents.blocks import PAGE_WIDTH, Block, Bullets, Contents, Heading, Paragraph, Picture
from effage.reporting.documents.component import describe_actions
from effage.reporting.documents.kinds import MODEL_SECTIONS, diagram_of
from effage.reporting.documents.line_breaks import unbroken
from effage.reporting.documents.long_tables import abridged
from effage.reporting.documents.plan import plan_pages
from effage.reporting.documents.shared_sections import describe_factors
from effage.reporting.plots.catalogue import decisive_first, draw, plots, subjects
from effage.reporting.plots.options import PlotOptions
from effage.reporting.plots.time_curves import ALL
from effage.reporting.tables.main_tables import main_tables
from effage.reporting.tables.table import Table

_STUDIES = {
    "sensitivity": "What to ask next",
    "compare": "Other policies",
    "methods": "The methods compared",
    "rank": "What matters most",
    "optimize": "The best policy",
    "fleet": "The fleet",
    "plan": "The plan",
    "learn": "What the records say",
}
_OPTIONS = PlotOptions(size=(PAGE_WIDTH, 2.95), tallest=4.9)
"""Three plots fill a page."""
_ON_ITS_OWN = (PAGE_WIDTH, 3.6)
_TALLEST_DIAGRAM = 8
_LEGIBLE = 0.3
"""Of a diagram's full size."""
_LETTERS = 115
"""Across a page, in a table."""
_MOST_SUBJECTS = 6
_ON_PAGE_ONE = 4
"""Sentences of the summary."""


def comparable(project: Project, result: Result) -> dict[str, Result]:
    """The pinned runs that can share a plot with `result`."""
    return {name: other for name, other in project.pinned.items() if other.kind == result.kind}


def chapters(project: Project, result: Result, extras: Sequence[Result]) -> Iterator[Block]:
    pictures = _pictures(project, result)
    doubts = _doubts(project, result)
    yield _facts(project, result)
    yield from _decision(project, result, doubts)
    if deciding := next(pictures, None):
        yield deciding
    yield Contents()
    yield from _assumptions(project, result, doubts)
    yield Heading("The model", 2)
    yield from _model(project, result.model, outermost=True)
    for inner in project.nesting.closure(result.model)[1:]:
        yield Heading(f"The inner model {inner}", 2)
        yield from _model(project, inner, outermost=False)
    appendices = [
        ("The results in full", chain(_findings(result), pictures)),
        *((_STUDIES.get(one.study, one.study.capitalize()), _extra(project, one)) for one in extras),
        ("Reproducing these results", _record(result)),
    ]
    for number, (title, blocks) in enumerate(appendices):
        yield Heading(f"Appendix {chr(ord('A') + number)}. {title}", 2, starts_page=title == _STUDIES["plan"])
        yield from blocks


def _facts(project: Project, result: Result) -> Paragraph:
    interview = project.interview
    facts = {
        KINDS[result.kind].title: getattr(project.models[result.model], "subject", "") or result.model,
        "Mission": format_time(project.models[result.model].study.mission_time, project.time_unit),
        "Experts" if project.experts else "Expert": ", ".join(one.name for one in project.experts) or interview.expert,
        "Interviewer": interview.interviewer,
        "Interviewed on": interview.date,
        "Report made on": date.today().isoformat(),
    }
    return Paragraph(" · ".join(f"{key}: {value}" for key, value in facts.items() if value), "faint")


def _doubts(project: Project, result: Result) -> list[str]:
    problems = {str(one): describe_in_view(project, one) for one in check(project, result.model)}
    return [*problems.values(), *(one for one in result.warnings if one not in problems)]


def _decision(project: Project, result: Result, doubts: Sequence[str]) -> Iterator[Block]:
    """Only a component's run chooses something. The other kinds answer a question."""
    decides = result.kind == "component"
    lines = [unbroken(line) for line in result.summary[:_ON_PAGE_ONE]]
    yield Heading("The decision" if decides else "The main findings", 2)
    yield from (Paragraph(line, "decision") for line in lines[:1])
    if decides:
        yield from map(Paragraph, lines[1:2])
        if result.recommendation.interval is not None:
            yield from map(Paragraph, describe_actions(project.of_kind(Component, result.model), project.time_unit))
        if lines[2:]:
            yield Heading("Reasons for care")
    if rest := lines[2 if decides else 1 :]:
        yield Bullets(rest)
    if doubts:
        count = "1 open point is" if len(doubts) == 1 else f"{len(doubts)} open points are"
        yield Paragraph(f"{count} listed after the assumptions.", "warning")


def _assumptions(project: Project, result: Result, doubts: list[str]) -> Iterator[Block]:
    yield Heading("Assumptions", 2)
    for name in project.nesting.closure(result.model):
        if name != result.model:
            yield Heading(f"In the inner model {name}")
        yield Bullets(list(MODEL_SECTIONS[project.models[name].kind].assumptions(project, name)))
    if doubts:
        yield Heading("Open points")
        yield Bullets(doubts)
    if notes := [Paragraph(line) for line in project.notes.splitlines() if line.strip()]:
        yield Heading("Notes")
        yield from notes


def _findings(result: Result) -> Iterator[Block]:
    if lesser := [*result.summary[_ON_PAGE_ONE:], *result.details]:
        yield Bullets([unbroken(line) for line in lesser])
    yield from _tables(result, headed=True)


def _pictures(project: Project, result: Result) -> Iterator[Block]:
    """The plot that decides comes first."""
    options = replace(_OPTIONS, overlays=comparable(project, result))
    size = _ON_ITS_OWN
    for plot, title in decisive_first(result).items():
        shown = _subjects_shown(result, plot, options)
        for subject in shown[:_MOST_SUBJECTS] or [""]:
            yield Picture.of(draw(result, plot, replace(options, subject=subject or None, size=size)), title)
            size = options.size
        if len(shown) > _MOST_SUBJECTS:
            yield Paragraph(f"These are the first {_MOST_SUBJECTS} of {len(shown)} such plots.", "faint")


def _subjects_shown(result: Result, plot: str, options: PlotOptions) -> list[str]:
    """Curves that can share an axis do, unless other runs are to be drawn beside each."""
    known = subjects(result, plot)
    if plot == "states":
        return known[:2]  # all together, on both kinds of axis
    if known[:1] == [ALL] and not options.overlays:
        return [ALL]
    return [subject for subject in known if subject != ALL]


def _summary(result: Result) -> Iterator[Block]:
    if result.summary:
        yield Paragraph(unbroken(result.summary[0]), "lead")
    if rest := [*result.summary[1:], *result.details]:
        yield Bullets([unbroken(line) for line in rest])


def _tables(result: Result, *, headed: bool) -> Iterator[Block]:
    order = ""
    assets = list(result.tables.get("assets", ()))
    if gain := next((key for key in ("cost_saved", "unavailability_saved") if assets and key in assets[0]), None):
        ranked = sorted(assets, key=lambda row: -(row[gain] or 0))
        result = changed(result, tables={**result.tables, "assets": ranked})
        order = ", by what they gain"
    for shown in main_tables(result, _LETTERS):
        if headed and shown.title:
            yield Heading(shown.title)
        yield from abridged(shown, order=order, spread=result.study not in ("sensitivity", "plan"))


def _extra(project: Project, result: Result) -> Iterator[Block]:
    if not project.is_current(result):
        yield Paragraph("This study was made with other inputs or settings than the rest of the report.", "warning")
    yield from _summary(result)
    if result.trials:
        yield Paragraph(f"From {format_number(result.trials, 10)} histories, with seed {result.seed}.", "faint")
    yield from (Paragraph(f"Warning: {line}", "warning") for line in result.warnings)
    if result.study == "plan" and "timeline" not in result.tables:
        yield from plan_pages(result)
        return
    if main := next(iter(plots(result).items()), None):
        yield Picture.of(draw(result, main[0], replace(_OPTIONS, titled=False)), main[1])
    yield from _tables(result, headed=False)


def _model(project: Project, name: str, *, outermost: bool) -> Iterator[Block]:
    sections = MODEL_SECTIONS[project.models[name].kind]
    if diagram := diagram_of(project.models[name]):
        yield _diagram(diagram, name)
    if outermost:  # the models share them
        yield from describe_factors(project)
    yield from sections.describe(project, name)


def _diagram(diagram: Diagram, name: str) -> Block:
    from effage.reporting.diagrams.drawing import draw_diagram, scale_to_fit

    if scale_to_fit(diagram, PAGE_WIDTH, _TALLEST_DIAGRAM) < _LEGIBLE:
        return Paragraph("The diagram is too large to read on a page. Export the model to see it.", "faint")
    return Picture.of(draw_diagram(diagram, PAGE_WIDTH, _TALLEST_DIAGRAM), f"The diagram of {name}")


def _record(result: Result) -> Iterator[Block]:
    record = {"Model": result.model, "effage version": result.version, "Method": result.method}
    if result.trials:
        yield Paragraph("A margin (±) is at 95%. It covers the simulation's noise, not doubt about the inputs.")
        record |= {"Seed": str(result.seed), "Histories": format_number(result.trials, 10)}
    yield Table("", [*record, "Fingerprint of the inputs"], [[*record.values(), result.fingerprint]])
