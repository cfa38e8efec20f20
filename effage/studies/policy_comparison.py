"""Ranking action policies, each at its own best interval."""

import json
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from effage.base.problems import InputError, errors_among, raise_errors
from effage.base.results import Result, Row
from effage.component.engine.measures_kernel import OBJECTIVES
from effage.component.model import Component
from effage.component.policies import MOST_POLICIES, Changes, policy_of, usual_policies, with_policy
from effage.project.checks import check
from effage.project.model import Project
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel
from effage.studies.notes import PolicyName, TooManyPolicies


def compare_policies(context: StudyContext, policies: Sequence[Changes]) -> Result:
    """Intervals are chosen on one set of histories and policies ranked on the next, so chance picks no winner."""
    decision = Decision.of(context.component)
    study = context.component.study
    name = context.name
    projects = _candidates(context, policies)
    panels = [ExpertPanel(replace(context, project=project)).allow_for_rare_failures() for project in projects]
    grid = [*study.interval_values(), math.inf]
    intervals = []
    doubts = []
    for number, panel in enumerate(panels):
        curve = panel.curve(grid, context.control.part(number, len(panels) + 1))
        intervals.append(grid[curve.choice(decision)])
        doubts.append(curve.doubts(decision, curve.choice(decision)))
    control = context.control.part(len(panels), len(panels) + 1)

    def batch(histories: range) -> list[Moments]:
        fresh = range(histories.start + study.trials, histories.stop + study.trials)
        samples = [
            panel.sample([interval], fresh, control)[0] for panel, interval in zip(panels, intervals, strict=True)
        ]
        return [Moments.of(np.concatenate(samples, axis=2), len(OBJECTIVES))]

    (moments,) = estimate(
        batch, study.trials, min(panel.batch_size(intervals) for panel in panels), context.threads, control
    )
    final = panels[0].sweep(intervals, moments)
    winner = decision.choose(moments.mean)
    values = decision.values(moments.mean)
    overshoot = decision.overshoot(moments.mean)
    differences = final.differences(decision, winner)
    rows: list[Row] = []
    for at in sorted(range(len(projects)), key=lambda at: (overshoot[at], values[at], at != winner)):
        model = projects[at].of_kind(Component, name)
        row: Row = {"policy": context.words(PolicyName(model)), "present": at == 0}
        row |= differences[at]
        row |= decision.cap_column(overshoot[at])
        rows.append({**row, **final.row(at), "changes": json.dumps(policy_of(model))})
    tables = {"policies": rows, **decision.recommendation(final.row(winner))}
    return context.result("compare", tables, final.doubts(decision, winner) or doubts[winner], trials=study.trials)


def _candidates(context: StudyContext, policies: Sequence[Changes]) -> list[Project]:
    """The present policy comes first. One that was asked for must be able to run; a usual one may be left out."""
    if len(policies) > MOST_POLICIES:
        raise context.refusal((), TooManyPolicies(len(policies), MOST_POLICIES))
    found: dict[str, Project] = {}
    for changes in [{}, *(policies or usual_policies(context.component))]:
        try:
            model = with_policy(context.component, changes)
        except InputError as error:
            placed = (replace(one, place=(*context.place, *one.place)) if one.place else one for one in error.problems)
            raise InputError(placed) from None
        project = context.project.set(context.place, model)
        problems = errors_among(check(project, context.name))
        raise_errors(problems if policies else [])
        if not problems:
            found.setdefault(json.dumps(policy_of(project.of_kind(Component, context.name))), project)
    return list(found.values())
