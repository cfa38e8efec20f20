"""Places in a project, in the words of the window and the report."""

from dataclasses import replace

from effage.base.problems import Place, Problem
from effage.base.spec import value_at
from effage.component.model import Outcome, State
from effage.fuzzy.rules import Rule, format_conditions
from effage.fuzzy.sets import FuzzySet
from effage.multistate.model import DegradationState, StateTransition
from effage.project.experts import view, view_place
from effage.project.model import Project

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
        if isinstance(node, State | DegradationState):
            words.append(node.name)
        elif isinstance(node, StateTransition):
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


def describe_in_view(project: Project, problem: Problem) -> str:
    """As `describe_problem`, for one that may lie among an expert's own sets and rules."""
    expert, place = view_place(project, problem.place)
    if place[:1] == ("experts",):
        return problem.message
    return describe_problem(view(project, expert or 0), replace(problem, place=place))
