"""A report on one model, as a single HTML file. Every kind gets the same chapters."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from importlib.resources import files

from effage.base.results import Result
from effage.base.units import format_number, format_time, printable
from effage.project.checks import check
from effage.project.kinds import KINDS
from effage.project.model import Project
from effage.project.places import describe_in_view
from effage.reporting.blocks import PAGE_WIDTH, Block, Bullets, Heading, Paragraph, Picture
from effage.reporting.diagram import Diagram
from effage.reporting.digest import main_tables
from effage.reporting.figures import draw, plots, subjects
from effage.reporting.interview_report import describe_factors
from effage.reporting.kinds import PORTRAITS, diagram_of
from effage.reporting.look import Look
from effage.reporting.tables import Table
from effage.reporting.time_charts import ALL
from effage.sampling.control import Control, Progress
from effage.studies.verbs import run

_STUDIES = {
    "sensitivity": "What to ask next",
    "compare": "Other policies",
    "methods": "The methods compared",
    "rank": "What matters most",
    "optimize": "The best policy",
    "fleet": "The fleet",
}
_LOOK = Look(size=(PAGE_WIDTH, 3.25), tallest=4.9)
"""Three plots fill a page."""
_TALLEST_DIAGRAM = 8
_LEGIBLE = 0.3
"""Of a diagram's full size."""
_LETTERS = 100
"""Across a page, in a table."""
_MOST_ROWS = {"sensitivity": 15, "fleet": 200}
_MOST_SUBJECTS = 6


def report_html(
    project: Project,
    model: str | None = None,
    *,
    extras: Iterable[Result] = (),
    threads: int | None = None,
    control: Control | None = None,
) -> str:
    """Who said what, the assumptions, the results and what reproduces them. A missing or stale run is made first.

    `extras` are results of other studies of the model, such as `sensitivity` and `compare`, to set out too.
    """
    import jinja2

    name, control = project.model_name(model), control or Control()
    result = project.results.get(name)
    if result is None or not project.is_current(result):
        result = run(project, name, threads=threads, control=control)
    blocks = []
    for block in _chapters(project, result, extras):
        control.report(Progress(0, 0, "Writing the report…"))
        blocks.append((type(block).__name__, block))
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files("effage_resources") / "report.html").read_text(encoding="utf-8"))
    return printable(template.render(title=project.title or name, blocks=blocks))


def comparable(project: Project, result: Result) -> dict[str, Result]:
    """The pinned runs that can share a plot with `result`."""
    return {name: other for name, other in project.pinned.items() if other.kind == result.kind}


def _chapters(project: Project, result: Result, extras: Iterable[Result]) -> Iterator[Block]:
    yield from _opening(project, result)
    yield from _findings(project, result)
    for extra in extras:
        yield from _extra(project, extra)
    yield Heading("The model", 2)
    yield from _model(project, result.model, outermost=True)
    for inner in project.nesting.closure(result.model)[1:]:
        yield Heading(f"The inner model {inner}", 2)
        yield from _model(project, inner, outermost=False)
    problems = {str(one): describe_in_view(project, one) for one in check(project, result.model)}
    if doubts := [*problems.values(), *(one for one in result.warnings if one not in problems)]:
        yield Heading("Open points", 2)
        yield Bullets(doubts)
    yield from _record(result)


def _opening(project: Project, result: Result) -> Iterator[Block]:
    interview = project.interview
    facts = {
        KINDS[result.kind].title: result.model,
        "Mission": format_time(project.models[result.model].study.mission_time, project.time_unit),
        "Experts" if project.experts else "Expert": ", ".join(one.name for one in project.experts) or interview.expert,
        "Interviewer": interview.interviewer,
        "Interviewed on": interview.date,
        "Report made on": date.today().isoformat(),
    }
    yield Paragraph(" · ".join(f"{key}: {value}" for key, value in facts.items() if value), "faint")
    yield from (Paragraph(line) for line in project.notes.splitlines() if line.strip())


