"""A report on one model, as a single HTML file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from importlib.resources import files

from effage.base.results import Result
from effage.base.units import printable
from effage.project.checks import check
from effage.project.model import Project
from effage.reporting.blocks import PAGE_WIDTH, Block, Bullets, Heading, Paragraph, Picture
from effage.reporting.drawings import diagram_of
from effage.reporting.figures import draw, plots, subjects
from effage.reporting.look import Look
from effage.reporting.tables import Table, table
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
_MOST_EXTRA_ROWS = 15
_MOST_SUBJECTS = 4


def report_html(
    project: Project, model: str | None = None, *, extras: Iterable[Result] = (), control: Control | None = None
) -> str:
    """Who said what, the assumptions, the results and what reproduces them. A missing or stale run is made first.

    `extras` are results of other studies of the model, such as `sensitivity` and `compare`, to set out too.
    """
    import jinja2

    name, control = project.model_name(model), control or Control()
    result = project.results.get(name)
    if result is None or not project.is_current(result):
        result = run(project, name, control=control)
    blocks = []
    for block in _blocks(project, name, result, extras):
        control.report(Progress(0, 0, "Writing the report…"))
        blocks.append((type(block).__name__, block))
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files("effage_resources") / "report.html").read_text(encoding="utf-8"))
    return printable(template.render(title=project.title or name, blocks=blocks))


def _blocks(project: Project, name: str, result: Result, extras: Iterable[Result]) -> Iterator[Block]:
    from effage.reporting.chain_report import describe_chain
    from effage.reporting.component_report import describe_component
    from effage.reporting.diagram_plot import draw_diagram
    from effage.reporting.net_report import describe_net
    from effage.reporting.system_report import describe_system

    interview = project.interview
    facts = {
        "Expert": ", ".join(expert.name for expert in project.experts) or interview.expert,
        "Interviewer": interview.interviewer,
        "Interviewed on": interview.date,
    }
    facts["Report made on"] = date.today().isoformat()
    yield Paragraph(" · ".join(f"{key}: {value}" for key, value in facts.items() if value))
    yield from (Paragraph(line) for line in project.notes.splitlines() if line.strip())
    yield Heading("Findings")
    yield from (Paragraph(line, strong=True) for line in result.summary[:1])
    yield Bullets(list(result.summary[1:]))
    look = Look(size=(PAGE_WIDTH, 3.0), titled=False, overlays=comparable(project, result))
    for plot, title in plots(result).items():
        shown: list[str | None] = [*subjects(result, plot)[: 2 if plot == "states" else _MOST_SUBJECTS]]
        for subject in shown or [None]:
            yield Picture.of(draw(result, plot, replace(look, subject=subject)), title)
    for key in ("experts", "positions", "lifetime", "steady_state", "by_part"):
        if key in result.tables:
            yield from _titled(table(result, key))
    for extra in extras:
        yield from _extra(project, extra)
    if diagram := diagram_of(project.models[name]):
        yield Heading("Diagram")
        yield Picture.of(draw_diagram(diagram, PAGE_WIDTH, 8), "The model's diagram")
    describers = {
        "component": describe_component,
        "net": describe_net,
        "multistate": describe_chain,
        "system": describe_system,
    }
    yield from describers[result.kind](project, name)
    if doubts := [*map(str, check(project, name)), *result.warnings]:
        yield Heading("Open points")
        yield Bullets(doubts)
    yield from _titled(table(result))
    yield Heading("Reproducing these results")
    record = [name, result.version, str(result.seed) if result.trials else "–", str(result.trials), result.fingerprint]
    yield Table("", ["Model", "effage version", "Seed", "Histories", "Fingerprint of the inputs"], [record])


def _titled(shown: Table) -> list[Block]:
    return [Heading(shown.title), shown]


def _extra(project: Project, result: Result) -> Iterator[Block]:
    yield Heading(_STUDIES.get(result.study, result.study.capitalize()))
    if not project.is_current(result):
        yield Paragraph("This study was made with other inputs or settings than the rest of the report.", strong=True)
    yield Bullets(
        [*result.summary, *[f"From {result.trials} histories, with seed {result.seed}."] * bool(result.trials)]
    )
    for plot, title in list(plots(result).items())[:1]:
        yield Picture.of(draw(result, plot, Look(size=(PAGE_WIDTH, 3.6), titled=False)), title)
    main = table(result)
    yield replace(main, cells=main.cells[:_MOST_EXTRA_ROWS])


def comparable(project: Project, result: Result) -> dict[str, Result]:
    """The pinned runs that can share a plot with `result`."""
    return {name: other for name, other in project.pinned.items() if other.kind == result.kind}
