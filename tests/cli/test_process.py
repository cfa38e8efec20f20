"""The command as a process of its own."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import effage
from effage_ui import qt
from tests.support import COMMAND, command, holds


def test_demo_without_a_display_runs_in_the_terminal_and_writes_the_plot(breaker_run):
    done = command("demo", QT_QPA_PLATFORM="offscreen")
    assert done.returncode == 0
    assert holds(done.stderr, "display")
    assert breaker_run.summary[0] in done.stdout
    assert Path("breaker-unavailability.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
def test_when_qt_cannot_start_the_message_names_the_packages():
    done = command(QT_QPA_PLATFORM="no-such-plugin", DISPLAY="unused")
    assert done.returncode == 1
    assert holds(done.stderr, "Qt")
    assert "Traceback" not in done.stderr
    assert "apt-get install libegl1" in done.stderr


def test_a_file_alone_means_open():
    done = command("gone.effage", QT_QPA_PLATFORM="offscreen")
    (line,) = done.stderr.strip().splitlines()
    assert done.returncode == 2
    assert line.startswith("gone.effage: error: ")
    assert holds(line, "no")


def test_windows_and_macos_always_have_a_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    for platform, expected in (("win32", True), ("darwin", True), ("linux", False)):
        monkeypatch.setattr(sys, "platform", platform)
        assert qt.has_display() is expected


def test_compiling_happens_once_and_says_so(breaker, tmp_path):
    effage.save(breaker, "b.effage")
    first, second = (
        command("explain", "b.effage", "--json", NUMBA_CACHE_DIR=str(tmp_path / "cache")) for _ in range(2)
    )
    assert ("Compiling" in first.stderr, second.stderr) == (True, "")
    assert json.loads(first.stdout) == json.loads(second.stdout)


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_is_clean_even_while_compiling(breaker, tmp_path):
    effage.save(breaker, "b.effage")
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with subprocess.Popen(
        [*COMMAND, "run", "b.effage"],
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    ) as process:
        assert "Compiling" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        (line,) = process.stderr.read().splitlines()
        assert holds(line, "cancelled")
    assert process.returncode == 130


def test_help_and_the_library_load_nothing_heavy():
    for module, unwanted in (("effage_ui.cli", "numpy PySide6 pydantic"), ("effage", "numba matplotlib PySide6 scipy")):
        script = f"import sys, {module}; print([name for name in {unwanted.split()} if name in sys.modules])"
        assert (
            subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8").stdout.strip() == "[]"
        )
