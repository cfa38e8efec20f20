"""Why a model cannot give a record, and the likely cure."""

from effage.component.model import Component
from effage.records.histories import History
from effage.records.observations_kernel import Observed

_NO_SCATTER = "units that all wear alike cannot give this; say how they differ, under Ageing rules"


def why_impossible(model: Component, history: History, at: int) -> str:
    seen = history.observations[at]
    earlier = []
    for one in reversed(history.observations[:at]):
        if one.kind >= Observed.REPLACED:
            break
        earlier.append(one)
    names = model.state_names()
    lacks_scatter = not all(state.scatter and state.scatter.cv for state in model.states[:-1])
    if seen.kind in (Observed.FAILED, Observed.FOUND_FAILED):
        if seen.age == (earlier[0].age if earlier else 0):
            return "it fails at the moment that it is new or seen working; give the failure a later time"
        if not any(state.failed or state.failure_rate != 0 for state in model.states):
            return "it fails, and the model has no way to fail; give a state a failure rate"
        return _NO_SCATTER if lacks_scatter else "it fails in a state that cannot fail; give that a failure rate"
    if seen.state < 0:
        return _NO_SCATTER
    found = f"it is found {names[seen.state]}"
    if not any(model.reports(state).get(names[seen.state]) for state in model.working_states()):
        return f"{found}, which no inspection reports; allow that under Policy"
    if worse := next((one for one in earlier if one.state > seen.state), None):
        cure = "add the repair or replacement in between, or let inspections be wrong, under Policy"
        if any(one.kind == Observed.REPAIRED for one in earlier):
            cure = f"let a repair lead to {names[seen.state]}, or let inspections be wrong, under Policy"
        return f"{found} after {names[worse.state]}; {cure}"
    if seen.age == (earlier[0].age if earlier else 0):
        return f"{found} with no time to get there; check its {'dates' if earlier else 'installation'}"
    return _NO_SCATTER if lacks_scatter else f"{found}, which its earlier records rule out; let inspections be wrong"
