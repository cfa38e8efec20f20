"""The part of a report that sets out a component: what the expert said, and what was assumed."""

from collections.abc import Iterator

from effage.base.project_units import Units
from effage.base.spec import changed, children
from effage.base.units import (
    TimeUnit,
    as_sentence,
    format_number,
    format_time,
    format_yearly,
    join_words,
    spell_rate,
    spell_share,
)
from effage.component import questions
from effage.component.model import Component
from effage.component.scatter_answers import deciles
from effage.component.schedule import describe_schedule
from effage.expressions.formula import format_formula
from effage.laws.model import AnyQuantity, describe
from effage.laws.scatter import Scatter
from effage.project.experts import views
from effage.project.model import Project
from effage.project.rule_tables import rule_tables
from effage.reporting.documents.blocks import PAGE_WIDTH, Block, Heading, Paragraph, Picture
from effage.reporting.documents.shared_sections import describe_factor_words, describe_rules, describe_sets
from effage.reporting.plots.catalogue import draw, plots
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.cells import with_unit
from effage.reporting.tables.table import Table, without_empty_columns
from effage.reporting.text.notes import in_words
from effage.reporting.text.summaries import summarised
from effage.sampling.control import Control
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.explanation import explain_rules

_CLOCKS = {
    "calendar": "Inspections fall at whole multiples of the interval; one that falls during other work is dropped.",
    "operating": "The next inspection comes one interval after any work ends.",
}
_FAILURES = {
    "revealed": "A failure is noticed at once, and the unit is replaced.",
    "hidden": "A failure stays hidden, and the unit down, until the next inspection.",
}


def describe_component(project: Project, name: str) -> Iterator[Block]:
    model = project.of_kind(Component, name)
    unit = project.time_unit
    yield Heading("States")
    rows = [
        [state.name, "reaching it is the failure", "", ""]
        if state.failed
        else [state.name, _rate(state.failure_rate, unit), _scatter(state.scatter, unit), state.action]
        for state in model.states
    ]
    yield without_empty_columns(["State", "Failure rate", "How units differ", "Action when found"], rows)
    if starts := [f"{x.name} at {format_formula(x.threshold)}" for x in model.states if x.threshold is not None]:
        yield Paragraph(f"{model.reading or 'The reading'} tells where a state begins: {join_words(starts)}.")
    for expert_view, whose in _by_expert(project):
        yield from _answers(expert_view, name, whose)
    yield from _policy(project, model)


def describe_actions(model: Component, unit: TimeUnit) -> Iterator[str]:
    """What goes with the interval, in one sentence, unless there is too much of it."""
    done = {"repair": "repaired", "replace": "replaced"}
    clauses = [f"a unit found {state.name} is {done[state.action]}" for state in model.states if state.action in done]
    if 0 < len(clauses := [*clauses, *describe_schedule(model, unit)]) <= 6:
        yield as_sentence("; ".join(clauses))


def _rate(rate: float | str, unit: TimeUnit) -> str:
    said = rate if isinstance(rate, str) else spell_rate(rate, unit)
    return f"{said} per {unit}" if said == format_formula(rate) else said


def _scatter(scatter: Scatter | None, unit: TimeUnit) -> str:
    if scatter is None or not scatter.is_random():
        return ""
    first, ninth = deciles(scatter, 1)
    times = [format_time(time, unit) for time in (scatter.first, scatter.ninth) if time]
    source = "A starting value, not confirmed." if scatter.assumed else f"Said as {join_words(times)}." if times else ""
    law = f"{scatter.family}, cv {format_number(scatter.cv, 3)}"
    return f"Of ten, the first takes {first:.0%} of the mean time and the ninth {ninth:.0%} ({law}). {source}".strip()


