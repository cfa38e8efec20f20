"""A component that ages through states, and the way it is maintained."""

import math
import re
from collections.abc import Iterator
from itertools import takewhile
from typing import Annotated, Any, Literal, NamedTuple, cast

from pydantic import BeforeValidator, Discriminator, Field, Tag

from effage.base.annotations import IS_TIME, Meaning
from effage.base.problems import Place
from effage.base.spec import Count, Flag, Name, Number, Spec, Text, tag
from effage.base.units import parse_count, spell_share
from effage.expressions.formula import Formula
from effage.factors.model import Factors, scales_of
from effage.fuzzy.rules import USUAL, Inference, RuleBase, Rules
from effage.fuzzy.sets import Scale
from effage.laws.model import Quantity
from effage.laws.scatter import Scatter

REPAIRS = "repairs"
MOST_STATES = 100
MOST_INTERVALS = 500
MOST_POSITIONS = 41
MOST_EVENTS = 5_000_000
"""In one history at one interval."""
MOST_INSPECTIONS = 1_000_000

Action = Literal["none", "repair", "replace"]
Objective = Literal["unavailability", "cost"]


class Scales(Spec):
    """The words that rules answer in, and those for the number of repairs."""

    transition_time: Annotated[Scale, IS_TIME] = Scale()
    repairs: Scale = Scale()
    likelihood: Scale = Scale()


class Outcome(Spec):
    """One thing that a repair can do."""

    to: Name | None
    """The state to whose start the age moves, or null if it stays."""
    rules: Rules = ()
    """How likely it is."""
    inference: Inference = USUAL


class ShareOfInterval(Spec):
    """A wait that follows the inspection interval."""

    share: Number

    def __str__(self) -> str:
        return f"{'half' if self.share == 0.5 else f'{spell_share(self.share)} of'} the interval"


def parse_share_of_interval(text: str) -> ShareOfInterval | None:
    """Read `a third of the interval`, or `sooner`, which is half of it. None if the text is neither."""
    if match := re.fullmatch(r"(.+?)\s+(?:of\s+)?the\s+(?:usual\s+)?interval", text.strip(), re.IGNORECASE):
        return ShareOfInterval(share=parse_count(match[1]))
    return ShareOfInterval(share=0.5) if text.strip().lower() in ("sooner", "earlier") else None


def _wait_form(value: Any) -> str:
    return "<share>" if isinstance(value, dict | ShareOfInterval) else "<time>"


Wait = Annotated[
    Annotated[Number, Tag("<time>")] | Annotated[ShareOfInterval, Tag("<share>")],
    Discriminator(_wait_form),
    BeforeValidator(lambda value: (isinstance(value, str) and parse_share_of_interval(value)) or value),
]


class State(Spec):
    """A state of wear."""

    name: Name
    failed: Flag = False
    """Reaching this state, which must be the last, is a failure."""
    threshold: Number | None = None
    """The reading at which this state begins. It turns the readings in records into states."""
    failure_rate: Annotated[Formula, Meaning("rate", "failure rate in {state}")] = 0.0
    """How often a unit fails while in this state, per unit of time."""
    assumed: Flag = False
    """Whether `failure_rate` is a starting value. Setting it ends that."""
    scatter: Scatter | None = None
    """How units in the same conditions differ in the time that they take to cross it. By default they do not."""
    ageing: Rules = ()
    """How long it takes, on average, to cross the whole state. The last state has no such rules."""
    ageing_inputs: tuple[Name, ...] | None = None
    """The factors that the table of ageing rules asks about, besides those that its rules name."""
    ageing_inference: Inference = USUAL
    action: Action = "none"
    """What is done when an inspection reports this state."""
    next_inspection: Annotated[Wait | None, Meaning("time", "wait after finding {state}")] = None
    """The wait after an inspection that reports this state and leaves the unit in place. By default the interval."""
    outcomes: tuple[Outcome, ...] = Field(default=(), max_length=MOST_STATES + 1)
    """What a repair can do to a component that is truly in this state."""
    outcome_inputs: tuple[Name, ...] | None = None
    """As `ageing_inputs`, for the table of outcomes."""
    reported: dict[Name, Number] | None = None
    """The chance that an inspection reports each state when this is the true one. By default it is always right."""

    def wait_at(self, interval: float) -> float:
        """Until the next inspection."""
        wait = self.next_inspection
        return wait.share * interval if isinstance(wait, ShareOfInterval) else interval if wait is None else wait


