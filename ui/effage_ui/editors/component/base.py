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
from effage_ui.widgets.form import Where


@cache
def starting_model(unit: TimeUnit) -> Component:
    return component_in_other_unit(starting_component(), 1 / HOURS[unit])


class ComponentPage(Page):
    @property
    def model(self) -> Component:
        return self.document.project.of_kind(Component, self.document.model_name)

    @property
    def unit(self) -> TimeUnit:
        return self.document.project.time_unit

    def at(self, *keys: str | int) -> Where:
        return lambda: (*self.place(), *keys)

    def inside(self, place: Place) -> Place:
        """The rest of a place within the model, padded so that any depth can be asked for."""
        return (*(place[2:] if place[0] == "models" else ()), "", "", "")

    def scope(self) -> Scope:
        return Scope(self.document.project.parameters)

    def refill(self, project: Project) -> Project:
        return fill_blanks(project, self.document.model_name)
