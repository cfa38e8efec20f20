"""The pages of a Petri net."""

from effage_ui.editors.factors.page import FactorsPage
from effage_ui.editors.net.net_page import NetPage
from effage_ui.editors.net.replay_page import ReplayPage
from effage_ui.editors.net.variables_page import VariablesPage
from effage_ui.editors.page import Page
from effage_ui.editors.study_pages import TimedStudyPage

STEPS: tuple[type[Page], ...] = (NetPage, VariablesPage, FactorsPage, TimedStudyPage)
INSIGHTS: tuple[type[Page], ...] = (ReplayPage,)
