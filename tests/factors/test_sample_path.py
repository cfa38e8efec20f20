"""A factor that changes alone is drawn many stretches at a time, and must get the path that it would get otherwise."""

import math

import numpy as np
import pytest

from effage.entry_points.preparation import checked
from effage.sampling.control import Control
from effage.studies.expert_panel import ExpertPanel

WAITS = [{"law": "exponential", "mean": 168}, {"law": "uniform", "low": 0, "high": 9000}, 500]
VALUES = [{"law": "uniform", "low": 10, "high": 50}, {"law": "normal", "mean": 30, "sd": 15}]


def panel_of(project):
    context = checked(project, None, None, 1)
    return ExpertPanel(context)


def path_of(panel):
    path = panel.simulators[0].trace(*panel.schedules([math.inf]), 3, 0, Control()).path
    count = int(np.argmax(np.isinf(path.times[1:]))) + 1
    return np.column_stack([path.times[:count], path.values[:count]]), path.clocks[["drawn", "outside"]].tolist()


@pytest.mark.parametrize("value", VALUES, ids=str)
@pytest.mark.parametrize("wait", WAITS, ids=str)
def test_a_lone_factor_gets_the_same_path(breaker, wait, value):
    project = breaker.set("factors.current.changes", wait).set("factors.current.value", value)
    alone, one_by_one = panel_of(project), panel_of(project)
    one_by_one.simulators[0].arrays.factors["redraws"] |= 2  # as if it took another factor with it
    (path, counts), (expected, expected_counts) = path_of(alone), path_of(one_by_one)
    assert len(path) > 20
    assert counts == expected_counts
    np.testing.assert_allclose(path, expected, rtol=1e-14)


def test_a_schedule_gets_the_same_draws_whichever_others_run_before_it(breaker):
    # The quickest has more repairs and failures than draws are kept for.
    panel = panel_of(
        breaker.set("models.breaker.states.1.failure_rate", 0.02).set("models.breaker.study.mission_time", 4e6)
    )
    intervals, histories = [3000, 20, 500], range(2)
    together = panel.sample(intervals, histories, Control())[0]
    apart = [panel.sample([one], histories, Control())[0] for one in intervals]
    np.testing.assert_array_equal(together, np.concatenate(apart, axis=2))
