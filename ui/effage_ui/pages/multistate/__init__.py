"""The pages of a multi-state model."""

from effage_ui.pages.factors.page import FactorsPage
from effage_ui.pages.multistate.rules_page import MultiStateRulesPage
from effage_ui.pages.multistate.states_page import MultiStatePage
from effage_ui.pages.page import Page
from effage_ui.pages.study_pages import TimedStudyPage

STEPS: tuple[type[Page], ...] = (MultiStatePage, FactorsPage, MultiStateRulesPage, TimedStudyPage)
