"""Ranking action policies, each at its own best interval."""

import json
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from effage.base.margins import Z95
from effage.base.problems import InputError, errors_among, raise_errors
from effage.base.results import Result, Row
from effage.base.units import join_words
from effage.component.curve import COLUMNS, OBJECTIVES, Curve
from effage.component.goal import Goal
from effage.component.model import Component
from effage.component.policies import MOST_POLICIES, Changes, describe_policy, policy_of, usual_policies, with_policy
from effage.project.checks import check
from effage.project.model import Project
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.panel import Panel
from effage.studies.setting import Setting


def compare_policies(setting: Setting, policies: Sequence[Changes]) -> Result:
    """The intervals are chosen on one set of histories and the policies ranked on the next, so luck picks no winner."""
    goal = Goal.of(setting.component)
    study = setting.component.study
    name = setting.name
    projects = _candidates(setting, policies)
    panels = [Panel(replace(setting, project=project)) for project in projects]
    grid = [*study.interval_values(), math.inf]
    intervals = []
    for number, panel in enumerate(panels):
        curve = panel.curve(grid, study.trials, setting.threads, setting.control.part(number, len(panels) + 1))
        intervals.append(grid[goal.choose(curve.moments.mean)])
    control = setting.control.part(len(panels), len(panels) + 1)

    def batch(histories: range) -> list[Moments]:
        fresh = range(histories.start + study.trials, histories.stop + study.trials)
        samples = [
            panel.sample([interval], fresh, control)[0] for panel, interval in zip(panels, intervals, strict=True)
        ]
        return [Moments.of(np.concatenate(samples, axis=2), len(OBJECTIVES))]

    (moments,) = estimate(batch, study.trials, panels[0].batch_size(intervals), setting.threads, control)
    final, winner = Curve(intervals, moments), goal.choose(moments.mean)
    values = goal.values(moments.mean)
    overshoot = goal.overshoot(moments.mean)
    errors = moments.difference_error(COLUMNS[goal.objective], winner)
    tied = final.tied(goal.objective, winner)
    rows: list[Row] = []
    for at in sorted(range(len(projects)), key=lambda at: (overshoot[at], values[at], at != winner)):
        model = projects[at].of_kind(Component, name)
        row = {"policy": describe_policy(model), "present": at == 0, "interval": final.interval(at)}
        row |= {"excess": float(values[at] - values[winner]), "excess_se": float(errors[at]), "tied": at in tied}
        row |= {"breaks_cap": bool(overshoot[at])} if goal.caps else {}
        rows.append({**row, **final.row(at), "changes": json.dumps(policy_of(model))})
    tables = {"policies": rows, "recommendation": [{"objective": goal.objective, **final.row(winner)}]}
    return setting.result("compare", tables, _summary(setting, goal, rows), trials=study.trials)


def _candidates(setting: Setting, policies: Sequence[Changes]) -> list[Project]:
    """The present policy comes first. One that was asked for must be able to run; a usual one may be left out."""
    if len(policies) > MOST_POLICIES:
        raise InputError(f"{len(policies)} policies are past the limit of {MOST_POLICIES}")
    found: dict[str, Project] = {}
    for changes in [{}, *(policies or usual_policies(setting.component))]:
        project = setting.project.set(setting.place, with_policy(setting.component, changes))
        problems = errors_among(check(project, setting.name))
        raise_errors(problems if policies else [])
        if not problems:
            found.setdefault(json.dumps(policy_of(project.of_kind(Component, setting.name))), project)
    return list(found.values())


def _summary(setting: Setting, goal: Goal, rows: list[Row]) -> list[str]:
    best, present = rows[0], next(row for row in rows if row["present"])
    interval = setting.units.interval(best["interval"])
    if best["interval"] is None:
        lines = ["No policy beats never inspecting."]
    elif best is present or (present["tied"] and not present.get("breaks_cap")):
        lines = [f"No policy is clearly better than the present one. {best['policy']}, at {interval}, comes first."]
    else:
        saving, margin = (
            setting.units.measure(goal.objective, x) for x in (abs(present["excess"]), Z95 * present["excess_se"])
        )
        side = "less" if present["excess"] >= 0 else "more"
        lines = [
            f"{best['policy']}, at {interval}: {saving} ± {margin} {side} {goal.objective} than the present policy."
        ]
    if tied := [f"'{row['policy']}'" for row in rows if row["tied"]]:
        named = tied if len(tied) <= 3 else [*tied[:3], "others"]
        lines.append(f"{join_words(named)} cannot be told from the first (95% confidence).")
    if unknown := [state.name for state in setting.component.working_states()[1:] if not state.outcomes]:
        lines.append(f"A repair in {join_words(unknown, 'or')} has no outcomes, so it could not be tried.")
    return lines