def _findings(project: Project, result: Result) -> Iterator[Block]:
    yield Heading("Findings", 2)
    yield from _summary(result)
    look = replace(_LOOK, overlays=comparable(project, result))
    for plot, title in plots(result).items():
        shown = _subjects_shown(result, plot, look)
        for subject in shown[:_MOST_SUBJECTS] or [""]:
            yield Picture.of(draw(result, plot, replace(look, subject=subject or None)), title)
        if len(shown) > _MOST_SUBJECTS:
            yield Paragraph(f"These are the first {_MOST_SUBJECTS} of {len(shown)} such plots.", "faint")
    yield from _tables(result, headed=True)


def _subjects_shown(result: Result, plot: str, look: Look) -> list[str]:
    """Curves that can share an axis do, unless other runs are to be drawn beside each."""
    known = subjects(result, plot)
    if plot == "states":
        return known[:2]  # all together, on both kinds of axis
    if known[:1] == [ALL] and not look.overlays:
        return [ALL]
    return [subject for subject in known if subject != ALL]


def _summary(result: Result) -> Iterator[Block]:
    if result.summary:
        yield Paragraph(_unbroken(result.summary[0]), "lead")
    if result.summary[1:]:
        yield Bullets([_unbroken(line) for line in result.summary[1:]])


def _unbroken(sentence: str) -> str:
    """No line ends between a number and its margin or the letter of its unit."""
    return re.sub(r"(?<=[\d%]) (?=±|[hd]\b)|(?<=±) ", "\N{NO-BREAK SPACE}", sentence)


def _tables(result: Result, *, headed: bool) -> Iterator[Block]:
    most = _MOST_ROWS.get(result.study)
    for shown in main_tables(result, _LETTERS):
        if headed and shown.title:
            yield Heading(shown.title)
        yield replace(shown, cells=shown.cells[:most])
        if most and len(shown.cells) > most:
            yield Paragraph(f"These are the first {most} of {format_number(len(shown.cells), 9)} rows.", "faint")


def _extra(project: Project, result: Result) -> Iterator[Block]:
    yield Heading(_STUDIES.get(result.study, result.study.capitalize()), 2)
    if not project.is_current(result):
        yield Paragraph("This study was made with other inputs or settings than the rest of the report.", "warning")
    yield from _summary(result)
    if result.trials:
        yield Paragraph(f"From {format_number(result.trials, 10)} histories, with seed {result.seed}.", "faint")
    yield from (Paragraph(f"Warning: {line}", "warning") for line in result.warnings)
    if main := next(iter(plots(result).items()), None):
        yield Picture.of(draw(result, main[0], replace(_LOOK, titled=False)), main[1])
    yield from _tables(result, headed=False)


def _model(project: Project, name: str, *, outermost: bool) -> Iterator[Block]:
    portrait = PORTRAITS[project.models[name].kind]
    if diagram := diagram_of(project.models[name]):
        yield _diagram(diagram, name)
    if outermost:  # the models share them
        yield from describe_factors(project)
    yield from portrait.describe(project, name)
    yield Heading("Assumptions")
    yield Bullets(list(portrait.assumptions(project, name)))


def _diagram(diagram: Diagram, name: str) -> Block:
    from effage.reporting.diagram_plot import draw_diagram, scale_to_fit

    if scale_to_fit(diagram, PAGE_WIDTH, _TALLEST_DIAGRAM) < _LEGIBLE:
        return Paragraph("The diagram is too large to read on a page. Export the model to see it.", "faint")
    return Picture.of(draw_diagram(diagram, PAGE_WIDTH, _TALLEST_DIAGRAM), f"The diagram of {name}")


def _record(result: Result) -> Iterator[Block]:
    yield Heading("Reproducing these results", 2)
    record = {"Model": result.model, "effage version": result.version, "Method": result.method}
    if result.trials:
        yield Paragraph("A margin (±) is at 95%. It covers the simulation's noise, not doubt about the inputs.")
        record |= {"Seed": str(result.seed), "Histories": format_number(result.trials, 10)}
    yield Table("", [*record, "Fingerprint of the inputs"], [[*record.values(), result.fingerprint]])
