"""A sensitivity study's statements: the label of each, the question to ask about it, and its variations."""

from typing import NamedTuple

from effage.base.units import HOURS, capitalised, format_number, format_time, spell_share
from effage.component import questions
from effage.component.model import REPAIRS, ShareOfInterval
from effage.fuzzy.rules import Rule, format_conditions
from effage.reporting.text.notes import in_words
from effage.studies.sensitivity_notes import (
    AgeingRule,
    Amount,
    FactorValue,
    FactorWait,
    Label,
    LevelShare,
    OtherAnswer,
    OtherChance,
    OtherShare,
    OutcomeRule,
    Question,
    Scaled,
    SetMeaning,
    Shifted,
    StateScatter,
    Topic,
    WrongReport,
)

_SCALE_NOUNS = {"transition_time": "a time", REPAIRS: "the number of repairs", "likelihood": "a likelihood"}


class _Wording(NamedTuple):
    label: str
    question: str


def _wording(topic: Topic) -> _Wording:
    match topic:
        case SetMeaning(scale, is_factor, word, peak, unit):
            noun = f"the {scale}" if is_factor else _SCALE_NOUNS[scale]
            question = f"When you say {word} for {noun}, is that typically {_with_unit(peak, unit, 4)}?"
            return _Wording(f"What {word} means for {noun}", question)
        case AgeingRule(model, index, rule):
            return _rule(rule, f"Time in {model.states[index].name}", questions.ageing_question(model, index, rule))
        case OutcomeRule(model, state, to, rule):
            label = f"Repair in {state.name}: {questions.outcome_label(model, state, to)}"
            return _rule(rule, label, questions.outcome_question(model, state, to, rule))
        case Amount():
            return _amount(topic)
        case StateScatter(model, index):
            return _Wording(f"Scatter in {model.states[index].name}", questions.scatter_question(model, index))
        case FactorWait(factor):
            return _Wording(f"Wait between changes of the {factor}", f"How long does the {factor} stay the same?")
        case FactorValue(factor):
            return _Wording(f"The {factor} in service", f"Which values does the {factor} really take in service?")
        case LevelShare(factor, level, share):
            question = f"Is the {factor} really {level} for {format_number(100 * share, 3)}% of them?"
            return _Wording(f"Share with {factor} {level}", question)
        case WrongReport(actual, reported, chance):
            question = f"Is {actual} really reported as {reported} in {spell_share(chance)} of inspections?"
            return _Wording(f"{actual} reported as {reported}", question)


def _rule(rule: Rule, label: str, asked: str) -> _Wording:
    conditions = f", when {format_conditions(rule)}" if rule.conditions else ""
    return _Wording(f"{label}{conditions}", f"{asked} Is it really {rule.answer}?")


def _amount(amount: Amount) -> _Wording:
    noun = amount.meaning.noun.format(state=amount.state, unit=amount.units.time)
    value = amount.value
    if not value:
        return _Wording(capitalised(noun), f"What is the {noun}?")
    said = str(value) if isinstance(value, ShareOfInterval) else amount.units.amount(value, amount.meaning.dimension)
    return _Wording(capitalised(noun), f"Is the {noun} really {said}?")


def _with_unit(number: float, unit: str, digits: int) -> str:
    return format_time(number, unit, digits) if unit in HOURS else f"{format_number(number, digits)} {unit}".strip()


@in_words.register
def _label(note: Label) -> str:
    label = _wording(note.topic).label
    return f"{note.expert}: {label}" if note.expert else label


@in_words.register
def _question(note: Question) -> str:
    question = _wording(note.topic).question
    return f"Ask {note.expert}: {question}" if note.expert else question


@in_words.register
def _shifted(note: Shifted) -> str:
    return f"{_with_unit(note.distance, note.unit, 3)} {'higher' if note.is_higher else 'lower'}"


@in_words.register
def _scaled(note: Scaled) -> str:
    return f"{abs(note.ratio - 1):.0%} {'higher' if note.ratio > 1 else 'lower'}"


@in_words.register
def _other_answer(note: OtherAnswer) -> str:
    return note.rule.answer


@in_words.register
def _other_share(note: OtherShare) -> str:
    return f"{note.share:.0%}"


@in_words.register
def _other_chance(note: OtherChance) -> str:
    return f"{note.chance:.1%}"
