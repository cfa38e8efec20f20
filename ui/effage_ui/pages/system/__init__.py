"""The pages of a system."""

from effage_ui.pages.factors.page import FactorsPage
from effage_ui.pages.page import Page
from effage_ui.pages.study_pages import SystemStudyPage
from effage_ui.pages.system.parts_pages import DurationsPage, PartsPage
from effage_ui.pages.system.policy_page import SystemPolicyPage
from effage_ui.pages.system.structure_page import StructurePage

STEPS: tuple[type[Page], ...] = (
    PartsPage,
    StructurePage,
    SystemPolicyPage,
    DurationsPage,
    FactorsPage,
    SystemStudyPage,
)
