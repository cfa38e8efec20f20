import gc
import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

import effage
from effage.entry_points.engines import ENGINES, compile_engines, engines_need_compiling
from effage_ui.cli import app

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Dozens of tests start the command, and each would otherwise parse the whole source again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# For the workers: BLAS's idle threads spin on cores that the other worker needs.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Where Qt's system libraries are missing, loading pytest-qt would stop the tests of everything else too.
_PROBE = "from PySide6.QtWidgets import QApplication; import PySide6.QtTest; QApplication([])"
HAS_QT = subprocess.run([sys.executable, "-c", _PROBE], capture_output=True).returncode == 0
pytest_plugins = ["pytestqt.plugin"] if HAS_QT else []
collect_ignore = [] if HAS_QT else ["window"]


def pytest_configure(config):
    if not HAS_QT and os.environ.get("CI"):
        raise pytest.UsageError("Qt cannot start, so the window would go untested")


def pytest_collection_finish(session):
    """As the command does. Otherwise the collector keeps going through all that the tests have imported."""
    gc.freeze()
    gc.set_threshold(100_000)


def pytest_terminal_summary(terminalreporter):
    if not HAS_QT:
        terminalreporter.write_line("Qt's system libraries are missing: the tests in tests/window were left out.")


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("EFFAGE_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session", autouse=True)
def fewest_draws():
    """The posterior gets as few draws as it would from many records. The acceptance cases use them all."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("effage.records.engine.posterior._MOST_DRAWS", 1024)
        yield


@pytest.fixture(scope="session", autouse=True)
def shared_compilation(request):
    """In a long run each of the two workers compiles about half of the engines, and reads the rest from the cache."""
    half = {"gw0": ENGINES[:4], "gw1": ENGINES[4:]}.get(os.environ.get("PYTEST_XDIST_WORKER"))
    if half and len(request.session.items) > 500 and engines_need_compiling():
        compile_engines(engines=half)


@pytest.fixture
def cli():
    """Calls a verb in this process, in a folder that holds breaker.effage."""

    def call(*arguments, code=0):
        done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == code, done.output
        return done

    call("examples", "breaker")
    return call


@pytest.fixture
def blank_pictures(monkeypatch):
    """For a test of a report's words: its plots are made, but not rendered."""
    blank = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
    monkeypatch.setattr("effage.reporting.plots.canvas.PlotCanvas.svg_with_text", lambda _: blank)


@pytest.fixture(scope="session")
def breaker():
    return effage.example("breaker")


@pytest.fixture(scope="session")
def pump():
    return effage.example("pump")


@pytest.fixture(scope="session")
def poles():
    return effage.example("poles").set("models.pole.study.trials", 2000)


@pytest.fixture(scope="session")
def breaker_run(breaker):
    return effage.run(breaker)
