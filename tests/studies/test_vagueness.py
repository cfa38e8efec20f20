from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import effage
from effage.fuzzy.rules import Cut
from effage.fuzzy.table import infer
from tests.fuzzy import reference
from tests.fuzzy.test_inference import BASES
from tests.support import component, triangle


@given(BASES, st.sampled_from([0.13, 0.57, 1.0]), st.sampled_from([0, 0.25, 1]))
def test_a_position_in_the_cut_agrees_with_a_fine_grid(base, alpha, position):
    values = {"a": 3.3, "b": 5.1, "c": 7.7}
    xs, joined = reference.aggregate(base, values, 100_001)
    assume(joined.any())
    inside = xs[joined / joined.max() >= alpha - 1e-9]
    expected = inside[0] + position * (inside[-1] - inside[0])
    assert infer(replace(base, cut=Cut(alpha, position)), values) == pytest.approx(expected, abs=2e-3)


def wearing(half_width, **options):
    states = [{"name": "New", "ageing": [{"then": "T"}]}, {"name": "Old", "failure_rate": 0.02, "action": "replace"}]
    policy = {"durations": {"inspection": 2, "replacement": 1, "failure": 30}}
    project = component(
        states,
        times={"T": triangle(330 - half_width, 330, 330 + half_width)},
        policy=policy,
        mission=5000,
        trials=300,
        **options,
    )
    return project.set("models.m.study.alpha", 0.5)


def test_the_envelope_closes_as_the_sets_narrow():
    def width(half_width):
        (row, _) = effage.run(wearing(half_width, intervals=[200])).tables["envelope"]
        return row["unavailability_high"] - row["unavailability_low"]

    widths = [width(half_width) for half_width in (100, 10, 1, 0.001)]
    assert widths == sorted(widths, reverse=True)
    assert widths[-1] < 1e-3 * widths[0]


def test_the_envelope_and_the_safe_interval_are_those_of_models_with_crisp_times():
    project = wearing(200, intervals=[100, 180, 260, 340, 420]).set("models.m.study.positions", 5)
    crisp = []
    for time in np.linspace(230, 430, 5):
        alone = project.set("models.m.study.alpha", None).set(
            "models.m.scales.transition_time.sets.T", triangle(time - 1, time, time + 1)
        )
        tables = effage.run(alone).tables
        crisp.append([row["unavailability"] for row in tables["sweep"] + tables["never"]])
    crisp, tables = np.array(crisp), effage.run(project).tables
    assert [row["unavailability_low"] for row in tables["envelope"]] == pytest.approx(crisp.min(axis=0))
    assert [row["unavailability_high"] for row in tables["envelope"]] == pytest.approx(crisp.max(axis=0))
    regrets = (crisp - crisp.min(axis=1, keepdims=True)).max(axis=0)
    assert tables["safe"][0]["interval"] == tables["envelope"][regrets.argmin()]["interval"]
    assert not set(crisp.argmax(axis=0)) <= {0, 4}, "the two ends would have been enough"


def test_a_cut_that_starts_at_zero_still_runs():
    project = wearing(1).set("models.m.scales.transition_time.sets.T", triangle(0, 0, 500))
    assert 0 < effage.run(project).tables["envelope"][0]["unavailability_high"] < 1