def component_assumptions(project: Project, name: str) -> Iterator[str]:
    model = project.of_kind(Component, name)
    decision = Decision.of(model)
    if project.learnt_in_use(name):
        yield "The results use what was learnt from the records, in an appendix. The model below is as it was told."
    within = f", within {Units(project.time_unit).caps(decision.caps)}" if decision.caps else ""
    yield f"The best choice is the one with the least {decision.objective} over the mission{within}."
    yield _CLOCKS[model.policy.clock]
    yield _FAILURES[model.policy.failures]
    if rate := model.policy.discount_rate:
        yield f"Costs are discounted continuously, at {format_yearly(rate, project.time_unit)}."
    if model.lacks_scatter():
        yield "Units in the same conditions all take the same time to cross a state: the model has no scatter."
    elif len(model.states) > 1:
        yield "The rules give mean times. Each passage through a state with scatter takes a time of its own."
    if all(state.reported is None for state in model.states):
        yield "An inspection always reports the true state."
    unusual = [
        f"The rules{whose} for {label} use {how}."
        for expert_view, whose in _by_expert(project)
        for label, table in rule_tables(expert_view, name).items()
        if (how := table.base.inference.describe())
    ]
    yield from unusual
    if any(state.ageing or state.outcomes for state in model.states):
        start = "Otherwise each" if unusual else "Each"
        yield (
            f"{start} answer in the expert's words is turned into one number, their centre of gravity "
            "(Mamdani inference). A vaguer word adds no scatter."
        )
        yield "When a factor changes, the age reached is kept and only its speed changes."
    yield "While a unit stays in one state, its chance of failing does not grow. It does not age or fail while down."
    yield "A replacement, planned or after a failure, makes the unit as new and resets the count of repairs."


def _by_expert(project: Project) -> Iterator[tuple[Project, str]]:
    """Each expert's view of the project, and the words that name them if there are several."""
    for expert_view in views(project):
        yield expert_view, f" of {expert_view.interview.expert}" if project.experts else ""


def _answers(project: Project, name: str, whose: str) -> Iterator[Block]:
    model = project.of_kind(Component, name)
    unit = project.time_unit
    if any(factor.sets for factor in project.factors.values()):
        yield Heading(f"The words{whose} for the factors")
        yield from describe_factor_words(project)
    if len(model.states) > 1:
        yield Heading(f"The words{whose} for time")
        yield from describe_sets(model.scales.transition_time, f"Transition time ({unit})")
        yield Heading(f"Ageing rules{whose}")
        said = [
            (questions.ageing_sentence(model, index, rule, rule.answer), rule)
            for index, state in enumerate(model.states[:-1])
            for rule in state.ageing
        ]
        yield describe_rules(project, said)
        context = StudyContext(changed(project, learnt={}), name, Control(), summarise=summarised, words=in_words)
        explained = explain_rules(context)
        yield from map(Paragraph, explained.summary)
        if "by_age" in plots(explained):
            options = PlotOptions(size=(PAGE_WIDTH, 2.8), tallest=4.9)
            yield Picture.of(draw(explained, "by_age", options), "The share in each state, by age")
    if any(state.outcomes for state in model.states):
        yield Heading(f"Repair outcomes{whose}")
        said = [
            (questions.outcome_sentence(model, state, outcome.to, rule, rule.answer), rule)
            for state in model.states
            for outcome in state.outcomes
            for rule in outcome.rules
        ]
        yield describe_rules(project, said)
        yield Heading(f"The words{whose} for repairs and likelihood")
        yield from describe_sets(model.scales.repairs, "Number of repairs")
        yield from describe_sets(model.scales.likelihood, "Likelihood")


def _duration(duration: AnyQuantity, unit: TimeUnit) -> str:
    return format_time(duration, unit) if isinstance(duration, float) else f"{describe(duration)}, in {unit}"


def _policy(project: Project, model: Component) -> Iterator[Block]:
    policy = model.policy
    unit = project.time_unit
    yield Heading("Policy")
    durations = children(policy.durations)
    costs = children(policy.costs)
    rows = [
        [key.capitalize(), _duration(durations[key], unit), format_formula(costs[key])]
        for key in durations
        if key != "repair" or any(state.action == "repair" for state in model.states)
    ]
    rows.append([f"Downtime, per {unit}", "", format_formula(policy.costs.downtime)])
    yield Table("", ["Work", "Duration", with_unit("Cost", project.currency)], rows)
    yield from (Paragraph(as_sentence(clause)) for clause in describe_schedule(model, unit))
    if policy.replace_after is not None:
        yield Paragraph(f"After {policy.replace_after} repairs the unit is replaced instead of repaired again.")
    if any(state.reported is not None for state in model.states):
        rows = [
            [state.name, name, spell_share(share)]
            for state in model.states
            for name, share in model.reports(state).items()
            if share
        ]
        yield Heading("What an inspection reports")
        yield Table("", ["True state", "Reported as", "Chance"], rows)
