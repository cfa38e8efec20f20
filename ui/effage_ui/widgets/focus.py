"""Where the keyboard's cursor is, and where Tab takes it."""

from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QLayout, QScrollArea, QWidget


def focus(widget: QWidget) -> None:
    """Put the cursor in a widget, and scroll it into view."""
    for _ in range(3):  # a page that has just been built is laid out level by level
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    widget.setFocus(Qt.FocusReason.TabFocusReason)
    parent = widget.parentWidget()
    while parent and not isinstance(parent, QScrollArea):
        parent = parent.parentWidget()
    if isinstance(parent, QScrollArea):
        parent.ensureWidgetVisible(widget, 0, 40)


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
