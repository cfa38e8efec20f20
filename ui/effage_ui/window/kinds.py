"""The pages that each kind of model has."""

from collections.abc import Sequence
from typing import NamedTuple

from effage.project.kinds import KINDS
from effage_ui.pages import interview, multistate, net, system
from effage_ui.pages.page import Page
from effage_ui.pages.results.fleet_page import FleetPage
from effage_ui.pages.results.methods_page import MethodsPage
from effage_ui.pages.results.optimize_page import OptimizePage, SchedulePage
from effage_ui.pages.results.ranking_page import RankingPage
from effage_ui.pages.results.records_page import RecordsPage
from effage_ui.pages.results.results_page import ResultsPage
from effage_ui.pages.results.run_page import RunPage, Services
from effage_ui.pages.results.uncertainty_page import UncertaintyPage


class Pages(NamedTuple):
    steps: Sequence[type[Page]]
    question: str
    """What the results answer."""
    afterwards: Sequence[type[Page]]


PAGES = {
    "component": Pages(
        interview.STEPS,
        "How often should it be inspected?",
        (*interview.INSIGHTS, RecordsPage, SchedulePage, UncertaintyPage, FleetPage),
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
