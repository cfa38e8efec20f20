"""Places in a project, in the words of the window; and asking before what depends on one is deleted."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

import effage
from effage import Problem, Project
from effage.base.problems import Place
from effage.base.spec import value_at
from effage.component.model import Outcome, State
from effage.fuzzy.rules import Rule, format_conditions
from effage.fuzzy.sets import FuzzySet
from effage.multistate.model import Passage, Stage
from effage_ui.widgets.dialogs import CANCEL, ask, listed

_SILENT = {
    "states",
    "sets",
    "params",
    "scales",
    "policy",
    "study",
    "rules",
    "if",
    "then",
    "factors",
    "transitions",
    "places",
    "variables",
    "parameters",
    "parts",
}


def describe_place(project: Project, place: Place, *, rules: bool = False) -> str:
    """Such as `Worn › ageing`. With `rules`, a rule is quoted."""
    words = []
    for depth, key in enumerate(place):
        node = value_at(project, place[: depth + 1])
        is_name = isinstance(value_at(project, place[:depth]), dict)
        if place[0] == "models" and (depth == 0 or (depth == 1 and len(project.models) == 1)):
            continue
        if isinstance(node, FuzzySet) and depth == len(place) - 1:
            break  # the problem names it
        if isinstance(node, State | Stage):
            words.append(node.name)
        elif isinstance(node, Passage):
            words.append(f"{node.source} → {node.to}")
        elif isinstance(node, Outcome):
            words.append(f"to {node.to}" if node.to else "no change")
        elif isinstance(node, Rule):
            if rules:
                words.append(f"when {format_conditions(node)}: {node.answer}" if node.conditions else node.answer)
            break
        elif isinstance(key, str) and (is_name or key not in _SILENT):
            words.append(key if is_name else key.replace("_", " "))
    return " › ".join(words)


def describe_problem(project: Project, problem: Problem) -> str:
    where = describe_place(project, problem.place)
    return f"{where}: {problem.message}" if where else problem.message


def confirm_loss(
    parent: QWidget, project: Project, places: Sequence[Place], question: str, effect: str, *, owned: bool = True
) -> bool:
    """Ask only if something that the expert said depends on `places`. Unless `owned`, arcs do not count."""
    dependants = dict.fromkeys(one for place in places for one in effage.dependants(project, place))
    said = [place for place in dependants if not getattr(value_at(project, place), "assumed", False)]
    said = [place for place in said if owned or isinstance(value_at(project, place), str)]
    lines = [describe_place(project, place, rules=True) for place in said]
    return not said or ask(parent, question, f"{effect}\n\n{listed(lines)}", ["Go ahead", CANCEL]) != CANCEL
