"""Making a project from another program's file, and writing a model for another program."""

import io
import os
from pathlib import Path

from effage.base.files import StrPath, write_atomically
from effage.base.problems import InputError, errors_among
from effage.base.validation import validate
from effage.exchange.pnml_reader import PnmlReader
from effage.exchange.pnml_writer import write_pnml
from effage.net.model import Net
from effage.project.checks import check
from effage.project.file import read_bytes
from effage.project.model import FORMAT_VERSION, Project
from effage.project.text import LARGEST_FILE
from effage.reporting.drawings import diagram_of
from effage.reporting.export import PLOT_FORMATS, check_target
from effage.reporting.net_diagram import net_positions

IMPORT_FORMATS = (".pnml", ".xml")
MODEL_FORMATS = (".pnml", *PLOT_FORMATS)


def import_model(path: StrPath) -> tuple[Project, list[str]]:
    """A project from a PNML file, and a list of what could not be carried and what must be mended before a run."""
    try:
        if Path(path).suffix.lower() not in IMPORT_FORMATS:
            raise InputError(f"expected a name that ends in one of {', '.join(IMPORT_FORMATS)}")
        content = read_bytes(path)
        if len(content) > LARGEST_FILE:
            raise InputError(f"the file is past the limit of {LARGEST_FILE // 1_000_000} MB")
        reader = PnmlReader(content)
        project = validate(Project, {"format_version": FORMAT_VERSION, **reader.project})
    except InputError as error:
        raise InputError(error.problems, os.fspath(path)) from None
    return project, [
        *dict.fromkeys(reader.losses),
        *(f"to mend: {problem}" for problem in errors_among(check(project))),
    ]


def export_model(project: Project, path: StrPath, model: str | None = None) -> list[str]:
    """Write a net as .pnml, or a model's diagram as .svg, .png or .pdf. Returns what other tools will not get."""
    name, suffix = project.model_name(model), Path(path).suffix.lower()
    check_target(path, MODEL_FORMATS)
    if suffix == ".pnml":
        content, losses = write_pnml(project, name, net_positions(project.of_kind(Net, name)))
        write_atomically(path, content)
        return losses
    if (diagram := diagram_of(project.models[name])) is None:
        raise InputError(f"a {project.models[name].kind} has no diagram")
    from effage.reporting.diagram_plot import draw_diagram

    stream = io.BytesIO()
    draw_diagram(diagram).figure.savefig(stream, format=suffix[1:] or "svg", dpi=150)
    write_atomically(path, stream.getvalue())
    return []
