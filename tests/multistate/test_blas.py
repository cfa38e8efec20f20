from threadpoolctl import threadpool_info, threadpool_limits

from effage.base.blas import one_blas_thread
from effage.multistate.engine.solver import Solver
from effage.project.model import Project
from effage.sampling.control import Control


def threads():
    return {one["num_threads"] for one in threadpool_info() if one["user_api"] == "blas"}


def test_solving_keeps_to_one_thread_and_gives_the_others_back():
    model = {
        "kind": "multistate",
        "states": [{"name": "up"}, {"name": "down", "failed": True}],
        "transitions": [{"from": "up", "to": "down", "delay": {"law": "weibull", "shape": 2, "scale": 1}}],
        "study": {"mission_time": 1, "step": 0.01},
    }
    project, seen = Project.model_validate({"format_version": 1, "models": {"m": model}}), set()
    with threadpool_limits(2):
        before = threads()
        Solver(project.models["m"], {}, {}, (), Control(lambda _: seen.update(threads()))).probabilities([1])
        assert (seen, threads()) == ({1}, before)


def test_solves_that_overlap_share_the_limit():
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2):
        before = threads()
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert threads() == {1}
        assert threads() == before
