"""Whatever has been released keeps working. `fixtures/released.json` may gain entries, and never loses one."""

import inspect
import json
from pathlib import Path

import typer.main

import effage
from effage.base.results import columns_of
from effage.base.spec import Spec
from effage.project.json_text import format_json
from effage_ui.cli import app
from tests.studies_of_examples import results

RECORD = Path(__file__).parent / "fixtures" / "released.json"
RELEASED = json.loads(RECORD.read_text(encoding="utf-8"))


def is_public(name):
    return name[0] != "_" and name != "model_post_init"


def callables():
    for name in effage.__all__:
        yield name, (found := getattr(effage, name))
        if inspect.isclass(found) and (found is effage.Project or not issubclass(found, Spec)):
            members = vars(found).items()
            yield from ((f"{name}.{key}", one) for key, one in members if inspect.isfunction(one) and is_public(key))


def arguments(function):
    """Those that can go by position, in order; those by name alone; and those that must be given."""
    if inspect.isclass(function) and issubclass(function, Exception | list):
        return [[], [], []]
    given = inspect.signature(function).parameters.values()
    return [
        [one.name for one in given if one.kind is one.POSITIONAL_OR_KEYWORD],
        [one.name for one in given if one.kind is one.KEYWORD_ONLY],
        [one.name for one in given if one.default is one.empty],
    ]


def flags():
    return {
        verb: sorted(flag for one in command.params for flag in (*one.opts, *one.secondary_opts) if flag[0] == "-")
        for verb, command in typer.main.get_command(app).commands.items()
    }


def tables():
    return {
        name: {table: sorted(columns_of(rows)) for table, rows in result.tables.items()}
        for name, result in results().items()
    }


def test_every_released_table_still_has_its_columns():
    present = tables()
    for study, released in RELEASED["tables"].items():
        for table, columns in released.items():
            assert set(columns) <= set(present[study][table]), (study, table)
    assert present == RELEASED["tables"], "record the new tables and columns"


def test_every_released_call_still_fits():
    present = dict(callables())
    for name, (ordered, named, required) in RELEASED["python"].items():
        now_ordered, now_named, now_required = arguments(present[name])
        assert now_ordered[: len(ordered)] == ordered, name
        assert set(named) <= {*now_ordered, *now_named}, name
        assert set(now_required) <= set(required), name


def test_every_released_flag_is_still_taken():
    present = flags()
    for verb, released in RELEASED["command line"].items():
        assert set(released) <= set(present[verb]), verb


def test_nothing_public_is_left_out_of_the_record():
    assert {name: arguments(one) for name, one in callables()} == RELEASED["python"]
    assert flags() == RELEASED["command line"]


if __name__ == "__main__":  # uv run python -m tests.test_released_interface, once the tests above show no loss
    record = {
        "python": {name: arguments(one) for name, one in callables()},
        "command line": flags(),
        "tables": tables(),
    }
    RECORD.write_text(format_json(record), encoding="utf-8")
