"""Drawing a net."""

from functools import partial

from effage import InputError, Project
from effage.base.problems import Place
from effage.base.spec import value_at
from effage.net.model import Net
from effage.net.placement import Point
from effage.reporting.diagrams.graph import Diagram
from effage.reporting.diagrams.net import fixed_positions, net_diagram, net_positions, nodes_of
from effage_ui.pages.diagram_page import DiagramPage, Tool
from effage_ui.pages.net.inspector import NetInspector
from effage_ui.pages.page import fresh_name
from effage_ui.pages.positions import Positions

_PLACE = Tool("Place", "circle-outline", "place", "Click on the diagram to add a place.")
_TRANSITION = Tool("Transition", "rectangle-outline", "place", "Click on the diagram to add a transition.")
_ARC = Tool(
    "Arc", "arrow-right-thin", "join", "Drag from a place to a transition, or the other way. Again adds weight."
)
_INHIBITOR = Tool("Inhibitor", "ray-end", "join", "Drag from a place to a transition that its tokens hold back.")


def positions_in(positions: Positions, net: Net) -> dict[Place, Point] | None:
    return positions.of(nodes_of(net), fixed_positions(net), partial(net_positions, net))


class NetPage(DiagramPage):
    title = "Net"
    question = "Which places and transitions are there?"
    tools = (_PLACE, _TRANSITION, _ARC, _INHIBITOR)
    invitation = "Choose Place or Transition above, and click here."
    owned_keys = ("places", "transitions")
    inspector = NetInspector
    model: Net

    def current_positions(self) -> dict[Place, Point] | None:
        return positions_in(self.positions, self.model)

    def diagram(self, positions: dict[Place, Point]) -> Diagram:
        return net_diagram(self.model, positions)

    def with_positions(self, project: Project, positions: dict[Place, Point]) -> Project:
        layout = {
            part: {key[1]: at for key, at in positions.items() if key[0] == part} for part in ("places", "transitions")
        }
        return project.set((*self.place(), "layout"), layout)

    def add(self, point: Point) -> None:
        net = self.model
        mission = self.model.study.mission_time
        if self.tool is _PLACE:
            name = fresh_name("p", [*net.places, *net.variables, *net.definitions], "")
            self.insert(f"Add {name}", ("places", name), 0, point)
        else:
            name = fresh_name("t", net.transitions, "")
            self.insert(f"Add {name}", ("transitions", name), {"rate": 10 / mission if mission > 0 else 1}, point)

    def join(self, source: Place, target: Place) -> None:
        if source[0] == target[0]:
            raise InputError("an arc joins a place and a transition")
        place, transition = sorted((source, target))
        side = "from" if source == place else "to"
        key = (*transition, "inhibitors" if self.tool is _INHIBITOR else side, place[1])
        self.insert("Add an arc", key, value_at(self.model, key, 0) + 1)
