"""Writing a model for another program, or as a diagram."""

from pathlib import Path

from effage.base.files import StrPath, write_atomically
from effage.base.problems import InputError
from effage.formats.files import check_target
from effage.formats.fis.writer import write_fis
from effage.formats.pnml.dialects import writer_of
from effage.project.model import Project
from effage.reporting.diagrams.net import net_positions
from effage.reporting.documents.kinds import diagram_of
from effage.reporting.export import PLOT_FORMATS

MODEL_FORMATS = (".fis", ".pnml", *PLOT_FORMATS)


def export_model(
    project: Project, path: StrPath, model: str | None = None, *, table: str | None = None, dialect: str | None = None
) -> list[str]:
    """Write a table of rules, a net, or a model's diagram.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        Rules as .fis, a net as .pnml, or a diagram as .svg, .png or .pdf.
    model
        The model's name. It may be left out if there is only one.
    table
        Which table of rules, if there are several.
    dialect
        For PNML: ``standard``, which is the default, ``pipe``, ``storm`` or ``pm4py``.

    Returns
    -------
    list
        What other programs will not get.

    Examples
    --------
    >>> losses = effage.export_model(effage.example("breaker"), "worn.fis", table="Worn")
    """
    name = project.model_name(model)
    suffix = Path(path).suffix.lower()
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
