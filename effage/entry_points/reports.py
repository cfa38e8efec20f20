"""A report on one model, as a single HTML or PDF file. Both are set from the same blocks."""

from collections.abc import Iterable

from effage.base.results import Result
from effage.entry_points.runs import run
from effage.project.model import Project
from effage.reporting.documents.blocks import Report
from effage.reporting.documents.chapters import chapters
from effage.reporting.documents.html import as_html
from effage.reporting.text.advice import with_advice
from effage.sampling.control import Control, Progress


def report_html(
    project: Project,
    model: str | None = None,
    *,
    extras: Iterable[Result] = (),
    threads: int | None = None,
    control: Control | None = None,
) -> str:
    """Write the report on a model. A missing or stale run is made first.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    extras
        Results of other studies of the model, such as `sensitivity`, to set out too.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    str
        One HTML page that needs no other file.

    Examples
    --------
    >>> effage.report_html(effage.example("proof-test"))[:15]
    '<!DOCTYPE html>'
    """
    return as_html(compose(project, model, extras, threads, control or Control()))


def compose(
    project: Project, model: str | None, extras: Iterable[Result], threads: int | None, control: Control
) -> Report:
    """What the report says, in no format yet. It can be cancelled between any two blocks."""
    name = project.model_name(model)
    extras = list(extras)
    result = project.results.get(name)
    if result is None or not project.is_current(result):
        result = run(project, name, threads=threads, control=control)
    if (learnt := project.learnt_in_use(name)) and all(extra.study != "learn" for extra in extras):
        extras.insert(0, learnt.result)
    blocks = []
    for block in chapters(project, with_advice(project, result, extras), extras):
        control.report(Progress(0, 0, "Writing the report…"))
        blocks.append(block)
    return Report(project.title or name, blocks)
