"""Every table of a result, declared once.

What is printed first, what a saved run must hold, which errors an inner model adds to, and the manual's page all follow
from here. The columns themselves are in `result_columns`.
"""

from typing import NamedTuple


class TableSchema(NamedTuple):
    """Lists of columns are words between spaces. A column marked ± always has a standard error."""

    title: str
    made_by: str
    columns: str
    """Those that every row has."""
    sometimes: str = ""
    nullable: str = ""
    hidden: str = ""
    """Those that are exported, but not shown."""
    keys: str | None = None
    """What tells its rows apart, if an inner model's sampling error is to be added to them."""
    main: bool = False
    """Whether the terminal and the report set it out."""
    is_worded: bool = False
    """Whether it is exported as it is shown, with headings and units, for people rather than programs."""

    def names(self) -> list[str]:
        return f"{self.columns} {self.sometimes}".replace("±", "").split()


_WORK = "inspections repairs replacements"
_MEASURES = "unavailability± cost± failures± inspections± repairs± replacements±"
_SWEPT = f"interval {_MEASURES}"
_ENVELOPE = " ".join(f"{x}_{end}±" for x in ("unavailability", "cost", "failures") for end in ("low", "high"))
_SIDES = " ".join(f"{side}_{key}" for side in ("lower", "higher") for key in ("words", "effect", "movement", "best"))
_SAVED = "cost_saved unavailability_saved"
_OUTCOMES = "state to outcome repairs likelihood probability"
_OUTLOOK = (
    "age failure_probability remaining_life shortest_life longest_life unvisited due_in visit_worth spending state "
    "to_do last_finding"
)
_MINOR_OUTLOOK = "shortest_life longest_life unvisited due_in last_finding"
_FORECAST = " ".join(f"{x} {x}_low {x}_high" for x in f"failures {_WORK} spending".split())
_BOUNDS = "probability_low probability_high"
_COMPONENT, _NET, _MULTISTATE, _SYSTEM = (
    f"run of a {kind}" for kind in ("component", "net", "multi-state model", "system")
)

