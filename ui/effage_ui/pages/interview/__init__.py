"""The steps of an interview about a component."""

from effage_ui.pages.factors.page import FactorsPage
from effage_ui.pages.interview.policy_page import PolicyPage
from effage_ui.pages.interview.rule_pages import AgeingPage, OutcomesPage
from effage_ui.pages.interview.states_page import StatesPage
from effage_ui.pages.interview.time_page import TimePage
from effage_ui.pages.interview.why_page import WhyPage
from effage_ui.pages.page import Page

STEPS: tuple[type[Page], ...] = (StatesPage, FactorsPage, TimePage, AgeingPage, OutcomesPage, PolicyPage)
"""In order; the results follow them."""
INSIGHTS: tuple[type[Page], ...] = (WhyPage,)
