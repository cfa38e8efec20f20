"""Shows one page of the manual, and follows its links."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QResizeEvent, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser

from effage_ui.widgets.style import is_theme_change
from effage_ui.window.manual.contents import HOME, folder, text_of
from effage_ui.window.manual.rendering import image_of, rendered, style_sheet

_MARGIN = 22
_Resource = QTextDocument.ResourceType


class PageBrowser(QTextBrowser):
    page = HOME
    """Its path within the manual. Qt's own `source` lags behind while a page loads."""
    pictures: Sequence[QUrl] = ()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Page of the manual")
        self.setFrameShape(QFrame.Shape.NoFrame)
        # If it came and went, the pictures would be resized without end.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.document().setDocumentMargin(_MARGIN)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    def show_topic(self, topic: str) -> None:
        """A page's path, perhaps with `#` and a heading's anchor."""
        self.setSource(QUrl.fromLocalFile(folder() / HOME).resolved(QUrl(topic)), _Resource.HtmlResource)

    def _follow(self, link: QUrl) -> None:
        url = QUrl.fromLocalFile(folder() / self.page).resolved(link)
        if url.isLocalFile():
            self.setSource(url, _Resource.HtmlResource)
        else:
            QDesktopServices.openUrl(url)

    def loadResource(self, kind: int, name: QUrl | str) -> str | QImage:
        url = QUrl(name)
        if kind == _Resource.ImageResource.value:
            return self._image(url)
        self.page = Path(url.toLocalFile()).relative_to(folder()).as_posix()
        html, self.pictures = rendered(text_of(self.page), self.page)
        self._renew_pictures()
        self.document().setDefaultStyleSheet(style_sheet(self.font().pointSizeF()))
        return html

    def _image(self, url: QUrl) -> QImage:
        widest = max(self.viewport().width() - 2 * _MARGIN - 2, 100)
        return image_of(folder() / url.path(), widest, self.devicePixelRatioF())

    def _renew_pictures(self) -> None:
        """The document would keep them at an earlier width, and in an earlier theme."""
        for url in self.pictures:
            self.document().addResource(_Resource.ImageResource, url, self._image(url))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._renew_pictures()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if is_theme_change(event) and not self.source().isEmpty():
            QTimer.singleShot(0, self, self._recolour)  # once the whole theme is in place

    def _recolour(self) -> None:
        position = self.verticalScrollBar().value()
        self.reload()
        self.verticalScrollBar().setValue(position)
