"""Where a diagram's nodes are: as the project says, or as worked out in the background."""

from collections.abc import Callable, Collection, Mapping

from PySide6.QtCore import QObject

from effage.base.problems import Place
from effage.net.placement import Point
from effage_ui.widgets.background import BackgroundTask, worker_thread


class Positions(QObject):
    """A diagram's automatic layout, worked out in the background and cached."""

    def __init__(self, parent: QObject, on_ready: Callable[[], None]) -> None:
        super().__init__(parent)
        self._on_ready = on_ready
        self._arranged: dict[Place, Point] = {}
        self._asked: object = None

    def of(
        self, nodes: Collection[Place], fixed: Mapping[Place, Point], arrange: Callable[[], dict[Place, Point]]
    ) -> dict[Place, Point] | None:
        """None until `arrange` has placed what is not `fixed`."""
        known = {**self._arranged, **fixed}
        if all(node in known for node in nodes):
            return {node: known[node] for node in nodes}
        if self._asked != (asked := (list(nodes), dict(fixed))):
            self._asked = asked
            worker_thread("questions").submit(BackgroundTask(self, lambda _: arrange(), self._take))
        return None

    def forget(self) -> None:
        self._arranged = {}
        self._asked = None

    def _take(self, arranged: dict[Place, Point]) -> None:
        self._arranged = arranged
        self._asked = None
        self._on_ready()
