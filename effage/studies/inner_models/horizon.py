"""How far in time an outer model can ask about an inner one, which must be run that far."""

import numpy as np

from effage.base.arrays import Floats
from effage.base.references import Reference
from effage.base.spec import value_at
from effage.expressions.formula import Scope
from effage.expressions.program import as_function
from effage.expressions.syntax import TIME, Node, parse, walk
from effage.net.engine.compiler import names_of
from effage.net.model import CLOCK
from effage.project.model import Project

_UNKNOWN = 4
"""In missions: the reach where it cannot be worked out."""
_PROBES = 4000


def reach_of(project: Project, mission: float, use: Reference) -> float:
    if use.form == "value":
        age = value_at(project, (*use.place[:4], "age"))
        if age is None:
            return mission
        return mission + (Scope(project.parameters, [TIME, CLOCK]).constant(age) or _UNKNOWN * mission)
    nodes = walk(parse(value_at(project, use.place)))
    asked = [node.operands[0] for node in nodes if node.operation == "hazard" and node.name == use.target[1]]
    return max([mission, *(_latest(project, mission, time) for time in asked)])


def _latest(project: Project, mission: float, time: Node) -> float:
    """Probed at random combinations of the values that the expression's names can take."""
    names = sorted(names_of(time) | {TIME})
    choices = [values for name in names if (values := _choices(project, mission, name)) is not None]
    if len(choices) < len(names) or any(node.name for node in walk(time) if node.operation != "name"):
        return _UNKNOWN * mission
    rng = np.random.default_rng(1)
    times = as_function(time, *names)(*(rng.choice(values, _PROBES) for values in choices))
    return float(np.max(times[np.isfinite(times)], initial=0))


def _choices(project: Project, mission: float, name: str) -> Floats | None:
    if name in (TIME, CLOCK):
        return np.linspace(0, mission, 101)
    if isinstance(value := project.parameters.get(name), float):
        return np.array([value])
    factor = project.factors.get(name)
    return np.array(factor.range) if factor and factor.range else None
