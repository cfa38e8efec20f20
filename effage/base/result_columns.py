"""Every column of a result, declared once. Its heading, unit, rounding, saved type and documentation follow."""

from typing import Literal, NamedTuple

Kind = Literal["text", "flag", "number", "time", "interval", "cost", "fraction"]
"""A fraction is shown in percent. An interval is a time that a planner writes down."""
FACTOR_PREFIX = "at "
"""Starts the name of a column that holds a factor's values. The rest is the user's."""
OWN_PREFIX = "your "
"""Starts the name of one of the user's own columns, which is shown and exported without it."""


class Column(NamedTuple):
    """A column `x_se` is the standard error of `x`, and needs no declaration."""

    kind: Kind
    meaning: str = ""
    heading: str = ""
    """By default its name, in words."""
    digits: int = 6
    never: bool = False
    """Whether an empty cell means never. For an interval it always does."""


COLUMNS = {
    # What a row is about
    "interval": Column("interval", "The inspection interval"),
    "objective": Column("text", "What is minimised"),
    "state": Column("text", "The name of a state"),
    "expert": Column("text", "The name of an expert; in `estimates`, the expert's value", digits=4),
    "policy": Column("text", "A policy, in words"),
    "against": Column("text", "The policy that the advised one is compared with"),
    "asset": Column("text", "An asset's identifier"),
    "part": Column("text", "The name of a part"),
    "observer": Column("text", "The name of an observer"),
    "factor": Column("text", "The name of a factor"),
    "time": Column("time", "Since the mission began"),
    "age": Column("time", "Since the unit was new; in a history, its effective age", digits=4),
    "start": Column("time", "Where a band or a period starts"),
    "end": Column("time", "Where it ends"),
    # The measures of a mission
    "unavailability": Column("fraction", "The share of the mission spent down"),
    "cost": Column("cost", "Over the mission, discounted if there is a discount rate"),
    "cost_rate": Column("number", "The cost for each unit of time, in the long run"),
    **{
        count: Column("number", f"The number of {count} in the mission")
        for count in ("failures", "inspections", "repairs", "replacements")
    },
    "system_failures": Column("number", "The failures of the system that a part causes"),
    **{job: Column("time", f"The downtime for {job}s") for job in ("inspection", "repair", "replacement", "failure")},
    "undetected": Column("time", "The downtime before a hidden failure is found", "Undetected failure"),
    # The decision
    "max_unavailability": Column("fraction", "The cap on unavailability"),
    "max_failures": Column("number", "The cap on failures"),
    "breaks_cap": Column("flag", "Whether it passes a cap"),
    "excess": Column("number", "Of the objective, over the recommended choice on the same histories"),
    "tied": Column(
        "flag", "Whether that excess is within its 95% margin, or rests on too few failures", "Cannot be told apart"
    ),
    "regret": Column("number", "Of the objective, over the best choice for that case"),
    "best_interval": Column("interval", "The best interval in that case"),
    "holds": Column("flag", "Whether the advice still holds"),
    "histories": Column("number", "How many were simulated"),
    "branches": Column("number", "How many weighted histories, with failures made likelier, go with each plain one"),
    "weight": Column("number", "An expert's share of the pooled curve", digits=3),
    "alpha": Column("number", "The level of the α-cut"),
    "position": Column("number", "In the cut, from 0 at its short end to 1 at its long one"),
    "present": Column("flag", "Whether it is the present policy"),
    "advised": Column("flag", "Whether it is the policy that is advised"),
    "changes": Column("text", "The policy as JSON, as `compare` takes it"),
    "setting": Column("text", "Which time or limit"),
    "when": Column("interval", "Its best value; in `rules`, the rule's conditions"),
    "at_present": Column("interval", "Its present value"),
    "action": Column("text", "The best action"),
    "present_action": Column("text", "The present one"),
    # Sensitivity
    "statement": Column("text", "What was said"),
    "effect": Column("fraction", "What keeping the choice could add to the objective", digits=2),
    "movement": Column("fraction", "How far the objective could move at the chosen interval", digits=2),
    "if_it_were": Column("text", "The variation with the larger effect"),
    "question": Column("text", "What to ask the expert"),
    "place": Column("text", "Where the statement stands in the project"),
    "path": Column("text", "Where it stands, as a JSON list of keys"),
    **{
        f"{side}_{key}": Column("text" if key == "words" else "number", f"As `{twin}`, if it were {side}")
        for side in ("lower", "higher")
        for key, twin in (("words", "if_it_were"), ("effect",) * 2, ("movement",) * 2, ("best", "best_interval"))
    },
    # One history
    "history": Column("number", "Its number, from 1"),
    "until": Column("time", "How far it is listed"),
    "cut_short": Column("flag", "Whether it goes on after that"),
    "event": Column("text", "What happens then, if anything"),
    "transition": Column("text", "The transition that fires"),
    "row": Column("number", "The number of a firing, or of a record's row"),
    "variable": Column("text", "The name of a variable or a place"),
    "value": Column("number", "Its value"),
    # What the rules give
    "input": Column("text", "A factor, or `repairs`"),
    "unit": Column("text", "Its unit"),
    "affects_ageing": Column("flag", "Whether an ageing rule names it"),
    "x": Column("number", "The value of the first factor that is followed"),
    "y": Column("number", "That of the second"),
    "transition_time": Column("time", "The mean time to cross the state"),
    "age_speed": Column("number", "How fast the effective age runs; 1 at the nominal factors", digits=4),
    "outcome": Column("text", "What a repair does; in `rules`, its number"),
    "to": Column("text", "The state that a repair leads to; in `histograms`, a bar's upper end"),
    "likelihood": Column("number", "What the rules give, before all outcomes are scaled to sum to 1", digits=4),
    "probability": Column("number", "From 0 to 1", digits=4),
    "rule": Column("text", "A rule, as a sentence"),
    "then": Column("text", "Its answer", "Answer"),
    "strength": Column("number", "How strongly it fires, from 0 to 1", digits=4),
    "mean_life": Column("time", "The mean life", never=True),
    "first": Column("time", "When 10% have failed", "First of ten", never=True),
    "median": Column("time", "When half have failed", never=True),
    "ninth": Column("time", "When 90% have failed", "Ninth of ten", never=True),
    "share": Column("number", "From 0 to 1"),
    # Factors and fleets
    "depends_on": Column("text", "The factors that its law names"),
    "levels": Column("text", "The share of each level"),
    "level": Column("text", "The level that a bar stands for"),
    "from": Column("number", "A bar's lower end"),
    "mean": Column("number", "The mean"),
    "sd": Column("number", "The standard deviation", "SD", 4),
    **{point: Column("number", f"The value that {point} lie below") for point in ("5%", "95%")},
    "share_beyond_histogram": Column("number", "The share of draws that the histogram leaves off"),
    "assets": Column("number", "How many assets"),
    "distinct": Column("number", "How many of them differ in their factors"),
    "simulated": Column("number", "How many of those were simulated; the others lie between them"),
    "resumed": Column("number", "How many of those an interrupted run had finished"),
    "column": Column("text", "A heading of the register"),
    "used_as": Column("text", "What it was used as"),
    # Records
    "group": Column("text", "All assets, or those with one word or level of a factor"),
    "findings": Column("number", "How many states were reported"),
    "failures_seen": Column("number", "In the records"),
    "failures_expected": Column("number", "By the expert's model, of the same units at the same ages", digits=3),
    "observed": Column("number", "The share in the records", digits=3),
    "expected": Column("number", "The share that the expert's model expects", digits=3),
    "said_by": Column("text", "The expert whose values are learnt, if there are several"),
    "quantity": Column("text", "`transition_time` at the nominal factors, `rule`, `cv`, `failure_rate` or `reported`"),
    "detail": Column("text", "A rule's conditions, or the state that is wrongly reported"),
    "estimate": Column("number", "The posterior's median, or the maximum of the likelihood", digits=4),
    "low": Column("number", "The lower end of its 90% interval; empty if there is no maximum", digits=4),
    "high": Column("number", "The upper end", digits=4),
    "verdict": Column("text", "What the records say of the expert's value"),
    "log_likelihood": Column("number", "At the estimates; densities are per unit of time", "Log-likelihood"),
    "expert_log_likelihood": Column("number", "At the expert's values", "At the expert's values"),
    "log_evidence": Column("number", "The logarithm of the likelihood's mean over the prior"),
    "effective_draws": Column("number", "How many independent draws the posterior's weighted ones are worth"),
    "converged": Column("flag", "Whether the search for the best fit came to rest"),
    "fit": Column("text", "The multipliers and draws as JSON, for `apply_learning`"),
    "cause": Column("text", "Why the model cannot give the record, and the likely cure"),
    "chance_near_best": Column("fraction", "That the choice is within 5% of the best, over the posterior"),
    "chance_within_caps": Column("fraction", "That it keeps within the caps"),
    # The plan
    "rank": Column("number", "Its place in the list of visits"),
    "failure_probability": Column(
        "fraction", "Of failing within the horizon, if no work is done", "Chance of failing", 3
    ),
    "remaining_life": Column("time", "The median time until it fails, if no work is done", digits=3, never=True),
    "shortest_life": Column("time", "The 10% point of that time", "At least", 3, never=True),
    "longest_life": Column("time", "Its 90% point", "At most", 3, never=True),
    "unvisited": Column("time", "Since it was last inspected, or was new", "Unvisited for", 3),
    "due_in": Column("time", "Until the policy's next visit; negative if that is overdue", digits=3, never=True),
    "due": Column("text", "The date of that visit. A listed visit pays now, whatever this says", "Due by the policy"),
    "to_do": Column("text", "What the policy then calls for: inspect, repair or replace"),
    "last_finding": Column("text", "The state that was last reported of its present unit"),
    "found": Column("text", "Left empty, for what the crew finds"),
    "work_done": Column("text", "Left empty, for what the crew does"),
    "visit_worth": Column("cost", "What a visit today avoids, less its own cost and its work's", "A visit is worth", 3),
    "spending": Column("cost", "What is expected to be spent, with downtime at its price", digits=3),
    "visits": Column("number", "How many"),
    "one_more": Column("cost", "What the next visit beyond the limit would be worth", digits=3),
    "date": Column("text", "The day of the plan"),
    "horizon": Column("time", "How long an asset that is not visited waits"),
    "not_assessed": Column("number", "How many assets have a record that cannot be used"),
    # First failures, rankings and methods
    "unreliability": Column("number", "The probability of having failed"),
    "density": Column("number", "That of the time to the first failure"),
    "hazard": Column("number", "The failure rate of what has not failed yet"),
    "mean_time_to_failure": Column("time", "Empty if it depends on what comes after the mission, or is infinite"),
    "mean_life_in_mission": Column("time", "The mean of the life or the mission, whichever is shorter"),
    "may_never_fail": Column("flag", "Whether the mean time to failure is infinite"),
    "contributor": Column("text", "A part, an inner model, or a group of failed states"),
    "hellinger": Column("number", "The distance of its density of failure from the whole's", digits=4),
    "kullback_leibler": Column("number", "Their symmetric divergence; empty if infinite", "Kullback-Leibler", 4),
    "method": Column("text", "How it was computed"),
    "step": Column("number", "The method's step, if it has one"),
    "seconds": Column("number", "How long it took", digits=3),
    "difference": Column("number", "The largest difference from `simulate`", digits=3),
    "margins": Column("number", "The same, in 95% margins", digits=2),
}
_RANGED = "cost unavailability failures inspections repairs replacements spending probability unreliability"
COLUMNS |= {
    f"{name}_{suffix}": Column(COLUMNS[name].kind, meaning.format(name))
    for suffix, meaning, names in (
        ("saved", "How much less `{}` than what it is compared with", "cost unavailability cost_rate"),
        ("low", "The lower end of the range of `{}`", _RANGED),
        ("high", "Its upper end", _RANGED),
    )
    for name in names.split()
}


def column_named(name: str) -> Column:
    """One that is not declared is a plain number."""
    if name.startswith(FACTOR_PREFIX):
        return Column("number", heading=f"At {name.removeprefix(FACTOR_PREFIX)}")
    if name.startswith(OWN_PREFIX):
        return Column("text", heading=name.removeprefix(OWN_PREFIX))
    return COLUMNS.get(name, Column("number"))
