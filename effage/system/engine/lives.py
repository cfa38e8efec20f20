"""The parts' lives as curves, for the methods that do not sample."""

import math

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import NeedsSimulation, Place
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import TIME
from effage.factors.model import Factors, with_fixed_factors
from effage.laws.survival import NotConstant, cumulative_hazard, landmarks, resolved
from effage.sampling.lives import Life
from effage.system.engine.tree import Tree
from effage.system.model import System


class Lives:
    """Raises NeedsSimulation."""

    def __init__(self, model: System, factors: Factors, parameters: Parameters, place: Place) -> None:
        known = with_fixed_factors(factors, parameters)
        self.model = model
        self.place = place
        self.tree = Tree(model)
        self._scope = Scope(known, [TIME, *(name for name in factors if name not in known)])
        self.laws = {}
        for name, part in model.parts.items():
            try:
                self.laws[name] = resolved(part.life, self._scope)
            except NotConstant as random:
                cause = f"this life depends on something that is not fixed ({random})"
                raise NeedsSimulation((*place, "parts", name, "life"), cause) from None

    def hazard(self, name: str, ages: Floats) -> Floats:
        """Cumulative."""
        return cumulative_hazard(self.laws[name], self._scope, ages)

    def landmarks(self, name: str) -> Floats:
        ages = landmarks(self.laws[name], self._scope)
        return np.asarray(ages[np.isfinite(ages) & (ages > 0)])

    def median(self, name: str) -> float:
        ages = np.sort(self.landmarks(name))
        return float(next(iter(ages[self.hazard(name, ages) >= math.log(2)]), math.inf))

    def first_failure(self, part: str | None = None) -> Life:
        """Of one part, or of the whole if nothing is replaced before it fails."""
        mission = self.model.study.mission_time
        even = np.linspace(0, mission, 4001)
        times = np.concatenate([[0], np.geomspace(1e-12 * mission, even[80], 1000), even[81:]])
        if part is None:
            works, failed = self.tree.chances([self.hazard(name, times) for name in self.laws])
        else:
            works = np.exp(-(hazard := self.hazard(part, times)))
            failed = -np.expm1(-hazard)
        masses = np.maximum(np.where(failed[1:] < 0.5, np.diff(failed), -np.diff(works)), 0)
        masses[0] += failed[0]
        return Life(times, masses, float(works[-1]))