class Durations(Spec):
    """How long each kind of work keeps the component down."""

    inspection: Annotated[Quantity, Meaning("time", "downtime of an inspection")] = 0.0
    repair: Annotated[Quantity, Meaning("time", "downtime of a repair")] = 0.0
    replacement: Annotated[Quantity, Meaning("time", "downtime of a planned replacement")] = 0.0
    failure: Annotated[Quantity, Meaning("time", "downtime of a failure")] = 0.0


class Costs(Spec):
    """The price of each kind of work, and of downtime per unit of time."""

    inspection: Annotated[Formula, Meaning("cost", "cost of an inspection")] = 0.0
    repair: Annotated[Formula, Meaning("cost", "cost of a repair")] = 0.0
    replacement: Annotated[Formula, Meaning("cost", "cost of a planned replacement")] = 0.0
    failure: Annotated[Formula, Meaning("cost", "cost of a failure")] = 0.0
    downtime: Annotated[Formula, Meaning("cost per time", "cost of 1 {unit} of downtime")] = 0.0


class Policy(Spec):
    """How the component is maintained."""

    clock: Literal["calendar", "operating"] = "calendar"
    failures: Literal["revealed", "hidden"] = "revealed"
    durations: Durations = Durations()
    assumed: tuple[Literal["inspection", "repair", "replacement", "failure"], ...] = ()
    """The durations that are starting values. Setting one ends that."""
    costs: Costs = Costs()
    replace_after: Count | None = None
    """Once the unit has had this many repairs, replace it where it would be repaired."""
    first_inspection: Annotated[Number | None, Meaning("time", "wait until the first inspection")] = None
    """The wait from putting a new unit in to its first inspection. By default the interval."""
    replace_at_age: Annotated[Number | None, Meaning("time", "replacement age", blank="never")] = None
    """Replace the unit, with no inspection, once it has been in this long."""
    discount_rate: Annotated[Number, Meaning("discount rate", "discount rate")] = 0.0
    """A cost at time t counts exp(-discount_rate t) times."""


class Steps(Spec):
    """Evenly spaced values, both ends included."""

    start: Annotated[Number, IS_TIME] = Field(alias="from")
    to: Annotated[Number, IS_TIME]
    step: Annotated[Number, IS_TIME]
    automatic: Flag = False
    """Whether edits of the model move them too. Setting `from`, `to` or `step` ends that."""

    def count(self) -> int:
        return math.floor((self.to - self.start) / self.step + 1e-6) + 1


def _form(value: Any) -> str:
    return "<steps>" if isinstance(value, dict | Steps) else "<list>"


Intervals = Annotated[
    Annotated[Steps, Tag("<steps>")] | Annotated[tuple[Number, ...], Tag("<list>")], Discriminator(_form)
]


class Study(Spec):
    """What to simulate."""

    mission_time: Annotated[Number, IS_TIME]
    intervals: Annotated[Intervals, IS_TIME]
    trials: Count = 5000
    """The number of histories."""
    seed: Count = 1
    objective: Objective | None = None
    """What the recommendation minimises. By default cost if any cost is given, else unavailability."""
    max_unavailability: Number | None = None
    """Recommend only intervals whose mean unavailability, as a fraction, is no higher."""
    max_failures: Number | None = None
    """Recommend only intervals whose mean number of failures in the mission is no higher."""
    refine: Flag = False
    """Add intervals between the best of those given."""
    precision: Number | None = None
    """Go on past `trials` until the recommendation's 95% margin is at most this fraction of its objective."""
    alpha: Number | None = None
    """Also run the model across this α-cut of each transition time, for an envelope and a safe interval."""
    positions: Count = 9
    """How many evenly spaced positions of the cut are run."""
    fleet_size: Count | None = None
    """How many such units there are, for reading back their failures a year."""

    def caps(self) -> dict[str, float]:
        caps = {"unavailability": self.max_unavailability, "failures": self.max_failures}
        return {column: cap for column, cap in caps.items() if cap is not None}

    def interval_values(self) -> list[float]:
        steps = self.intervals
        if isinstance(steps, Steps):
            return [float(f"{steps.start + index * steps.step:.15g}") for index in range(steps.count())]
        return sorted(set(steps))


