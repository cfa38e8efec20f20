"""A page that shows results, and so needs more of the window than an editor does."""

from collections.abc import Callable
from dataclasses import dataclass

from effage.base.problems import Place
from effage_ui.pages.page import Page
from effage_ui.session.document import Document
from effage_ui.session.runner import Runner
from effage_ui.session.tasks import Tasks


@dataclass(frozen=True)
class Services:
    document: Document
    runner: Runner
    tasks: Tasks
    reveal: Callable[[Place], None]
    """Go to the field for a place in the project."""


class RunPage(Page):
    def __init__(self, services: Services) -> None:
        super().__init__(services.document)
        self.services = services
        self._notice = ""
        services.runner.result_changed.connect(self._follow)
        services.runner.state_changed.connect(self._follow_state)

    def notice(self) -> str:
        """Why the run's result is missing, or is not to be relied on."""
        runner = self.services.runner
        status = runner.status()
        if runner.result is None:
            return "Running…" if runner.is_busy() else status.text
        return status.text if status.is_warning else ""

    def _follow(self) -> None:
        self._notice = self.notice()
        if self.isVisible():
            self.refresh()

    def _follow_state(self) -> None:
        if self.notice() != self._notice:
            self._follow()
