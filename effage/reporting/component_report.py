"""The part of a report that sets out a component: what the expert said, and what was assumed."""

from collections.abc import Iterator

from effage.base.spec import children
from effage.base.units import format_exact, format_number, format_time
from effage.component import wording
from effage.component.model import Component
from effage.expressions.formula import format_formula
from effage.expressions.lookup import Lookup
from effage.factors.model import nominal_value
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import Scale
from effage.laws.model import describe
from effage.project.experts import views
from effage.project.model import Project
from effage.project.rule_tables import rule_tables
from effage.reporting.blocks import PAGE_WIDTH, Block, Bullets, Heading, Paragraph, Picture
from effage.reporting.look import Look
from effage.reporting.rule_plots import draw_sets, with_unit
from effage.reporting.sheet import Sheet
from effage.reporting.tables import Table, without_empty_columns
from effage.studies.verbs import explain

_CLOCKS = {
    "calendar": "Inspections fall at whole multiples of the interval; one that falls during other work is dropped.",
    "operating": "The next inspection comes one interval after any work ends.",
}
_FAILURES = {
    "revealed": "A failure is noticed at once, and the unit is replaced.",
    "hidden": "A failure stays hidden, and the unit down, until the next inspection.",
}
_METHOD = [
    "Each answer is the centroid of the expert's words (Mamdani inference), so their width adds no randomness.",
    "When a factor changes, the age reached is kept and only its speed changes.",
    "The failure rate is constant within a state. Nothing ages or fails while it is down.",
    "A replacement, planned or after a failure, makes the unit as new and resets the count of repairs.",
    "The 95% margins cover the simulation's sampling error alone, not doubt about the expert's statements.",
]


def describe_component(project: Project, name: str) -> Iterator[Block]:
    model, unit = project.of_kind(Component, name), project.time_unit
    yield Heading("States")
    rows = [[state.name, format_formula(state.failure_rate), state.action] for state in model.states]
    yield Table("", ["State", f"Failure rate (per {unit})", "Action when found"], rows)
    yield from describe_factors(project)
    for told in views(project):
        yield from _answers(told, name, f" of {told.interview.expert}" if project.experts else "")
    yield from _policy(project, model)
    yield Heading("Assumptions")
    unusual = list(_operators(project, name))
    method = [_METHOD[0].replace("Each answer", "Otherwise each answer") if unusual else _METHOD[0], *_METHOD[1:]]
    yield Bullets([_CLOCKS[model.policy.clock], _FAILURES[model.policy.failures], *unusual, *method])


def _operators(project: Project, name: str) -> Iterator[str]:
    for told in views(project):
        whose = f" of {told.interview.expert}" if project.experts else ""
        for label, table in rule_tables(told, name).items():
            if how := table.base.inference.describe():
                yield f"The rules{whose} for {label} use {how}."


def _answers(project: Project, name: str, whose: str) -> Iterator[Block]:
    model, unit = project.of_kind(Component, name), project.time_unit
    if any(factor.sets for factor in project.factors.values()):
        yield Heading(f"The words{whose} for the factors")
        for key, factor in project.factors.items():
            yield from describe_sets(factor, with_unit(key, factor.unit))
    if len(model.states) > 1:
        yield Heading(f"The words{whose} for time")
        yield from describe_sets(model.scales.transition_time, f"Transition time ({unit})")
        yield Heading(f"Ageing rules{whose}")
        said = [
            (wording.ageing_sentence(model, index, rule, rule.answer), rule)
            for index, state in enumerate(model.states[:-1])
            for rule in state.ageing
        ]
        yield describe_rules(project, said)
        yield from map(Paragraph, explain(project, name).summary)
    if any(state.outcomes for state in model.states):
        yield Heading(f"Repair outcomes{whose}")
        said = [
            (wording.outcome_sentence(model, state, outcome.to, rule, rule.answer), rule)
            for state in model.states
            for outcome in state.outcomes
            for rule in outcome.rules
        ]
        yield describe_rules(project, said)
        yield from describe_sets(model.scales.repairs, "Number of repairs")
        yield from describe_sets(model.scales.likelihood, "Likelihood")


def describe_factors(project: Project) -> Iterator[Block]:
    if project.parameters:
        yield Heading("Parameters")
        yield Table("", ["Parameter", "Value"], [[name, _parameter(x)] for name, x in project.parameters.items()])
    rows = [
        [
            with_unit(name, factor.unit),
            format_number(nominal_value(factor, project.parameters)),
            describe(factor.value)[:2000],
            "" if factor.changes is None else describe(factor.changes),
        ]
        for name, factor in project.factors.items()
    ]
    if rows:
        yield Heading("Factors")
        yield Table("", ["Factor", "Nominal", "Value", f"Wait between changes ({project.time_unit})"], rows)


def _parameter(value: float | Lookup) -> str:
    if isinstance(value, Lookup):
        return "; ".join(f"{format_exact(x)} → {format_exact(y)}" for x, y in zip(value.x[:60], value.y, strict=False))
    return format_exact(value)


def describe_sets(scale: Scale, label: str) -> Iterator[Block]:
    if scale.sets:
        sheet = Sheet(Look(size=(PAGE_WIDTH, 1.8), titled=False))
        draw_sets(sheet, scale, label)
        yield Picture.of(sheet, f"The words for {label}")
        shapes = [(word, scale.sets[word]) for word in scale.words()]
        rows = [[word, shape.shape, ", ".join(map(format_exact, shape.params))] for word, shape in shapes]
        yield Table("", ["Word", "Shape", label], rows)


def describe_rules(project: Project, said: list[tuple[str, Rule]]) -> Table:
    def source(rule: Rule) -> str:
        if rule.assumed:
            return "Starting value, not confirmed"
        return ", ".join(filter(None, [project.interview.expert, rule.date or project.interview.date]))

    rows = [
        [sentence + (f" Weight {rule.weight:g}." if rule.weight != 1 else ""), rule.reason, source(rule)]
        for sentence, rule in said
    ]
    return without_empty_columns(["Statement", "Reason", "Said by"], rows)


def _policy(project: Project, model: Component) -> Iterator[Block]:
    policy, unit = model.policy, project.time_unit
    yield Heading("Policy")
    durations, costs = children(policy.durations), children(policy.costs)
    rows = [[key.capitalize(), describe(durations[key]), format_formula(costs[key])] for key in durations]
    rows.append([f"Downtime, per {unit}", "", format_formula(policy.costs.downtime)])
    yield Table("", ["Work", f"Duration ({unit})", "Cost"], rows)
    if policy.replace_after is not None:
        yield Paragraph(f"After {policy.replace_after} repairs the unit is replaced instead of repaired again.")
    if any(state.reported is not None for state in model.states):
        names = model.state_names()
        rows = [[state.name, *(f"{model.reports(state).get(name, 0):g}" for name in names)] for state in model.states]
        yield Table("", ["True state", *(f"Reported as {name}" for name in names)], rows)
    else:
        yield Paragraph("An inspection always reports the true state.")
    mission = format_time(model.study.mission_time, unit)
    yield Paragraph(f"The mission lasts {mission}. The recommendation minimises {model.objective()}.")
