import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

import effage
from effage.project.examples import example_bytes
from effage.project.file import from_bytes, to_bytes
from tests.support import ROOT, refused

PUMP = example_bytes("pump").decode("utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_files_as_editors_save_them(pump, encoding, newline):
    assert from_bytes(PUMP.replace("\n", newline).encode(encoding)) == pump


@pytest.mark.parametrize(
    ("content", "place", "values"),
    [
        (b"", "", ["empty"]),
        (b'{\n "a": 1,,}', "", ["line 2, column 9", "JSON"]),
        (b"[1]", "", ["JSON", "object"]),
        (b'{"format_version": 99, "novel": 1}', "format_version", [(99, 1)]),
        (b'{"title": "a", "title": "b"}', "title", ["twice"]),
        (b'{"title": "\\ud800"}', "title", ["surrogate"]),
        (PUMP.encode("cp1252"), "", ["line 8", "UTF-8"]),
        (b"[" * 100_000, "", ["nesting", 40]),
        (b"[" * 50 + b"]" * 50, "[0]" * 6, ["nesting", 40]),
        (b" " * 100_000_001, "", ["100 MB"]),
    ],
    ids=range(10),
)
def test_refusals_name_the_file_and_cause(content, place, values):
    Path("bad.effage").write_bytes(content)
    with refused(*values, at=place, file="bad.effage"):
        effage.load("bad.effage")


@pytest.mark.parametrize("name", effage.examples())
def test_examples_are_sound_survive_saving_and_fit_the_schema(name):
    project = effage.example(name)
    assert all(problem.severity == "warning" for problem in effage.check(project))
    assert from_bytes(to_bytes(project)) == project
    jsonschema.validate(json.loads(to_bytes(project)), effage.json_schema())


def test_the_published_schema_is_the_present_one():
    published = json.loads((ROOT / "docs" / "project.schema.json").read_text(encoding="utf-8"))
    assert published["$defs"].keys() == effage.json_schema()["$defs"].keys()
    for name, definition in effage.json_schema()["$defs"].items():
        assert published["$defs"][name]["properties"].keys() == definition["properties"].keys()
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"format_version": 1, "models": {}, "titel": ""}, published)


@pytest.mark.parametrize(
    "fixture", sorted((ROOT / "tests" / "fixtures").glob("version-*.effage")), ids=lambda path: path.stem
)
def test_files_of_released_versions_open_whole(fixture):
    project = effage.load(fixture)
    assert json.loads(to_bytes(project)) == json.loads(fixture.read_text(encoding="utf-8"))
    assert project.results
    assert all(project.is_current(result) for result in project.results.values())


def test_what_a_released_version_learnt_still_gives_its_run_and_a_plan():
    project = effage.load(ROOT / "tests" / "fixtures" / "version-1-learnt-and-planned.effage")
    assert effage.run(project).tables["sweep"] == [pytest.approx(row) for row in project.results["m"].tables["sweep"]]
    assert [row["asset"] for row in effage.plan(project).tables["visits"]] == ["D", "E"]


def test_results_are_saved_and_go_out_of_date(breaker, breaker_run):
    effage.save(breaker.with_result(breaker_run), "p.effage")
    project = effage.load("p.effage")
    result = project.results["breaker"]
    assert result == breaker_run
    assert (result.seed, result.version, project.is_current(result)) == (1, effage.__version__, True)
    assert project.set("notes", "x").set("models.breaker.states.1.ageing.0.reason", "x").is_current(result)
    for path, value in {"factors.current.value.low": 11, "models.breaker.study.seed": 2, "time_unit": "d"}.items():
        assert not project.set(path, value).is_current(result)


def test_a_damaged_result_is_named(breaker, breaker_run):
    data = json.loads(to_bytes(breaker.with_result(breaker_run)))
    data["results"]["breaker"]["tables"]["sweep"][3]["cost"] = "x"
    with refused("damaged", at="results.breaker.tables.sweep[3].cost"):
        from_bytes(json.dumps(data).encode())


def test_a_full_disk_leaves_the_old_file_whole(breaker, pump, monkeypatch):
    effage.save(breaker, "p.effage")

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with refused("No space left on device", file="p.effage"):
        effage.save(pump, "p.effage")
    assert effage.load("p.effage") == breaker
    assert [path.name for path in Path().iterdir()] == ["p.effage"]


def test_dying_in_mid_save_leaves_the_old_file_whole(breaker):
    effage.save(breaker, "p.effage")
    script = "import os, effage; os.fsync = lambda _: os._exit(9); effage.save(effage.example('pump'), 'p.effage')"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert effage.load("p.effage") == breaker
