"""Writing a report to a file. The library makes the HTML, and Qt prints it as a PDF."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from effage_ui.qt import QtUnavailable

if TYPE_CHECKING:
    from PySide6.QtGui import QTextDocument

    from effage import Control, Project, Result

FORMATS = (".pdf", ".html", ".htm")
_DPI = 96
_MARGIN = 64
_PAGE = (794, 1123)
"""A4, in pixels."""


def write_report(
    project: "Project",
    path: str | os.PathLike[str],
    model: str | None = None,
    *,
    extras: "Iterable[Result]" = (),
    control: "Control | None" = None,
) -> None:
    """Write the report on a model as .pdf or .html. No display is needed. `extras` are as for `effage.report_html`."""
    from effage import report_html
    from effage.reporting.export import check_target

    check_target(path, FORMATS)
    write_document(report_html(project, model, extras=extras, control=control), path)


def write_document(html: str, path: str | os.PathLike[str]) -> None:
    """Printing a PDF needs the main thread, or one of Qt's own."""
    from effage.base.files import write_atomically

    write_atomically(path, _print(html) if Path(path).suffix.lower() == ".pdf" else html.encode("utf-8"))


def _start_qt() -> None:
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise QtUnavailable(str(error)) from None
    if QApplication.instance() is None:
        QApplication(["effage", "-platform", "offscreen"])


def _print(html: str) -> bytes:
    _start_qt()
    import matplotlib
    from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
    from PySide6.QtGui import QColor, QFont, QFontDatabase, QPageSize, QPainter, QPdfWriter, QTextDocument

    if not QFontDatabase.hasFamily("DejaVu Sans"):  # with no font at all, a PDF has no text
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path()) / "fonts" / "ttf" / name))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(_DPI)
    writer.setCreator("effage")
    document = QTextDocument()
    document.documentLayout().setPaintDevice(writer)
    document.setDefaultFont(QFont("DejaVu Sans", 9))
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    document.setHtml(html)
    width, height = (side - 2 * _MARGIN for side in _PAGE)
    document.setPageSize(QSizeF(width, height))
    _keep_headings_with_text(document, height)
    title = document.metaInformation(QTextDocument.MetaInformation.DocumentTitle)
    writer.setTitle(title)
    with QPainter(writer) as painter:
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(_MARGIN, _MARGIN - page * height)
            document.drawContents(painter, QRectF(0, page * height, width, height))
            painter.restore()
            painter.setFont(QFont("DejaVu Sans", 7))
            painter.setPen(QColor("#5f6b78"))
            footer = QRectF(_MARGIN, _MARGIN + height + 20, width, 20)
            painter.drawText(footer, Qt.AlignmentFlag.AlignRight, f"{title[:80]} · {page + 1} / {document.pageCount()}")
    return bytes(buffer.data().data())


def _keep_headings_with_text(document: "QTextDocument", height: int) -> None:
    """Qt has no such rule, so a heading that is parted from what follows it starts a new page."""
    from PySide6.QtGui import QTextCursor, QTextFormat

    block = document.begin()
    while block.isValid():
        if block.blockFormat().headingLevel():
            top = document.documentLayout().blockBoundingRect(block).top()
            following = document.documentLayout().blockBoundingRect(block.next()).bottom()
            if top // height != (max(top + 130, following) - 1) // height:
                style = block.blockFormat()
                style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(style)
                document.setPageSize(document.pageSize())  # lays all out again; a partial layout loses text
        block = block.next()
