"""The pages that each kind of model has."""

from collections.abc import Sequence
from typing import NamedTuple

from effage.project.kinds import KINDS
from effage_ui.editors import component, multistate, net, system
from effage_ui.editors.page import Page
from effage_ui.window.pages.doubt_page import DoubtPage
from effage_ui.window.pages.fleet_page import FleetPage
from effage_ui.window.pages.methods_page import MethodsPage
from effage_ui.window.pages.optimize_page import OptimizePage, SchedulePage
from effage_ui.window.pages.ranking_page import RankingPage
from effage_ui.window.pages.results_page import ResultsPage
from effage_ui.window.pages.run_page import RunPage, Services


class Pages(NamedTuple):
    steps: Sequence[type[Page]]
    question: str
    """What the results answer."""
    afterwards: Sequence[type[Page]]


PAGES = {
    "component": Pages(
        component.STEPS, "How often should it be inspected?", (*component.INSIGHTS, SchedulePage, DoubtPage, FleetPage)
    ),
    "net": Pages(net.STEPS, "How do the observers evolve?", (*net.INSIGHTS, MethodsPage)),
    "multistate": Pages(multistate.STEPS, "How likely is each state, and failure?", (RankingPage,)),
    "system": Pages(system.STEPS, "What does it cost, and how often does it fail?", (OptimizePage, RankingPage)),
}
OTHER_KINDS = {key: kind.title for key, kind in KINDS.items() if key != "component"}
"""The titles of those that are not an interview."""


def make_pages(kind: str, services: Services) -> list[Page]:
    def make(page: type[Page]) -> Page:
        return page(services) if issubclass(page, RunPage) else page(services.document)

    pages = PAGES[kind]
    return [*map(make, pages.steps), ResultsPage(services, pages.question), *map(make, pages.afterwards)]
