"""The ages of replacement with the least cost rate in the long run."""

import math

import numpy as np

from effage.base.results import Result, Row
from effage.base.spec import changed
from effage.sampling.control import Progress
from effage.studies.context import StudyContext
from effage.studies.optimization.policy_tables import FOUND, PRESENT, TO_FAILURE, policy_rows
from effage.system.engine import cost_rate
from effage.system.engine.lives import Lives
from effage.system.model import Limits, System


def best_replacement_ages(context: StudyContext) -> Result:
    model = context.of_kind(System)
    lives = Lives(model, *context.solver_inputs)
    rates = {}
    cost_rate.check_applies(lives)
    for done, name in enumerate(model.parts):
        context.control.report(Progress(done, len(model.parts)))
        rates[name] = cost_rate.part_rates(lives, name)
    ages = {name: one.age for name, one in rates.items() if math.isfinite(one.age)}
    best, present, never = np.sum([one[1:] for one in rates.values()], axis=0).tolist()
    rows: list[Row] = [
        {"policy": name, "cost_rate": rate, "cost_rate_saved": present - rate, "advised": name == FOUND}
        for name, rate in ((FOUND, best), (PRESENT, present), (TO_FAILURE, never))
    ]
    policy = changed(model.policy, age_replacement=Limits(age_limits=ages))
    tables = {"settings": policy_rows(model, policy), "candidates": rows}
    return changed(context.result("optimize", tables), method="renewal-reward")
