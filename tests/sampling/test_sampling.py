import tracemalloc

import numpy as np
import pytest

import effage
from effage.sampling.moments import Moments


def test_merged_moments_agree_with_numpy():
    samples = np.random.default_rng(1).normal(1e6, 1, (300, 2, 3))
    total = Moments.of(samples[:70].copy(), 1) + Moments.of(samples[70:].copy(), 1)
    assert total.mean == pytest.approx(samples.mean(0), rel=1e-14)
    assert total.errors == pytest.approx(samples.std(0, ddof=1) / 300**0.5, rel=1e-8)
    assert total.difference_error(0, 1) == pytest.approx((samples[:, 0] - samples[:, 0, 1:2]).std(0, ddof=1) / 300**0.5)


def test_threads_do_not_change_a_single_bit(pump):
    one, *others = (effage.run(pump, trials=4000, threads=threads) for threads in (1, 2, 7))
    assert others == [one, one]
    assert effage.run(pump, trials=4000, seed=2).tables["sweep"] != one.tables["sweep"]


def test_memory_does_not_grow_with_the_trials():
    valve = effage.example("tested-valve")

    def peak(trials):
        tracemalloc.start()
        effage.run(valve, trials=trials, threads=1)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    effage.run(valve, trials=2)
    assert peak(2_000_000) < 1.2 * peak(600_000)  # by when batches have their full length


def test_progress_brings_partial_results_and_cancelling_stops(breaker):
    seen = []

    def watch(progress):
        if progress.partial:
            seen.append(progress.partial())
        if len(seen) == 3:
            control.cancel()

    control = effage.Control(watch)
    with pytest.raises(effage.Cancelled):
        effage.run(breaker, trials=10**9, control=control)
    assert [one.trials for one in seen] == [seen[0].trials * count for count in (1, 2, 3)]
    assert seen[2].tables["sweep"][0]["unavailability_se"] < seen[0].tables["sweep"][0]["unavailability_se"]
