"""The pages of a multi-state model."""

from effage_ui.editors.factors.page import FactorsPage
from effage_ui.editors.multistate.rules_page import ChainRulesPage
from effage_ui.editors.multistate.states_page import ChainPage
from effage_ui.editors.page import Page
from effage_ui.editors.study_pages import TimedStudyPage

STEPS: tuple[type[Page], ...] = (ChainPage, FactorsPage, ChainRulesPage, TimedStudyPage)
