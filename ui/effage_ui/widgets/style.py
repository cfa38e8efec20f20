"""The window's look, light and dark, and the small pieces that every page uses."""

from collections.abc import Callable
from html import escape
from importlib.resources import files
from itertools import pairwise
from string import Template
from typing import TypeVar

import qtawesome
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from effage.reporting.theme import DARK, LIGHT, Theme

Q = TypeVar("Q", bound=QObject)
_SHADES = {
    False: {"window": "#f3f5f7", "border": "#cfd6dd", "soft": "#e1eef7", "error": "#b3261e", "warning": "#9a6700"},
    True: {"window": "#191d22", "border": "#464f5a", "soft": "#25394a", "error": "#ff8a80", "warning": "#e3b341"},
}
DARK_TEXT = QColor(LIGHT.ink)
"""For text on a word's colour, in either theme."""
_icon_colours: dict[str, QColor] = {}
"""Icons keep these very objects, so changing one recolours them all."""


def theme() -> Theme:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Base).lightness() < 128 else LIGHT


def shade(name: str) -> str:
    return _shades(theme())[name]


def _shades(look: Theme) -> dict[str, str]:
    common = {"paper": look.paper, "ink": look.ink, "faint": look.faint, "grid": look.grid}
    return {**_SHADES[look.dark], **common, "accent": look.hue(0), "good": look.hue(2)}


def apply_theme(app: QApplication, dark: bool) -> None:
    colours = _shades(DARK if dark else LIGHT)
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours["paper"]), QColor(colours["window"]))
    for name, roles in {
        "paper": (role.Base, role.Button, role.ToolTipBase, role.HighlightedText),
        "window": (role.Window, role.AlternateBase),
        "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "faint": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Link, role.Accent),
    }.items():
        for one in roles:
            palette.setColor(one, QColor(colours[name]))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor("#76808c" if dark else "#9aa4af"))
    resources = files("effage_resources")
    sheet = Template((resources / "window.qss").read_text(encoding="utf-8"))
    size = app.font().pointSizeF() if app.font().pointSizeF() > 0 else 9
    sizes = {"large": f"{size * 1.2:.1f}pt", "title": f"{size * 1.65:.1f}pt", "huge": f"{size * 3:.1f}pt"}
    if not app.styleSheet():
        app.setStyle("Fusion")
    for name, shared in _icon_colours.items():
        shared.setRgb(QColor(colours[name]).rgb())
    app.setPalette(palette)
    app.setStyleSheet(sheet.substitute(colours, icons=str(resources / "icons").replace("\\", "/"), **sizes))


def icon(name: str, colour: str = "ink") -> QIcon:
    """A Material Design icon, which follows the theme."""
    shared = _icon_colours.setdefault(colour, QColor(shade(colour)))
    return QIcon(qtawesome.icon(f"mdi6.{name}", color=shared, color_disabled=QColor("#8a949f")))


def is_theme_change(event: QEvent) -> bool:
    return event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange)


def set_role(widget: QWidget, role: str, key: str = "role") -> None:
    """Roles select rules in the style sheet."""
    if (widget.property(key) or "") != role:
        widget.setProperty(key, role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def configured(made: Q, **properties: object) -> Q:
    """Set Qt properties, as a constructor would if its type stubs knew the inherited ones."""
    for name, value in properties.items():
        made.setProperty(name, value)
    return made


def tooltip(text: str, *, wrap: bool = True) -> str:
    """Tooltips guess at markup, so text is escaped; as rich text it also wraps."""
    return f"<qt>{'' if wrap else '<nobr>'}{escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    """Users' text for a button, menu or tab, where & would underline a letter."""
    return text.replace("&", "&&")


def shorten(text: str, longest: int = 32) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def label(text: str = "", role: str = "", *, wrap: bool = False, tip: str = "") -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    made.setToolTip(tooltip(tip))
    return made


def button(text: str, action: Callable[[], object], symbol: str = "", *, role: str = "", tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAccessibleName(text.replace("&&", "&"))
    made.setProperty("role", role)
    made.setToolTip(tooltip(tip))
    if symbol:
        made.setIcon(icon(symbol))
    made.clicked.connect(lambda: action())
    return made


def icon_button(symbol: str, name: str, action: Callable[[], object]) -> QToolButton:
    made = QToolButton(autoRaise=True)
    made.setIcon(icon(symbol))
    made.setAccessibleName(name)
    made.setToolTip(tooltip(name))
    made.clicked.connect(lambda: action())
    return made


Item = QWidget | QLayout | None
"""None stands for a stretch."""


def _fill(layout: QBoxLayout, items: tuple[Item, ...], spacing: int) -> None:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def row(*items: Item, spacing: int = 8) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items, spacing)
    return layout


def column(*items: Item, spacing: int = 8) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, spacing)
    return layout


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def card(title: str, *items: Item) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", "card")
    layout = column(*([label(title, "heading", wrap=True)] if title else []), *items)
    layout.setContentsMargins(14, 10, 14, 12)
    frame.setLayout(layout)
    return frame


def order_tabs(root: QWidget) -> None:
    """Make Tab follow the layout. Qt's own order is that of creation, which rebuilding a part scrambles."""
    stops: list[QWidget] = []

    def visit_layout(layout: QLayout, widgets: list[QWidget]) -> None:
        # Not by itemAt: with PySide's wrappers of layout items about, deleting a page corrupts the heap.
        inner = [child for child in layout.children() if isinstance(child, QLayout)]
        members: list[QWidget | QLayout] = [*inner, *widgets]
        for index, member in sorted(((layout.indexOf(one), one) for one in members), key=lambda pair: pair[0]):
            if isinstance(member, QLayout):
                visit_layout(member, widgets)
            elif index >= 0:
                visit(member)

    def visit(widget: QWidget) -> None:
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            stops.append(widget)
            return
        children = widget.children()
        widgets = [child for child in children if isinstance(child, QWidget)]
        if layout := next((child for child in children if isinstance(child, QLayout)), None):
            visit_layout(layout, widgets)
        else:
            for child in widgets:
                visit(child)

    visit(root)
    for before, after in pairwise(stops):
        QWidget.setTabOrder(before, after)
