"""Standard streams as Windows gives them, and the verbs that finish an installation."""

import configparser
import io
import json
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

import effage
from effage.entry_points import engines
from effage_ui.cli.streams import prepare_streams
from tests.support import ROOT, command, holds

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")


def test_redirected_output_is_utf_8_whatever_the_code_page(breaker):
    effage.save(breaker, "Łódź.effage")
    assert command("check", "Łódź.effage", PYTHONIOENCODING="cp1252").stdout.startswith("Łódź.effage: ")
    assert command("check", "Żory.effage", PYTHONIOENCODING="cp1252").stderr.startswith("Żory.effage: ")


def test_a_terminal_keeps_its_own_encoding(monkeypatch):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(Terminal(), encoding="cp1252"))
    prepare_streams()
    print("Łódź", end="", flush=True)
    assert sys.stdout.buffer.getvalue() == b"?\xf3d?"


@pytest.mark.parametrize("can_log", [True, False])
def test_a_run_needs_no_standard_streams(breaker, can_log):
    effage.save(breaker, "b.effage")
    if not can_log:
        Path("home").touch()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    module, function = project["gui-scripts"]["effage-window"].split(":")
    script = f"import sys, {module}; sys.stdin = sys.stdout = sys.stderr = None; {module}.{function}()"
    words = ("run", "b.effage", "--trials", "20", "--json", "--out", "a.csv")
    assert subprocess.run([sys.executable, "-c", script, *words], capture_output=True).returncode == 0
    assert Path("a.csv").read_text(encoding="utf-8").startswith("interval,")
    if can_log:
        *_, printed, said = Path("home/effage.log").read_text(encoding="utf-8").splitlines()
        assert (json.loads(printed)["trials"], said) == (20, "Wrote a.csv")


def test_prepare_compiles_the_engines_and_shows_progress(cli, monkeypatch):
    monkeypatch.setattr(engines, "compile_engines", lambda control: control.report(effage.Progress(0, 1, "Nets")))
    done = cli("prepare")
    assert holds(done.stderr, "Nets")
    assert holds(done.stdout, "compiled")


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return tmp_path / "data"


def entry_in(data):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(data / "applications/effage.desktop", encoding="utf-8")
    return parser["Desktop Entry"]


@on_linux
def test_the_desktop_entry_opens_projects_and_can_be_removed(cli, data):
    written = [Path(line.removeprefix("Wrote ")) for line in cli("desktop").stdout.splitlines()]
    entry = entry_in(data)
    (file_type,) = ElementTree.parse(data / "mime/packages/effage.xml").getroot()
    assert (entry["MimeType"], file_type.find("{*}glob").get("pattern")) == (f"{file_type.get('type')};", "*.effage")
    assert data / f"icons/hicolor/scalable/apps/{entry['Icon']}.svg" in written
    words = shlex.split(entry["Exec"].replace("%f", "gone.effage"))
    assert subprocess.run(words, capture_output=True, encoding="utf-8").stderr.startswith("gone.effage: error")
    cli("desktop", "--remove")
    assert [path.exists() for path in written] == [False] * 3
    assert holds(cli("desktop", "--remove").stdout, "nothing")


@on_linux
def test_the_desktop_entry_quotes_its_program(cli, data, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/my tools/100%/$x/python")
    cli("desktop")
    assert entry_in(data)["Exec"].startswith(r'"/my tools/100%%/\\$x/python" ')


def test_desktop_is_refused_on_other_platforms(cli, data, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert holds(cli("desktop", code=2).stderr, "Linux")
    assert not data.exists()
