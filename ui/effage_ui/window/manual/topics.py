"""Which part of the manual explains each page of the window."""

from effage_ui.pages.factors.page import FactorsPage
from effage_ui.pages.page import Page
from effage_ui.pages.results.fleet_page import FleetPage
from effage_ui.pages.results.optimize_page import SchedulePage
from effage_ui.pages.results.records_page import RecordsPage
from effage_ui.pages.results.uncertainty_page import UncertaintyPage
from effage_ui.window.manual.contents import anchor_of

_KINDS = {
    "component": "steps.md",
    "net": "models/nets.md",
    "multistate": "models/multistate.md",
    "system": "models/systems.md",
}
"""Each has a heading with the title of every step of its kind, but for those below."""
_ELSEWHERE: dict[type[Page], str] = {
    FactorsPage: "steps.md#factors",
    RecordsPage: "how-to/records.md",
    SchedulePage: "how-to/schedules.md",
    UncertaintyPage: "how-to/doubt.md",
    FleetPage: "how-to/plan.md",
}


def topic_of(kind: str, page: Page) -> str:
    return _ELSEWHERE.get(type(page), f"{_KINDS[kind]}#{anchor_of(page.title)}")
