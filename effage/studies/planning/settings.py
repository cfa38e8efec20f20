"""What all the assets of a plan share."""

from collections.abc import Sequence
from typing import NamedTuple

from effage.component.model import Study
from effage.component.process import Process
from effage.component.schedule import Schedule
from effage.studies.planning.scenarios import Scenario, weights_of

_MANY_DRAWS = 4
_REFINEMENT = 4


class PlanSettings(NamedTuple):
    """It can go to another machine, with a batch of assets."""

    scenarios: Sequence[Scenario]
    columns: Sequence[str]
    """The factors that the records have values of."""
    schedule: Schedule
    horizon: float
    study: Study

    @property
    def process(self) -> Process:
        """For what the experts share: the states' names, and the prices."""
        return self.scenarios[0].as_told

    @property
    def weights(self) -> list[float]:
        return weights_of(self.scenarios)

    @property
    def refinement(self) -> int:
        """Of the conditions' cells. With many draws, their spread hides the cells' error."""
        return _REFINEMENT if len(self.weights) < _MANY_DRAWS else 1
