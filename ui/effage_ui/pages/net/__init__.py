"""The pages of a Petri net."""

from effage_ui.pages.factors.page import FactorsPage
from effage_ui.pages.net.net_page import NetPage
from effage_ui.pages.net.replay_page import ReplayPage
from effage_ui.pages.net.variables_page import VariablesPage
from effage_ui.pages.page import Page
from effage_ui.pages.study_pages import TimedStudyPage

STEPS: tuple[type[Page], ...] = (NetPage, VariablesPage, FactorsPage, TimedStudyPage)
INSIGHTS: tuple[type[Page], ...] = (ReplayPage,)
