"""The window's look, light and dark."""

from importlib.resources import files
from string import Template

import qtawesome
from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QWidget,
)

from effage.reporting.plots.theme import DARK, LIGHT, Theme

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
