import random

import numpy as np
import pytest

from tests.component.reference import Reference
from tests.support import assert_near, only_row

PUMP = "models.pump"
WAIT = {"law": "exponential", "mean": 300}
VARIANTS = {
    "as shipped": {},
    "hidden failures on the calendar": {f"{PUMP}.policy.failures": "hidden", f"{PUMP}.policy.clock": "calendar"},
    "imperfect inspection, random durations and a limit on repairs": {
        f"{PUMP}.states.Good.reported": {"Good": 0.7, "Fair": 0.2, "Critical": 0.1},
        f"{PUMP}.states.Poor.reported": {"Good": 0.3, "Fair": 0.3, "Poor": 0.4},
        f"{PUMP}.states.Critical.reported": {"Poor": 0.5, "Critical": 0.5},
        f"{PUMP}.policy.durations.repair": {"law": "uniform", "low": 0, "high": "load / 4"},
        f"{PUMP}.policy.replace_after": 2,
        f"{PUMP}.policy.failures": "hidden",
    },
    "three continuous factors that all change": {
        "factors.temperature.value": {"law": "uniform", "low": 0, "high": 60},
        "factors.temperature.changes": WAIT,
        "factors.load.value": {"law": "uniform", "low": "temperature", "high": "temperature + 80"},
        "factors.load.changes": WAIT,
        "factors.skill.value": {"law": "uniform", "low": 0, "high": 10},
        "factors.skill.changes": WAIT,
    },
    "scatter under changing factors, with a schedule and discounting": {
        f"{PUMP}.states.Good.scatter": {"family": "lognormal", "cv": 0.6},
        f"{PUMP}.states.Fair.scatter": {"family": "gamma", "cv": 1.4},
        f"{PUMP}.states.Fair.next_inspection": 97,
        f"{PUMP}.states.Poor.reported": {"Fair": 0.5, "Poor": 0.5},
        f"{PUMP}.policy.clock": "operating",
        f"{PUMP}.policy.first_inspection": 411,
        f"{PUMP}.policy.replace_at_age": 1013,
        f"{PUMP}.policy.discount_rate": 1e-3,
        f"{PUMP}.policy.costs.downtime": 30,
    },
    "hidden wearing out, found by an inspection or at an age": {
        f"{PUMP}.states.Critical": {"name": "Critical", "failed": True},
        f"{PUMP}.states.Good.scatter": {"family": "gamma", "cv": 2},
        f"{PUMP}.states.Poor.scatter": {"family": "lognormal", "cv": 1},
        f"{PUMP}.policy.failures": "hidden",
        f"{PUMP}.policy.clock": "calendar",
        f"{PUMP}.policy.replace_at_age": 777,
        f"{PUMP}.policy.discount_rate": 2e-3,
        f"{PUMP}.policy.costs.downtime": 30,
    },
    "factors drawn once": {
        "factors.temperature.changes": None,
        "factors.skill.value": {"law": "discrete", "values": [1, 9], "probabilities": [0.5, 0.5]},
    },
}


@pytest.mark.parametrize("changes", VARIANTS.values(), ids=VARIANTS)
def test_the_kernel_agrees_with_a_plain_simulation(pump, changes):
    project = pump.set(f"{PUMP}.study", {"mission_time": 2500, "intervals": [181], "trials": 20_000})
    for path, value in changes.items():
        project = project.set(path, value)
    reference, rng = Reference(project, {"temperature": ["load"]}), random.Random(1)
    histories = [reference.history(181, rng) for _ in range(1500)]
    row = only_row(project)
    for column in histories[0]:
        values = np.array([history[column] for history in histories])
        assert_near(row, column, values.mean(), values.std() / len(values) ** 0.5)
