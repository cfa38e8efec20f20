"""A report on one model, as a single HTML file."""

from collections.abc import Iterator
from datetime import date
from importlib.resources import files

from effage.base.results import Result
from effage.base.units import printable
from effage.project.checks import check
from effage.project.model import Project
from effage.reporting.blocks import PAGE_WIDTH, Block, Bullets, Heading, Paragraph, Picture
from effage.reporting.figures import draw, plots
from effage.reporting.look import Look
from effage.reporting.tables import Table, table
from effage.sampling.control import Control, Progress
from effage.studies.verbs import explain, run


def report_html(project: Project, model: str | None = None, *, control: Control | None = None) -> str:
    """Who said what, the assumptions, the results and what reproduces them. A missing or stale run is made first."""
    import jinja2

    name, control = project.model_name(model), control or Control()
    result = project.results.get(name)
    if result is None or not project.is_current(result):
        result = run(project, name, control=control)
    blocks = []
    for block in _blocks(project, name, result):
        control.report(Progress(0, 0, "Writing the report…"))
        blocks.append((type(block).__name__, block))
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files("effage_resources") / "report.html").read_text(encoding="utf-8"))
    return printable(template.render(title=project.title or name, blocks=blocks, width=round(PAGE_WIDTH * 96)))


def _blocks(project: Project, name: str, result: Result) -> Iterator[Block]:
    from effage.reporting.component_report import describe_component

    interview = project.interview
    facts = {"Expert": interview.expert, "Interviewer": interview.interviewer, "Interviewed on": interview.date}
    facts["Report made on"] = date.today().isoformat()
    yield Paragraph(" · ".join(f"{key}: {value}" for key, value in facts.items() if value))
    yield from (Paragraph(line) for line in project.notes.splitlines() if line.strip())
    yield Heading("Findings")
    yield from (Paragraph(line, strong=True) for line in result.summary[:1])
    yield Bullets([*result.summary[1:], *explain(project, name).summary])
    look = Look(size=(PAGE_WIDTH, 3.0), titled=False, overlays=comparable(project, result))
    for plot, title in plots(result).items():
        yield Picture.of(draw(result, plot, look), title)
    yield from describe_component(project, project.models[name])
    if doubts := [*map(str, check(project, name)), *result.warnings]:
        yield Heading("Open points")
        yield Bullets(doubts)
    main = table(result)
    yield Heading(main.title)
    yield main
    yield Heading("Reproducing these results")
    record = [name, result.version, str(result.seed), str(result.trials), result.fingerprint]
    yield Table("", ["Model", "effage version", "Seed", "Histories", "Fingerprint of the inputs"], [record])


def comparable(project: Project, result: Result) -> dict[str, Result]:
    """The pinned runs that can share a plot with `result`."""
    return {name: other for name, other in project.pinned.items() if other.kind == result.kind}
