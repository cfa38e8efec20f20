"""The tested valve, beside RePyability."""

from repyability import RepairableRBD
from surpyval import ExactEventTime, Exponential

import effage
from tests.benchmarks.timing import per_history


def measure():
    valve = {
        "reliability": Exponential.from_params([2.1e-5]),
        "repairability": ExactEventTime.from_params(40),
        "inspection": {"interval": 3500, "duration": ExactEventTime.from_params(8)},
    }
    peer, project = RepairableRBD([("in", "valve"), ("valve", "out")], {"valve": valve}), effage.example("tested-valve")

    def theirs(trials):
        options = {"engine": "numba", "control_variate": False, "conditional": False}
        return peer.availability(131_400, mc_samples=trials, seed=1, n_jobs=1, **options)

    assert abs(1 - theirs(20_000).system_uptime / 20_000 / 131_400 - 0.03847) < 1e-3
    ours = per_history(lambda trials: effage.run(project, trials=trials, threads=1), 500_000, 3)
    ratio = per_history(theirs, 50_000, 3) / ours
    yield "a history of the tested valve, on one thread", f"{ours * 1e6:.2f} µs, {ratio:.1f} times RePyability"
