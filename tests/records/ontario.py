"""The manual's trial on Ontario's bridges: `python -m tests.records.ontario ontario_bridges.csv`."""

import sys
from datetime import date

import numpy as np

import effage
from effage import Component, ErrorFactors, Outcome, Rule, Scatter, State, Study
from effage.entry_points.preparation import checked
from effage.records.dates import days_of
from effage.records.engine.filter import ForwardFilter
from effage.records.histories import Observation, histories_of
from effage.records.observations_kernel import Observed

YEARS = {"Very good": 15, "Good": 25, "Fair": 15, "Poor": None}
READING = {
    "thresholds": [80, 70, 60],
    "columns": {"ID": "asset", "LAST MAJOR REHAB": "repaired", "LAST INSPECTION DATE": "ignore"},
    "leave_out_impossible": True,
}


def rough_model():
    def state(at, name):
        chances = {other: (0.9, 0.04, 0.004, 0.001)[abs(at - there)] for there, other in enumerate(YEARS)}
        ageing = {"ageing": [Rule.given(f"{YEARS[name]} years")], "scatter": Scatter(family="gamma", cv=0.5)}
        outcomes = [Outcome(to=to, rules=[Rule.given("High")]) for to in ("Very good", "Good")]
        reported = {other: chance / sum(chances.values()) for other, chance in chances.items()}
        return State(name=name, reported=reported, outcomes=outcomes, **(ageing if YEARS[name] else {}))

    states = [state(at, name) for at, name in enumerate(YEARS)]
    bridge = Component(states=states, study=Study(mission_time=100, intervals=[2]), error_factors=ErrorFactors(rule=1))
    return effage.Project(time_unit="year").with_models(bridge=bridge)


def predictions(project, earlier, later):
    """For each finding after the last day: the chance of each report, the last one before, and the one found."""
    histories, before, found = [], [], []
    apart = earlier.model_copy(update={"values": {"": tuple(map(float, range(len(earlier.assets))))}})  # or twins merge
    for history in histories_of(apart, project.models["bridge"], "year")[0]:
        past = [one for one in history.observations if one.state >= 0]
        if past and history.asset in later:
            born, findings = later[history.asset]
            asked = [Observation((time - born) / 365, Observed.NOTHING) for time, _ in findings]
            histories.append(history._replace(values=(), observations=(*history.observations, *asked)))
            before += [past[-1].state] * len(asked)
            found += [state for _, state in findings]
    (process,) = checked(project, None, None, None).processes()
    records = ForwardFilter(process, histories, [])
    states = records.predicted(process)[records.observations["kind"] == Observed.NOTHING]
    return states @ process.reports, np.array(before), np.array(found)


def main(path):
    project, _ = effage.with_records(rough_model(), path, until="2009", **READING)
    result = effage.learn(project)
    print(*result.warnings, result, effage.table(result, "estimates"), sep="\n")
    records, later = project.records["bridge"], {}
    rows = list(zip(records.asset, records.times, records.events, records.states, strict=True))
    born = {asset: time for asset, time, event, _ in rows if event == "installed"}
    for asset, time, _, state in sorted(rows, key=lambda row: row[:2]):
        if state and time > days_of(date(2009, 12, 31)) and asset in born:
            later.setdefault(asset, (born[asset], []))[1].append((time, list(YEARS).index(state)))
    projects = {"As told": project, "As learnt": effage.apply_learning(project, result)}
    scored = {}
    for name, one in projects.items():
        scored[name], before, found = predictions(one, records, later)
    scored["No change"] = np.eye(len(YEARS))[before]
    print(f"{len(found)} findings from 2010 to 2013")
    for name, chances in scored.items():
        brier = ((chances - np.eye(len(YEARS))[found]) ** 2).sum(axis=1).mean()
        print(f"{name:10} Brier score {brier:.3f}, right {np.mean(chances.argmax(axis=1) == found):.1%}")


if __name__ == "__main__":
    main(sys.argv[1])
