"""Printing a report's HTML as a PDF, with no display."""

from pathlib import Path

import matplotlib
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from effage.reporting.theme import LIGHT
from effage_ui.reports.page_breaks import break_pages

_FONT = "DejaVu Sans"
_DPI = 96
_MARGIN = 64
_WIDTH, _HEIGHT = 794 - 2 * _MARGIN, 1123 - 2 * _MARGIN
"""Within the margins of A4, in pixels."""


def print_pdf(html: str) -> bytes:
    _start_qt()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(_DPI)
    writer.setCreator("effage")
    document = _laid_out(html, writer)
    title = document.metaInformation(QTextDocument.MetaInformation.DocumentTitle)
    writer.setTitle(title)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)  # else plots become smudged JPEG
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            _paint_page(painter, document, page, f"{title[:80]} · {page + 1} / {document.pageCount()}")
    return bytes(buffer.data().data())


def _start_qt() -> None:
    if QApplication.instance() is None:
        QApplication(["effage", "-platform", "offscreen"])
    if not QFontDatabase.hasFamily(_FONT):  # with no font at all, a PDF has no text
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path()) / "fonts" / "ttf" / name))


def _laid_out(html: str, writer: QPdfWriter) -> QTextDocument:
    document = QTextDocument()
    document.documentLayout().setPaintDevice(writer)
    document.setDefaultFont(QFont(_FONT, 9))
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    document.setHtml(html)
    document.setPageSize(QSizeF(_WIDTH, _HEIGHT))
    break_pages(document)
    return document


def _paint_page(painter: QPainter, document: QTextDocument, page: int, footer: str) -> None:
    painter.save()
    painter.translate(_MARGIN, _MARGIN - page * _HEIGHT)
    document.drawContents(painter, QRectF(0, page * _HEIGHT, _WIDTH, _HEIGHT))
    painter.restore()
    painter.setFont(QFont(_FONT, 7))
    painter.setPen(QColor(LIGHT.faint))
    painter.drawText(QRectF(_MARGIN, _MARGIN + _HEIGHT + 20, _WIDTH, 20), Qt.AlignmentFlag.AlignRight, footer)
