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
from effage.component.model import Component
from effage.component.policies import MOST_POLICIES, Changes, describe_policy, policy_of, usual_policies, with_policy
from effage.project.checks import check
from effage.project.model import Project
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel
from effage.studies.sweep import COLUMNS, OBJECTIVES, Sweep


def compare_policies(context: StudyContext, policies: Sequence[Changes]) -> Result:
    """The intervals are chosen on one set of histories and the policies ranked on the next, so luck picks no winner."""
    decision = Decision.of(context.component)
    study = context.component.study
    name = context.name
    projects = _candidates(context, policies)
    panels = [ExpertPanel(replace(context, project=project)) for project in projects]
    grid = [*study.interval_values(), math.inf]
    intervals = []
    for number, panel in enumerate(panels):
        curve = panel.curve(grid, study.trials, context.threads, context.control.part(number, len(panels) + 1))
        intervals.append(grid[decision.choose(curve.moments.mean)])
    control = context.control.part(len(panels), len(panels) + 1)

    def batch(histories: range) -> list[Moments]:
        fresh = range(histories.start + study.trials, histories.stop + study.trials)
        samples = [
            panel.sample([interval], fresh, control)[0] for panel, interval in zip(panels, intervals, strict=True)
        ]
        return [Moments.of(np.concatenate(samples, axis=2), len(OBJECTIVES))]

    (moments,) = estimate(batch, study.trials, panels[0].batch_size(intervals), context.threads, control)
    final, winner = Sweep(intervals, moments), decision.choose(moments.mean)
    values = decision.values(moments.mean)
    overshoot = decision.overshoot(moments.mean)
    errors = moments.difference_error(COLUMNS[decision.objective], winner)
    tied = final.tied(decision.objective, winner)
    rows: list[Row] = []
    for at in sorted(range(len(projects)), key=lambda at: (overshoot[at], values[at], at != winner)):
        model = projects[at].of_kind(Component, name)
        row = {"policy": describe_policy(model), "present": at == 0, "interval": final.interval(at)}
        row |= {"excess": float(values[at] - values[winner]), "excess_se": float(errors[at]), "tied": at in tied}
        row |= {"breaks_cap": bool(overshoot[at])} if decision.caps else {}
        rows.append({**row, **final.row(at), "changes": json.dumps(policy_of(model))})
    tables = {"policies": rows, "recommendation": [{"objective": decision.objective, **final.row(winner)}]}
    return context.result("compare", tables, _summary(context, decision, rows), trials=study.trials)


def _candidates(context: StudyContext, policies: Sequence[Changes]) -> list[Project]:
    """The present policy comes first. One that was asked for must be able to run; a usual one may be left out."""
    if len(policies) > MOST_POLICIES:
        raise InputError(f"{len(policies)} policies are past the limit of {MOST_POLICIES}")
    found: dict[str, Project] = {}
    for changes in [{}, *(policies or usual_policies(context.component))]:
        project = context.project.set(context.place, with_policy(context.component, changes))
        problems = errors_among(check(project, context.name))
        raise_errors(problems if policies else [])
        if not problems:
            found.setdefault(json.dumps(policy_of(project.of_kind(Component, context.name))), project)
    return list(found.values())


def _summary(context: StudyContext, decision: Decision, rows: list[Row]) -> list[str]:
    best, present = rows[0], next(row for row in rows if row["present"])
    interval = context.units.interval(best["interval"])
    if best["interval"] is None:
        lines = ["No policy beats never inspecting."]
    elif best is present or (present["tied"] and not present.get("breaks_cap")):
        lines = [f"No policy is clearly better than the present one. {best['policy']}, at {interval}, comes first."]
    else:
        saving, margin = (
            context.units.measure(decision.objective, x) for x in (abs(present["excess"]), Z95 * present["excess_se"])
        )
        side = "less" if present["excess"] >= 0 else "more"
        lines = [
            f"{best['policy']}, at {interval}: {saving} ± {margin} {side} {decision.objective} than the present policy."
        ]
    if tied := [f"'{row['policy']}'" for row in rows if row["tied"]]:
        named = tied if len(tied) <= 3 else [*tied[:3], "others"]
        lines.append(f"{join_words(named)} cannot be told from the first (95% confidence).")
    if unknown := [state.name for state in context.component.working_states()[1:] if not state.outcomes]:
        lines.append(f"A repair in {join_words(unknown, 'or')} has no outcomes, so it could not be tried.")
    return lines
