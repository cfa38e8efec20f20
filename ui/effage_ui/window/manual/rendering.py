"""A page's Markdown as the HTML, and its pictures as the images, that a Qt text browser can show."""

import posixpath
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from effage_ui.widgets.style import shade
from effage_ui.window.manual.contents import anchor_of

_MARKDOWN = MarkdownIt("commonmark").enable("table")


def rendered(text: str, page: str) -> tuple[str, list[QUrl]]:
    """The HTML, and its pictures by their paths within the manual: Qt mangles a file's address on Windows."""
    tokens = _MARKDOWN.parse(text)
    pictures = []
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", anchor_of(following.content))
        elif token.type == "table_open":
            token.attrs |= {"width": "99%", "cellspacing": 0, "cellpadding": 5}
        for picture in (child for child in token.children or () if child.type == "image"):
            pictures.append(QUrl("picture:" + posixpath.normpath(f"{page}/../{picture.attrs['src']}")))
            picture.attrSet("src", pictures[-1].toString())
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    # Qt would stretch a picture's line by the text's line height, and end a block of code with an empty line.
    html = html.replace("<p><img", '<p class="picture"><img')
    return html.replace("\n</code></pre>", "</code></pre>"), pictures


def style_sheet(points: float) -> str:
    return f"""
        p, li, td, th, pre {{ font-size: {max(points, 9) * 1.12:.1f}pt; }}
        h2, h3 {{ margin-top: 24px; margin-bottom: 4px; }}
        p, li {{ line-height: 120%; }}
        p.picture {{ line-height: 100%; }}
        a {{ color: {shade("accent")}; text-decoration: none; }}
        code, pre {{ font-family: "DejaVu Sans Mono", Consolas, Menlo, monospace; background: {shade("window")}; }}
        pre {{ white-space: pre-wrap; }}
        blockquote {{ margin-left: 24px; color: {shade("faint")}; }}
        table {{ border-collapse: collapse; margin-top: 6px; margin-bottom: 6px; }}
        th {{ text-align: left; background: {shade("soft")}; }}
        td {{ border-bottom: 1px solid {shade("grid")}; }}
    """


def image_of(file: Path, widest: int, pixel_ratio: float) -> QImage:
    """Sharp on any screen. An equation is drawn in the colour of the text."""
    if file.suffix == ".svg":
        drawing = QSvgRenderer(file.read_bytes().replace(b"currentColor", shade("ink").encode("ascii")))
        size = drawing.defaultSize()
        image = QImage(size * (min(widest / size.width(), 1) * pixel_ratio), QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            drawing.render(painter)
    else:
        image = QImage(str(file)).convertToFormat(QImage.Format.Format_RGB32)
        width = round(min(widest, image.width()) * pixel_ratio)
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    image.setDevicePixelRatio(pixel_ratio)
    return image
