"""Small nets to test with."""

import effage
from tests.support import project_of


def net(mission=10, trials=2, study=None, top=None, **parts):
    model = {"kind": "net", **parts, "study": {"mission_time": mission, "trials": trials, **(study or {})}}
    return project_of(model, **(top or {}))


def once(transition, **parts):
    """One transition that moves a token from `a` to `b`."""
    return net(places={"a": 1, "b": 0}, transitions={"go": {"from": {"a": 1}, "to": {"b": 1}, **transition}}, **parts)


def observed(project, **options):
    """The rows at the end of the mission, by observer."""
    return {row["observer"]: row for row in effage.run(project, **options).tables["observers"]}


def means(project, **options):
    return {name: row["mean"] for name, row in observed(project, **options).items()}


def firings(project):
    return [(event["transition"], event["time"]) for event in effage.history(project).tables["events"]]
