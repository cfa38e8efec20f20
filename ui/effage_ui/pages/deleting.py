"""Asking before something that others depend on is deleted."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

import effage
from effage import Project
from effage.base.problems import Place
from effage.base.spec import value_at
from effage.project.place_names import describe_place
from effage_ui.widgets.dialogs import CANCEL, ask, listed
from effage_ui.widgets.fields.form import Change, Section


def confirm_loss(
    parent: QWidget, project: Project, places: Sequence[Place], question: str, effect: str, *, owned: bool = True
) -> bool:
    """Ask only if something that the expert said depends on `places`. Unless `owned`, arcs do not count."""
    dependants = dict.fromkeys(one for place in places for one in effage.dependants(project, place))
    said = [place for place in dependants if not getattr(value_at(project, place), "assumed", False)]
    said = [place for place in said if owned or isinstance(value_at(project, place), str)]
    lines = [describe_place(project, place, rules=True) for place in said]
    return not said or ask(parent, question, f"{effect}\n\n{listed(lines)}", ["Go ahead", CANCEL]) != CANCEL


def delete_after_asking(section: Section, place: Place, what: str, effect: str, then: Change | None = None) -> None:
    if confirm_loss(section, section.document.project, [place], f"Delete {what}?", effect):
        section.document.remove(place, then)
