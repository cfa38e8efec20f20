"""What the component's pages share."""

from effage import Project
from effage.base.problems import Place
from effage.component.model import Component
from effage.component.starting import starting_model_of
from effage.expressions.formula import Scope
from effage.project.editing.scales import fill_blanks
from effage_ui.pages.page import Page


class ComponentPage(Page):
    @property
    def model(self) -> Component:
        return self.document.project.of_kind(Component, self.document.model_name)

    @property
    def starting_model(self) -> Component:
        return starting_model_of(self.model, self.time_unit)

    def key_in_state(self, place: Place) -> str | int | None:
        """The key of a state that `place` is under: empty for the states themselves, and None outside them."""
        if not self.holds(place, "states"):
            return None
        return place[4] if len(place) > 4 else ""

    def scope(self) -> Scope:
        return Scope(self.document.project.parameters)

    def refill(self, project: Project) -> Project:
        return fill_blanks(project, self.document.model_name)
