import json
import logging
import socket
from pathlib import Path

import numpy as np
import psutil
import pytest
from distributed import LocalCluster

import effage
from effage.component.engine.measures_kernel import MEASURE_ROWS
from effage.entry_points.preparation import context_of
from effage.studies.fleet_intervals import study
from tests.support import holds, line_with, refused, trapezoid


@pytest.fixture
def small(breaker):
    return breaker.set("models.breaker.study.trials", 60)


def register(*currents):
    rows = "".join(f"b{at},North,{x}\n" for at, x in enumerate(currents))
    Path("register.csv").write_text(f"id,site,Current (kA)\n{rows}", encoding="utf-8")
    return "register.csv"


def figures(row):
    return [row[key] for key in ("interval", "unavailability", "cost", "cost_se", "failures")]


def test_each_asset_gets_what_a_run_of_its_own_gives(small):
    result = effage.fleet(small, register(12, "", 48, 48))
    fixed = [small.set("factors.current.changes", None).set("factors.current.value", x) for x in (12, 48)]
    runs = [effage.run(project).tables for project in (fixed[0], small, fixed[1], fixed[1])]
    costs = [{row["interval"]: row["cost"] for row in (*run["sweep"], *run["never"])} for run in runs]
    common = min(costs[0], key=lambda interval: sum(one[interval] for one in costs))
    assert result.tables["fleet"][0]["interval"] == common
    for row, run, cost in zip(result.tables["assets"], runs, costs, strict=True):
        assert figures(row) == figures(run["recommendation"][0])
        assert row["cost_saved"] == pytest.approx(cost[common] - row["cost"])
    uses = {row["column"]: row["used_as"] for row in result.tables["columns"][1:]}
    assert uses == {"site": "ignored", "Current (kA)": "factor current"}
    assert holds(result.summary[1], ("Current (kA)", "ignored", "site"))


def test_fixing_a_factor_keeps_the_nominal_value(small):
    implicit = small.set("factors.current.nominal", None)
    assert effage.fleet(implicit, register(45)).tables == effage.fleet(small, register(45)).tables


def test_position_and_threads_change_nothing(small):
    one = effage.fleet(small, register(12, 30, 48), threads=1).tables["assets"]
    other = effage.fleet(small, register(48, 30, 12), threads=3).tables["assets"]
    assert [row | {"asset": ""} for row in one] == [row | {"asset": ""} for row in reversed(other)]


def test_equal_rows_are_run_once_and_an_interrupted_run_resumes(small, monkeypatch):
    path, ran, real = register(12, 20, 12, 30, 40, 20), [], study._figures
    whole = effage.fleet(small, path)
    monkeypatch.setattr(study, "_figures", lambda setting, duty: ran.append(duty[0][1]) or real(setting, duty))
    control = effage.Control(lambda progress: progress.done == 2 and control.cancel())
    with pytest.raises(effage.Cancelled):
        effage.fleet(small, path, threads=1, control=control)
    (journal,) = Path("home").rglob("*.jsonl")
    journal.write_bytes(journal.read_bytes() + b'\n[[["current", 30.0]], [[0.1')
    resumed = effage.fleet(small, path, threads=1)
    assert ran == [12, 20, 30, 40]
    assert resumed.tables["assets"] == whole.tables["assets"]
    assert not journal.exists()


def test_the_sample_register_runs_from_the_command_line(small, cli):
    effage.save(small, "breaker.effage")
    cli("examples", "register")
    done = cli("fleet", "breaker.effage", "register.csv", "--json", "--out", "fleet.csv")
    assert [row["asset"] for row in json.loads(done.stdout)["tables"]["assets"]][5:7] == ["006", "007"]
    assert Path("fleet.csv").read_text(encoding="utf-8").startswith("asset,interval,unavailability")


def test_a_cluster_gives_the_same_bits_even_if_a_worker_is_killed(small):
    path, killed = register(*(10 + at / 4 for at in range(160))), []
    threaded, run = effage.fleet(small, path), effage.run(small, trials=1500)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.CRITICAL}
    options["scheduler_kwargs"] = {"dashboard": False}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as local:

        def kill(progress):
            if progress.done > 12 and not killed:
                killed.append(psutil.Process(local.workers[0].pid))
                killed[0].kill()

        with effage.Cluster(local.scheduler_address) as cluster:
            assert effage.fleet(small, path, control=effage.Control(kill, cluster=cluster)).tables == threaded.tables
            assert effage.run(small, trials=1500, control=effage.Control(cluster=cluster)).tables == run.tables
        assert killed
        assert local.scheduler.n_tasks > 10


def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr("effage.sampling.cluster._PATIENCE", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with refused(address, "reached"):
            effage.Cluster(address)


@pytest.mark.parametrize("factors", [["load"], ["load", "temperature"]])
def test_assets_between_others_share_their_simulations_and_lose_under_one_percent(pump, factors):
    intervals = pump.models["pump"].study.interval_values()[::6]
    small = pump.set("models.pump.study.trials", 20).set("models.pump.study.intervals", intervals)
    ranges, rng = [small.factors[name].range for name in factors], np.random.default_rng(1)
    rows = [",".join([f"b{at}", *(f"{rng.uniform(*span):.4f}" for span in ranges)]) for at in range(300 * len(factors))]
    Path("register.csv").write_text("\n".join([",".join(["id", *factors]), *rows]), encoding="utf-8")
    shared = effage.fleet(small, "register.csv")
    assert shared.tables["fleet"][0]["simulated"] < 0.7 * len(rows)
    context, objective, outside = context_of(small, None, None, 1), small.models["pump"].objective(), []
    for row in shared.tables["assets"][::6]:
        values = study._figures(context, tuple((x, row[f"at {x}"]) for x in factors))[MEASURE_ROWS[objective]]
        own = values[[*intervals, None].index(row["interval"])]
        assert own <= 1.01 * values.min()
        outside.append(abs(row[objective] - own) > 2 * row[f"{objective}_se"])
    assert np.mean(outside) < 0.05


def test_values_outside_the_range_are_counted_against_the_range_as_it_stands(breaker, tmp_path):
    (tmp_path / "register.csv").write_text("id,current\nA,20\nB,55\nC,70", encoding="utf-8")
    project, notes = effage.with_register(breaker, "register.csv")
    assert line_with(notes, "outside the range", 2, "55 in row 3")
    (warning,) = effage.fleet(project, trials=2).warnings
    assert holds(warning, "outside the range", 2, "55 of 'B'")
    wider = project.set("factors.current.range", [10, 60]).set("factors.current.sets.High", trapezoid(30, 50, 60, 60))
    assert line_with(effage.fleet(wider, trials=2).warnings, "outside the range", 1, "70 of 'C'")
