"""Shows one page of the manual, and follows its links."""

from pathlib import Path

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QResizeEvent, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser

from effage_ui.window.manual.contents import folder
from effage_ui.window.manual.rendering import html_of, image_of, style_sheet

_MARGIN = 22
_Resource = QTextDocument.ResourceType


class PageBrowser(QTextBrowser):
    def __init__(self) -> None:
        self._pictures: dict[str, Path] = {}
        """Those of the present page, by their names in it."""
        super().__init__()
        self.setAccessibleName("Page of the manual")
        self.setFrameShape(QFrame.Shape.NoFrame)
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF(), 9) * 1.15)
        self.setFont(font)
        self.document().setDocumentMargin(_MARGIN)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    @property
    def page(self) -> str:
        """Its path within the manual."""
        return Path(self.source().toLocalFile()).relative_to(folder()).as_posix()

    def show_topic(self, topic: str) -> None:
        """A page's path, perhaps with `#` and a heading's anchor."""
        page, _, anchor = topic.partition("#")
        url = QUrl.fromLocalFile(folder() / page)
        if anchor:
            url.setFragment(anchor)
        self._follow(url)

    def _follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if url.isLocalFile():
            self.setSource(url, _Resource.HtmlResource)
        else:
            QDesktopServices.openUrl(url)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        file = Path(self.source().resolved(name).toLocalFile())
        if file.suffix == ".md":
            self._pictures = {}
            self.document().setDefaultStyleSheet(style_sheet())
            return html_of(file.read_text(encoding="utf-8"))
        self._pictures[QUrl(name).toString()] = file
        return self._image(file)

    def _image(self, file: Path) -> QImage:
        # Room for the scroll bar is always left, or its coming and going would resize the pictures without end.
        return image_of(file, max(self.width() - 2 * _MARGIN - 24, 100), self.devicePixelRatioF())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            for name, file in self._pictures.items():
                self.document().addResource(_Resource.ImageResource, QUrl(name), self._image(file))
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            position = self.verticalScrollBar().value()
            self.reload()
            self.verticalScrollBar().setValue(position)
