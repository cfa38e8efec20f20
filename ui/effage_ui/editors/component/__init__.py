"""The steps of an interview about a component."""

from effage_ui.editors.component.policy_page import PolicyPage
from effage_ui.editors.component.rule_pages import AgeingPage, OutcomesPage
from effage_ui.editors.component.states_page import StatesPage
from effage_ui.editors.component.time_page import TimePage
from effage_ui.editors.component.why_page import WhyPage
from effage_ui.editors.factors.page import FactorsPage
from effage_ui.editors.page import Page

STEPS: tuple[type[Page], ...] = (StatesPage, FactorsPage, TimePage, AgeingPage, OutcomesPage, PolicyPage)
"""In order; the results follow them."""
INSIGHTS: tuple[type[Page], ...] = (WhyPage,)
