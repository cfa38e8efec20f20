"""The part of a component that each expert answers for themselves."""

from pydantic import Field

from effage.base.spec import Name, Spec, changed
from effage.component.edits import asked_inputs
from effage.component.model import MOST_STATES, Component, Outcome, Scales
from effage.factors.model import Factors
from effage.fuzzy.rules import USUAL, Inference, Rules
from effage.fuzzy.sets import evened


class StateAnswers(Spec):
    """One expert's rules for a state. The keys mean what they do in the state itself."""

    ageing: Rules = ()
    ageing_inputs: tuple[Name, ...] | None = None
    ageing_inference: Inference = USUAL
    outcomes: tuple[Outcome, ...] = Field(default=(), max_length=MOST_STATES + 1)
    outcome_inputs: tuple[Name, ...] | None = None


class Answers(Spec):
    """One expert's scales and rules for a component."""

    scales: Scales | None = None
    """By default the first expert's."""
    states: dict[Name, StateAnswers] = Field(default_factory=dict, max_length=MOST_STATES)


def answers_of(model: Component) -> Answers:
    states = {
        state.name: StateAnswers(**{key: getattr(state, key) for key in StateAnswers.model_fields})
        for state in model.states
    }
    return Answers(scales=model.scales, states={name: one for name, one in states.items() if one != StateAnswers()})


def with_answers(model: Component, answers: Answers) -> Component:
    states = tuple(changed(state, **dict(answers.states.get(state.name, StateAnswers()))) for state in model.states)
    return changed(model, scales=answers.scales or model.scales, states=states)


def blank_answers(model: Component, factors: Factors) -> Answers:
    """The same questions with no answers, and the same words for time spread evenly, so that nothing anchors."""
    states = {
        state.name: StateAnswers(
            ageing_inputs=tuple(asked_inputs(state, factors, ageing=True)) if state.ageing else None,
            outcomes=tuple(Outcome(to=outcome.to) for outcome in state.outcomes),
            outcome_inputs=tuple(asked_inputs(state, factors, ageing=False)) if state.outcomes else None,
        )
        for state in model.states
    }
    time = evened(model.scales.transition_time, inner=True)
    return Answers(scales=changed(model.scales, transition_time=time), states=states)
