import math

import numpy as np
import pytest
from scipy import linalg, stats

import effage
from tests.multistate.chains import assert_states, chain, probabilities
from tests.support import line_with


def solve(project):
    return effage.run(project, method="solve")


def test_a_dense_chain_matches_the_matrix_exponential_and_its_null_space():
    rates = np.random.default_rng(1).uniform(0.1, 2, (6, 6)) * (1 - np.eye(6))
    generator, times = rates - np.diag(rates.sum(axis=1)), [0.01, 0.3, 2]
    edges = [(f"s{a}", f"s{b}", rates[a, b]) for a in range(6) for b in range(6) if a != b]
    project = chain(2, edges, failed=["s5"], times=times)
    result, expected = solve(project), [linalg.expm(generator * time)[0] for time in times]
    np.testing.assert_allclose(probabilities(result), expected, rtol=1e-11)
    assert_states(project, "simulate", expected)

    steady = linalg.null_space(generator.T)[:, 0]
    assert [row["probability"] for row in result.tables["steady_state"]] == pytest.approx(steady / steady.sum())
    working = generator[:5, :5]
    assert result.tables["lifetime"][0]["mean_time_to_failure"] == pytest.approx(-linalg.inv(working)[0].sum())
    for row in result.tables["reliability"][5:-1:10]:
        alive = linalg.expm(working * row["time"])[0]
        density = alive @ rates[:5, 5]
        assert [row["unreliability"], row["density"], row["hazard"]] == pytest.approx(
            [1 - alive.sum(), density, density / alive.sum()], rel=1e-4
        )


def test_rates_ten_orders_of_magnitude_apart_keep_their_digits():
    fail, mend = 1e-6, 1e4
    edges = [("two", "one", 2 * fail), ("one", "two", mend), ("one", "none", fail)]
    result = solve(chain(1e6, edges, failed=["none"]))
    mean = (3 * fail + mend) / (2 * fail**2)
    assert probabilities(result)[-1, 1:] == pytest.approx([2 * fail / mend, 1e6 / mean], rel=1e-8, abs=0)
    assert result.tables["lifetime"][0]["mean_time_to_failure"] == pytest.approx(mean, rel=1e-10)


def test_two_thousand_states_in_a_row_follow_poissons_law():
    result = solve(chain(1000, [(f"s{at}", f"s{at + 1}", 1.9) for at in range(1999)], failed=["s1999"]))
    expected = [*stats.poisson.pmf(range(1999), 1900), stats.poisson.sf(1998, 1900)]
    np.testing.assert_allclose(probabilities(result)[-1], expected, rtol=1e-7, atol=1e-30)
    assert result.tables["lifetime"][0]["mean_time_to_failure"] == pytest.approx(1999 / 1.9)


def test_a_long_stiff_chain_keeps_its_slow_part():
    """Each slow step is followed by one that is 1e10 times as fast."""
    edges = [(f"s{at}", f"s{at + 1}", 1e10 if at % 2 else 1) for at in range(240)]
    found = probabilities(solve(chain(50, edges)))[-1]
    np.testing.assert_allclose(found[:-1:2], stats.poisson.pmf(range(120), 50), rtol=1e-6)


def test_a_chain_that_can_escape_has_no_mean_time_to_failure():
    result = solve(chain(1, [("new", "failed", 1), ("new", "safe", 3)], failed=["failed"]))
    assert [row["probability"] for row in result.tables["steady_state"]] == pytest.approx([0, 0.25, 0.75])
    assert result.tables["lifetime"][0]["mean_time_to_failure"] is None
    assert result.tables["lifetime"][0]["may_never_fail"]
    assert line_with(result.summary, "never")


@pytest.mark.parametrize("method", ["solve", "simulate"])
def test_a_failed_state_is_left_but_the_first_failure_stays(method):
    project = chain(2, [("up", "down", 1), ("down", "up", 3)], failed=["down"])
    down = (1 - math.exp(-8)) / 4
    assert_states(project, method, [[1 - down, down]])
    last = effage.run(project, method=method).tables["reliability"][-1]
    assert last["unreliability"] == pytest.approx(1 - math.exp(-2), abs=4 * last.get("unreliability_se", 1e-9))
