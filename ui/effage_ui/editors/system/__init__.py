"""The pages of a system."""

from effage_ui.editors.factors.page import FactorsPage
from effage_ui.editors.page import Page
from effage_ui.editors.study_pages import SystemStudyPage
from effage_ui.editors.system.parts_pages import DurationsPage, PartsPage
from effage_ui.editors.system.policy_page import SystemPolicyPage
from effage_ui.editors.system.structure_page import StructurePage

STEPS: tuple[type[Page], ...] = (
    PartsPage,
    StructurePage,
    SystemPolicyPage,
    DurationsPage,
    FactorsPage,
    SystemStudyPage,
)
