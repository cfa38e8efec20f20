"""Writing a report to a file."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from effage import Control, Project, Result

FORMATS = (".pdf", ".html", ".htm")


def write_report(
    project: "Project",
    path: str | os.PathLike[str],
    model: str | None = None,
    *,
    extras: "Iterable[Result]" = (),
    threads: int | None = None,
    control: "Control | None" = None,
) -> None:
    """Write the report on a model as .pdf or .html. No display is needed. `extras` are as for `effage.report_html`."""
    from effage import Control
    from effage.base.files import write_atomically
    from effage.entry_points.reports import compose
    from effage.formats.files import check_target
    from effage.reporting.documents.html import as_html
    from effage.reporting.documents.pdf import as_pdf

    check_target(path, FORMATS)
    control = control or Control()
    document = compose(project, model, extras, threads, control)
    content = as_pdf(document) if Path(path).suffix.lower() == ".pdf" else as_html(document).encode("utf-8")
    control.raise_if_cancelled()
    write_atomically(path, content)
