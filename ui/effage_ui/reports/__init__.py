"""Writing a report to a file. The library makes the HTML, and Qt prints it as a PDF."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from effage_ui.qt import QtUnavailable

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
    from effage import report_html
    from effage.exchange.files import check_target

    check_target(path, FORMATS)
    write_document(report_html(project, model, extras=extras, threads=threads, control=control), path)


def write_document(html: str, path: str | os.PathLike[str]) -> None:
    """Printing a PDF needs the main thread, or one of Qt's own."""
    from effage.base.files import write_atomically

    if Path(path).suffix.lower() != ".pdf":
        write_atomically(path, html.encode("utf-8"))
        return
    try:
        from effage_ui.reports.printing import print_pdf
    except ImportError as error:
        raise QtUnavailable(str(error)) from None
    write_atomically(path, print_pdf(html))