class RuleLocation(NamedTuple):
    """Which of a component's lists of rules: a state's ageing rules, or those of one of its outcomes."""

    state: int
    outcome: int | None = None

    @property
    def scale(self) -> str:
        """The key of the scale that they answer in."""
        return "transition_time" if self.outcome is None else "likelihood"

    def within(self, component: Place) -> Place:
        own = ("ageing",) if self.outcome is None else ("outcomes", self.outcome, "rules")
        return *component, "states", self.state, *own

    def scale_within(self, component: Place) -> Place:
        return *component, "scales", self.scale


class ErrorFactors(Spec):
    """How far off the expert may be: for each kind of value, its 95% point over its median. 1 holds it fixed."""

    transition_time: Number = 2.0
    """For all of a state's times together."""
    rule: Number = 1.5
    """For each ageing rule, besides."""
    cv: Number = 1.5
    failure_rate: Number = 5.0
    reported: Number = 3.0
    """For the odds of each wrong report."""


class Component(Spec):
    """Fuzzy effective age under condition-based maintenance."""

    kind: Literal["component"] = tag()
    subject: Text = ""
    """What wears out, as sentences should name it: "contacts"."""
    plural: Flag = False
    """Whether `subject` is a plural."""
    reading: Text = ""
    """What is measured to tell the states apart, as the records head it: "Vibration (mm/s)"."""
    rough_life: Annotated[Number | None, IS_TIME] = None
    """The expert's first guess at the life, which the starting values are scaled to."""
    scales: Scales = Scales()
    states: tuple[State, ...] = Field(max_length=MOST_STATES)
    policy: Policy = Policy()
    study: Study
    error_factors: ErrorFactors = ErrorFactors()
    """The priors for learning from records."""

    def state_names(self) -> list[str]:
        return [state.name for state in self.states]

    def working_states(self) -> tuple[State, ...]:
        return tuple(state for state in self.states if not state.failed)

    def thresholds(self) -> list[float]:
        """From the second state on, as far as they are given."""
        return list(takewhile(lambda x: x is not None, (cast(float, x.threshold) for x in self.states[1:])))

    def lacks_scatter(self) -> bool:
        """Whether it ages, and every unit does so alike."""
        return len(self.states) > 1 and not any(state.scatter and state.scatter.cv for state in self.states[:-1])

    def has_costs(self) -> bool:
        return self.policy.costs != Costs()

    def objective(self) -> Objective:
        return self.study.objective or ("cost" if self.has_costs() else "unavailability")

    def ageing_base(self, state: State, factors: Factors) -> RuleBase:
        return RuleBase(state.ageing, scales_of(factors), self.scales.transition_time, inference=state.ageing_inference)

    def outcome_base(self, outcome: Outcome, factors: Factors) -> RuleBase:
        inputs = {REPAIRS: self.scales.repairs, **scales_of(factors)}
        counts = frozenset([REPAIRS])
        how = outcome.inference
        return RuleBase(outcome.rules, inputs, self.scales.likelihood, counts, inference=how, is_time=False)

    def rule_bases(self, factors: Factors) -> Iterator[tuple[RuleLocation, RuleBase]]:
        """Every list of rules."""
        for index, state in enumerate(self.states):
            if index < len(self.states) - 1:
                yield RuleLocation(index), self.ageing_base(state, factors)
            for number, outcome in enumerate(state.outcomes):
                yield RuleLocation(index, number), self.outcome_base(outcome, factors)

    @staticmethod
    def home_of(name: str, place: Place) -> Place:
        """Where the sets of a rule's input stand, for a component at `place`."""
        return (*place, "scales", REPAIRS) if name == REPAIRS else ("factors", name)

    def reports(self, state: State) -> dict[str, float]:
        return {state.name: 1.0} if state.reported is None else state.reported

    def can_be_repaired(self, state: State) -> bool:
        """Whether an inspection of a component in this state can lead to a repair."""
        return any(other.action == "repair" and self.reports(state).get(other.name, 0) > 0 for other in self.states)
