"""What the component's pages share."""

from functools import cache

from effage import Project
from effage.base.problems import Place
from effage.base.units import HOURS, TimeUnit
from effage.component.edits import component_in_other_unit, starting_component
from effage.component.model import Component
from effage.expressions.formula import Scope
from effage.project.words import fill_blanks
from effage_ui.editors.page import Page


@cache
def starting_model(unit: TimeUnit) -> Component:
    return component_in_other_unit(starting_component(), 1 / HOURS[unit])


class ComponentPage(Page):
    @property
    def model(self) -> Component:
        return self.document.project.of_kind(Component, self.document.model_name)

    def key_in_state(self, place: Place) -> str | int | None:
        """The key of a state that `place` is under: empty for the states themselves, and None outside them."""
        if not self.holds(place, "states"):
            return None
        return place[4] if len(place) > 4 else ""

    def scope(self) -> Scope:
        return Scope(self.document.project.parameters)

    def refill(self, project: Project) -> Project:
        return fill_blanks(project, self.document.model_name)
