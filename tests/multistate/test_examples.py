import numpy as np
import pytest
from scipy import linalg

import effage
from tests.multistate.chains import assert_states, probabilities
from tests.support import assert_near

AGES, RESPONSES = [0, 2, 4, 5, 6], [2.1, 4.4, 4.8, 5, 5.2]
GAPS, GAP_RESPONSES = np.linspace(0, 1, 6), np.array([3.3, 4.1, 5, 5.9, 6.5, 7.5])


def test_the_weld_is_near_the_paper_and_its_methods_agree():
    weld = effage.example("weld").set("models.weld.study.trials", 200_000)
    solved = effage.run(weld, "weld", method="solve")
    # The paper's own figures are simulated, so the rarest is a few per cent off.
    assert probabilities(solved)[-1] == pytest.approx([0.0036, 0.9958, 2.72e-4, 7.78e-5, 1.18e-5, 2.07e-4], rel=0.06)
    assert_states(weld.set("models.weld.study.times", [80]), "simulate", probabilities(solved)[-1:], "weld")
    (axes,) = effage.figure(solved, "states", subject="All, on a logarithmic axis").axes
    assert axes.get_yscale() == "log"


def sensor_survival(time):
    """The gap is uniform on [0, 1], so this is the widest gap that still answers in time."""
    return np.interp(5.5 / np.interp(time, AGES, RESPONSES), GAP_RESPONSES / 3.3, GAPS)


def test_the_sensor_fails_when_its_tables_reach_the_threshold():
    alive = sensor_survival(np.array([0.5, 1, 2, 6]))
    project = effage.example("protection-system").set("models.ageing_sensor.study.trials", 5000)
    assert_states(project, "simulate", np.column_stack([alive, 1 - alive]), "ageing_sensor")


def test_the_ageing_sensor_stands_in_the_protection_system_beside_the_constant_rate():
    project = effage.example("protection-system").set("models.ageing_sensor.study.trials", 5000)
    ageing, constant = (effage.run(project, name) for name in ("rps_with_ageing_sensor", "rps"))
    rate = project.parameters
    others, lcl = 2 * rate["bpl_rate"] + rate["breaker_rate"], rate["lcl_rate"]
    common = rate["bpl_common"] + rate["lcl_common"]
    rest = np.array([[-others - common - 2 * lcl, 2 * lcl], [0, -others - lcl]])
    for row in (row for row in ageing.tables["reliability"] if row["time"] in (0.5, 1, 2, 6)):
        alive = sensor_survival(row["time"]) ** 2 * linalg.expm(rest * row["time"])[0].sum()
        assert_near(row, "unreliability", 1 - alive)
    (axes,) = effage.figure(ageing, "unreliability", overlays={"Constant rate": constant}).axes
    assert [list(line.get_ydata()) for line in axes.lines] == [
        [row["unreliability"] for row in result.tables["reliability"]] for result in (constant, ageing)
    ]
