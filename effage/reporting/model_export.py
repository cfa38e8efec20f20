"""Making a project from another program's file, and writing a model for another program."""

from pathlib import Path

from effage.base.files import StrPath, write_atomically
from effage.base.problems import InputError, errors_among
from effage.base.validation import validate
from effage.formats.files import check_suffix, check_target, opened
from effage.formats.fis.placement import as_project, into_table
from effage.formats.fis.reader import read_fis
from effage.formats.fis.writer import write_fis
from effage.formats.pnml.dialects import writer_of
from effage.formats.pnml.reader import PnmlReader
from effage.fuzzy.sets import DoubtfulSet
from effage.project.checks import check
from effage.project.json_text import LARGEST_FILE
from effage.project.model import FORMAT_VERSION, Project
from effage.reporting.diagrams.net import net_positions
from effage.reporting.documents.kinds import diagram_of
from effage.reporting.export import PLOT_FORMATS

IMPORT_FORMATS = (".fis", ".pnml", ".xml", ".tapn")
MODEL_FORMATS = (".fis", ".pnml", *PLOT_FORMATS)


def import_model(path: StrPath, *, output: str | None = None, encoding: str | None = None) -> tuple[Project, list[str]]:
    """A project from a .fis or PNML file, and a list of what could not be carried and what must be mended before a run.

    `output` chooses among the outputs of a .fis file. `encoding` is for a file in a code page, such as cp1251.
    """
    check_suffix(path, IMPORT_FORMATS)
    with opened(path, LARGEST_FILE) as content:
        if Path(path).suffix.lower() == ".fis":
            system, notes = read_fis(content, output, encoding)
            project, placed = as_project(system)
            return project, [*_to_mend(project), *notes, *placed]
        if output is not None:
            raise InputError("only a .fis file has outputs to choose from")
        reader = PnmlReader(content, encoding)
        project = validate(Project, {"format_version": FORMAT_VERSION, **reader.project})
    return project, [*dict.fromkeys(reader.losses), *_to_mend(project)]


def import_rules(
    project: Project,
    path: StrPath,
    model: str | None = None,
    *,
    table: str | None = None,
    output: str | None = None,
    encoding: str | None = None,
) -> tuple[Project, list[str]]:
    """The project with one `table` of rules replaced by those of a .fis file, and remarks as from `import_model`."""
    name = project.model_name(model)
    check_suffix(path, (".fis",))
    with opened(path, LARGEST_FILE) as content:
        system, notes = read_fis(content, output, encoding)
    project, placed = into_table(project, system, name, table)
    return project, [*_to_mend(project, name), *notes, *placed]


def _to_mend(project: Project, model: str | None = None) -> list[str]:
    problems = check(project, model)
    doubts = [str(problem) for problem in problems if isinstance(problem, DoubtfulSet)]
    return [*(f"to mend: {problem}" for problem in errors_among(problems)), *doubts]


def export_model(
    project: Project, path: StrPath, model: str | None = None, *, table: str | None = None, dialect: str | None = None
) -> list[str]:
    """Write a `table` of rules as .fis, a net as .pnml, or a model's diagram as .svg, .png or .pdf.

    `dialect` is for PNML: standard, which is the default, pipe, storm or pm4py. Returns what other tools will not get.
    """
    name, suffix = project.model_name(model), Path(path).suffix.lower()
    check_target(path, MODEL_FORMATS)
    if dialect is not None and suffix != ".pnml":
        raise InputError("only a .pnml file has a dialect")
    if suffix == ".fis":
        content, losses = write_fis(project, name, table)
        write_atomically(path, content)
        return losses
    if table is not None:
        raise InputError("a table of rules is written as .fis")
    if suffix == ".pnml":
        writer = writer_of(dialect)(project, name)
        write_atomically(path, writer.write(net_positions(writer.net)))
        return list(dict.fromkeys(writer.losses))
    if (diagram := diagram_of(project.models[name])) is None:
        raise InputError(f"a {project.models[name].kind} has no diagram")
    from effage.reporting.diagrams.drawing import draw_diagram

    write_atomically(path, draw_diagram(diagram).saved(suffix[1:], dpi=150))
    return []
