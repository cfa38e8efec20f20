import logging
import socket
from pathlib import Path

from distributed import LocalCluster

from effage_ui.widgets.fields.form import find_named
from tests.support import line_with


def use_cluster(ui, address):
    ui.answering(lambda: ui.menu("Use a cluster…"), address)


def test_runs_and_studies_that_are_asked_for_go_to_the_cluster(breaker_ui, blank_pictures):
    ui = breaker_ui
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    options |= {"silence_logs": logging.CRITICAL, "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        use_cluster(ui, cluster.scheduler_address)
        assert cluster.scheduler_address in ui.find("Cluster").text()
        ui.step("Policy")
        ui.type("Histories", "1500")
        ui.settle()
        local = ui.window.runner.result
        assert cluster.scheduler.n_tasks == 0
        ui.click("Run")
        ui.settle()
        for_the_run = cluster.scheduler.n_tasks
        assert for_the_run > 0
        assert ui.window.runner.result is not local
        assert ui.window.runner.result == local
        Path("register.csv").write_text("id,current\na,20\nb,30\nc,40\n", encoding="utf-8")
        ui.step("Fleet")
        ui.tab("Fleet", "The best interval")
        ui.answering(lambda: ui.click("Run the fleet"), Path("register.csv").absolute(), {})
        ui.settle()
        assert len(ui.page.view.result.tables["assets"]) == 3
        assert (for_the_fleet := cluster.scheduler.n_tasks) > for_the_run
        ui.menu("Run after every edit")
        ui.step("Policy")
        ui.type("Seed", "2")
        assert ui.project.fingerprint() in ui.report()
        assert cluster.scheduler.n_tasks > for_the_fleet


def test_a_scheduler_that_cannot_be_reached_is_a_problem_until_it_is_given_up(breaker_ui, monkeypatch):
    ui = breaker_ui
    ui.settle()
    monkeypatch.setattr("effage.sampling.cluster._PATIENCE", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        use_cluster(ui, address)
        ui.keys("F5")
        ui.settle()
    assert line_with(ui.problems(), address, "reached")
    use_cluster(ui, "")
    assert not line_with(ui.problems(), address)
    assert find_named(ui.window, "Cluster") is None