TABLES = {
    "sweep": TableSchema(
        "Results over the mission, by inspection interval", _COMPONENT, _SWEPT, keys="interval", main=True
    ),
    "never": TableSchema("Never inspecting", _COMPONENT, _SWEPT, nullable="interval", keys=""),
    "best": TableSchema("The least of the sweep", _COMPONENT, f"objective {_SWEPT}"),
    "recommendation": TableSchema(
        "Recommendation",
        f"{_COMPONENT}, sensitivity, compare, optimize",
        f"objective {_SWEPT}",
        "max_unavailability max_failures",
        "interval",
    ),
    "differences": TableSchema(
        "Excess over the recommendation", _COMPONENT, "interval excess± tied", nullable="interval"
    ),
    "downtime": TableSchema(
        "Downtime by cause",
        _COMPONENT,
        "interval inspection± repair± replacement± failure± undetected±",
        nullable="interval",
        keys="interval",
    ),
    "experts": TableSchema(
        "Each expert's own best", _COMPONENT, f"expert weight {_SWEPT}", "", "interval", _WORK, main=True
    ),
    "expert_sweep": TableSchema(
        "Results by expert and interval", _COMPONENT, f"expert {_SWEPT}", nullable="interval", keys="expert interval"
    ),
    "expert_regret": TableSchema(
        "Worst regret across the experts", _COMPONENT, "interval regret± expert", "breaks_cap", "interval"
    ),
    "compromise": TableSchema(
        "The least regret across the experts", _COMPONENT, "interval regret± expert", "breaks_cap", "interval"
    ),
    "envelope": TableSchema("Envelope", _COMPONENT, f"interval {_ENVELOPE}", nullable="interval", keys="interval"),
    "positions": TableSchema(
        "The best at each position of the cut", _COMPONENT, f"position {_SWEPT}", "", "interval", _WORK, main=True
    ),
    "vagueness_regret": TableSchema(
        "Worst regret across the cut", _COMPONENT, "interval regret± position", "breaks_cap", "interval"
    ),
    "safe": TableSchema("The safe interval", _COMPONENT, "alpha interval regret± position", "breaks_cap", "interval"),
    "scatter_check": TableSchema(
        "The recommendation under modest scatter",
        f"{_COMPONENT}, optimize",
        f"{_SWEPT} best_interval regret± holds histories",
        nullable="interval best_interval",
        hidden=_WORK,
    ),
    "scatter_sweep": TableSchema("Results by interval under modest scatter", _COMPONENT, _SWEPT, nullable="interval"),
    "importance_sampling": TableSchema("How rare failures were sampled", _COMPONENT, "branches"),
    "posterior_band": TableSchema(
        "The 90% band of what was learnt", _COMPONENT, f"interval {_ENVELOPE.replace('±', '')}", nullable="interval"
    ),
    "posterior_choice": TableSchema(
        "The choice over the posterior",
        _COMPONENT,
        "interval chance_near_best regret",
        "chance_within_caps",
        "interval",
    ),
    "agreement": TableSchema(
        "The records beside the expert", "learn", "group assets findings failures_seen failures_expected", main=True
    ),
    "survival": TableSchema("Survival by age", "learn", "group age observed expected"),
    "findings": TableSchema("Findings by age", "learn", "group age state observed expected findings"),
    "estimates": TableSchema(
        "Each value, as told and as learnt",
        "learn",
        "state quantity detail expert estimate low high verdict path",
        "said_by",
        "expert estimate low high",
        "path",
        main=True,
    ),
    "fit": TableSchema(
        "How well the model fits",
        "learn",
        "log_likelihood expert_log_likelihood converged",
        "said_by log_evidence effective_draws weight",
        main=True,
    ),
    "left_out": TableSchema("Assets that were left out", "learn", "asset row cause"),
    "posterior": TableSchema("What studies take from it", "learn", "fit", "said_by", hidden="fit"),
    "bands": TableSchema("State bands", f"{_COMPONENT}, history", "state start end", nullable="end"),
    "history": TableSchema("Sample history", f"{_COMPONENT}, history", "time age state event", nullable="event"),
    "shown": TableSchema(
        "The history shown",
        f"{_COMPONENT}, {_NET}, history",
        "history until",
        f"interval {_WORK} failures cut_short expert",
        "interval",
    ),
    "inputs": TableSchema("Inputs", "explain", "input value unit affects_ageing", hidden="affects_ageing", main=True),
    "rules": TableSchema(
        "Rules that fire", "explain", "state outcome rule when then strength", hidden="outcome when then", main=True
    ),
    "ageing": TableSchema("Ageing", "explain", "state transition_time age_speed", main=True),
    "outcomes": TableSchema("Repair outcomes", "explain", _OUTCOMES, hidden="to repairs", main=True),
    "by_repairs": TableSchema("Repair outcomes by number of repairs", "explain", _OUTCOMES, hidden="to"),
    "response": TableSchema("Response", "explain", "state x transition_time", "y"),
    "along": TableSchema("Along", "explain", "input value unit affects_ageing", hidden="affects_ageing"),
    "life": TableSchema("The life of a unit that is left alone", "explain", "mean_life first median ninth", main=True),
    "by_age": TableSchema("The share in each state, by age", "explain", "age state share"),
    "influence": TableSchema(
        "Statements by influence",
        "sensitivity",
        f"statement effect± if_it_were best_interval movement {_SIDES} question place path",
        "breaks_cap",
        hidden=f"{_SIDES} question place path",
        main=True,
    ),
    "policies": TableSchema(
        "Policies",
        "compare",
        f"policy present excess± tied {_SWEPT} changes",
        "breaks_cap",
        hidden=f"changes {_WORK}",
        main=True,
    ),
    "settings": TableSchema(
        "The best times and age limits", "optimize", "setting when", "state part at_present", main=True
    ),
    "actions": TableSchema("The best actions", "optimize", "state action present_action", main=True),
    "candidates": TableSchema(
        "The policies compared",
        "optimize",
        "policy advised",
        f"cost unavailability failures {_SAVED} cost_rate cost_rate_saved interval breaks_cap",
        hidden="advised",
        main=True,
    ),
    "savings": TableSchema("What the advised policy saves", "optimize", "against", _SAVED),
    "visits": TableSchema("The visits", "plan", f"rank asset {_OUTLOOK}", "due", hidden=_MINOR_OUTLOOK, main=True),
    "work_list": TableSchema(
        "The work list",
        "plan",
        "rank asset to_do age last_finding unvisited state failure_probability remaining_life visit_worth "
        "found work_done",
        is_worded=True,
    ),
    "visit_lists": TableSchema(
        "The list beside the usual ones", "plan", "policy visits visit_worth spending", "one_more", main=True
    ),
    "condition": TableSchema("Each asset's condition", "plan", "asset state probability"),
    "forecast": TableSchema("The years ahead, with 90% bands", "plan", f"policy end {_FORECAST}", main=True),
    "risk": TableSchema("Failures among the riskiest assets", "plan", "assets failures"),
    "plan": TableSchema("What the plan is for", "plan", "date horizon interval objective assets not_assessed"),
    "timeline": TableSchema("The chance of each state, by age", "plan of one asset", "age state share"),
    "asset_records": TableSchema("The records of its present unit", "plan of one asset", "age event state"),
    "assets": TableSchema(
        "Assets",
        "fleet, plan",
        "asset",
        f"interval unavailability cost failures {_SAVED} {_OUTLOOK} due cause",
        main=True,
    ),
    "fleet": TableSchema("Fleet", "fleet", "assets distinct simulated resumed interval", hidden="simulated"),
    "intervals": TableSchema("Intervals", "fleet", "interval assets"),
    "columns": TableSchema("Columns", "fleet", "column used_as"),
    "factors": TableSchema(
        "Factors", "factors", "factor depends_on", "levels mean sd 5% 95% share_beyond_histogram", main=True
    ),
    "histograms": TableSchema("Histograms", "factors", "factor from to share", "level"),
    "observers": TableSchema("The observers' means", _NET, "time observer mean±", keys="time observer", main=True),
    "curves": TableSchema("Observers through the mission", _NET, "time observer mean±", keys="time observer"),
    "events": TableSchema("Firings in one history", f"{_NET}, history", "time transition row", hidden="row"),
    "trajectory": TableSchema("Variables in one history", f"{_NET}, history", "variable time value"),
    "methods": TableSchema(
        "Each method's largest difference from simulate",
        "methods",
        "method step seconds observer difference margins",
        main=True,
    ),
    "method_curves": TableSchema("Method curves", "methods", "method time observer mean±"),
    "states": TableSchema(
        "State probabilities", _MULTISTATE, "time state probability", _BOUNDS, keys="time state", main=True
    ),
    "state_curves": TableSchema(
        "State probabilities through the mission", _MULTISTATE, "time state probability", _BOUNDS, keys="time state"
    ),
    "steady_state": TableSchema("Steady state", _MULTISTATE, "state probability", main=True),
    "lifetime": TableSchema(
        "Lifetime",
        _MULTISTATE,
        "mean_life_in_mission",
        "mean_time_to_failure may_never_fail",
        "mean_time_to_failure",
        "may_never_fail",
        keys="",
        main=True,
    ),
    "reliability": TableSchema(
        "First failure",
        f"{_MULTISTATE}, {_SYSTEM}",
        "time unreliability density hazard",
        "unreliability_low unreliability_high",
        "density hazard",
        keys="time",
    ),
    "solution": TableSchema("How it was solved", f"{_MULTISTATE}, {_SYSTEM}, optimize", "method step", nullable="step"),
    "ranking": TableSchema("Ranking", "rank", "contributor hellinger kullback_leibler", main=True),
    "unreliabilities": TableSchema("Unreliabilities", "rank", "contributor time unreliability"),
    "totals": TableSchema("Totals", _SYSTEM, "cost failures replacements", "unavailability", keys="", main=True),
    "by_part": TableSchema(
        "By part", _SYSTEM, "part cost failures replacements system_failures", keys="part", main=True
    ),
    "over_time": TableSchema("Cumulative cost", _SYSTEM, "time cost", keys="time"),
    "by_period": TableSchema("Failures by period", _SYSTEM, "start end failures", keys="start"),
}
IN_EVERY_RUN = {
    "component": ("sweep", "never", "recommendation", "downtime", "history", "bands", "shown"),
    "net": ("observers", "curves"),
    "multistate": ("states", "state_curves"),
    "system": ("totals", "by_part", "over_time", "by_period"),
}


def schema_of(name: str) -> TableSchema:
    """A saved result may have a table that is not declared."""
    return TABLES.get(name, TableSchema(name.replace("_", " ").capitalize(), "", ""))
