"""A damaged project either runs or gets a clear message."""

import json
import os
import random
import threading
from contextlib import suppress
from functools import partial

import pytest

import effage
from effage.base.spec import children, value_at
from effage.project.examples import example_bytes
from effage.project.file import from_bytes
from tests.support import EVERY_KEY

ODD = [None, True, -1, 0, 0.5, 3, 1e-30, 1e30, "", "x", "1/0", "t", [], {}, [0], {"law": "exponential", "rate": 1}]


def places(node, place=()):
    for key, child in children(node).items():
        yield (*place, key)
        yield from places(child, (*place, key))


def damaged(content, rng):
    if rng.random() < 0.15:
        at = rng.randrange(len(content))
        return content[:at] + bytes([rng.randrange(256)]) * rng.randrange(2) + content[at + 1 :]
    data = json.loads(content)
    *home, key = rng.choice(everywhere := list(places(data)))
    holder, old = value_at(data, home), value_at(data, (*home, key))
    if rng.random() < 0.25:
        del holder[key]
    elif isinstance(old, int | float) and rng.random() < 0.6:
        holder[key] = old * rng.choice([-1, 0, 1e-9, 0.1, 10, 1e9])
    else:
        holder[key] = rng.choice([*ODD, *(value_at(json.loads(content), rng.choice(everywhere)) for _ in range(8))])
    return json.dumps(data).encode()


def refusal_of(content, rng):
    """Damage can make a run long rather than wrong; it must then heed Cancel."""
    control = effage.Control()
    timer = threading.Timer(0.2, control.cancel)
    timer.start()
    try:
        project = from_bytes(content)
        effage.check(project)
        result = effage.run(project, rng.choice([*project.models] or [None]), trials=2, threads=1, control=control)
        json.dumps(result.model_dump(mode="json"), allow_nan=False)
    except effage.InputError as error:
        return error.problems
    except effage.Cancelled:
        pass
    finally:
        timer.cancel()
    return []


@pytest.mark.parametrize("name", effage.examples())
def test_small_damage_never_gives_a_traceback(name):
    rng = random.Random(name)
    refusals = [refusal_of(damaged(example_bytes(name), rng), rng) for _ in range(25)]
    assert any(refusals)
    assert all(len(problem.message) > 5 for problems in refusals for problem in problems)


@pytest.mark.parametrize("part", ["models", "records", "plan_records", "asset_register", "learnt"])
def test_damage_to_records_plans_and_learning_never_gives_a_traceback(monkeypatch, part):
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 64)
    data = json.loads(EVERY_KEY.read_bytes())
    del data["results"], data["learnt"]["batch"], data["records"]["batch"], data["models"]["batch"]
    tables = data["learnt"]["pole"]["result"]["tables"]
    tables |= {name: rows[:2] for name, rows in tables.items()}
    studies = {
        "models": [effage.explain, effage.plan],
        "records": [effage.learn],
        "plan_records": [effage.plan, partial(effage.plan, asset="A")],
        "asset_register": [effage.fleet],
        "learnt": [effage.explain, effage.plan],
    }
    rng, opened = random.Random(part), 0
    for _ in range(int(os.environ.get("EFFAGE_TEST_DAMAGE", 12))):
        with suppress(effage.InputError, json.JSONDecodeError, UnicodeDecodeError):
            harmed = json.loads(damaged(json.dumps(data[part]).encode(), rng))
            project = from_bytes(json.dumps(data | {part: harmed}).encode())
            opened += 1
            for study in studies[part]:
                with suppress(effage.InputError):
                    json.dumps(study(project).model_dump(mode="json"), allow_nan=False)
            for learnt in project.learnt.values() if part == "learnt" else ():
                assert all(effage.figure(learnt.result, plot) for plot in list(effage.plots(learnt.result))[-1:])
    assert opened
