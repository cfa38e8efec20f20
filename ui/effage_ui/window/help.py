"""What the Help menu does."""

from PySide6.QtWidgets import QWidget

import effage
from effage_ui.widgets.dialogs import ask
from effage_ui.window.manual.contents import HOME

TAGLINE = "From an expert's words about wear to the best inspection interval."
_METHOD = "The method is that of Baraldi et al., A new modeling framework of component degradation, ESREL 2011."


def show_manual(window: QWidget, topic: str = HOME) -> None:
    from effage_ui.window.manual.viewer import ManualWindow  # the window starts sooner without the Markdown parser

    (window.findChild(ManualWindow) or ManualWindow(window)).show_topic(topic)


def show_about(window: QWidget) -> None:
    ask(window, f"effage {effage.__version__}", f"{TAGLINE}\n\n{_METHOD}", ["OK"])
