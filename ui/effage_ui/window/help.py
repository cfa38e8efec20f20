"""The terms, and what effage is."""

from PySide6.QtWidgets import QWidget

import effage
from effage_ui.widgets.dialogs import ask

TAGLINE = "From an expert's words about wear to the best inspection interval."
_TERMS = """\
Effective age: how worn the component is, as the time that it takes to get so worn under nominal conditions.

Age speed: how fast the effective age grows. It is 1 at the nominal factors.

Transition time: the time to cross a whole state.

Scatter: how much like units in the same conditions differ in that time.

Schedule: the interval, with any first inspection, next inspections and replacement age.

Word, or fuzzy set: a vague amount such as High, which each value fits to a degree from 0 to 1.

History: one simulated mission, with its own luck.

Unavailability: the share of the mission spent down, for whatever cause.

95% band: the simulation's own noise. It does not say how right the expert is."""

_METHOD = "The method is that of Baraldi et al., A new modeling framework of component degradation, ESREL 2011."


def show_terms(window: QWidget) -> None:
    ask(window, "The terms that effage uses", _TERMS, ["OK"])


def show_about(window: QWidget) -> None:
    ask(window, f"effage {effage.__version__}", f"{TAGLINE}\n\n{_METHOD}", ["OK"])
