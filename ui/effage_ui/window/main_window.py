"""The main window: its parts, and the menus that command them."""

from effage_ui.window.menus import Menus
from effage_ui.window.project_window import ProjectWindow


class MainWindow(ProjectWindow):
    def __init__(self) -> None:
        super().__init__()
        self.menus = Menus(self)
        for signal in (self.state_shown, self.runner.state_changed):
            signal.connect(self.menus.update_states)
        self.menus.update_states()
