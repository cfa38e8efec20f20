"""Accepting starting values as answers."""

from collections.abc import Iterable

from effage.base.problems import Place
from effage.base.spec import changed
from effage.fuzzy.rules import Rule
from effage.project.model import Project


def confirm(project: Project, places: Iterable[Place]) -> Project:
    """`places` are those of the warnings about them. A rule stands for all of its table."""
    for place in places:
        value = project.get(place)
        if isinstance(value, Rule):
            project = project.set(place[:-1], [changed(rule, assumed=False) for rule in project.get(place[:-1])])
        else:
            project = project.set(place, changed(value, assumed=False) if place[-1] == "scatter" else value)
    return project
