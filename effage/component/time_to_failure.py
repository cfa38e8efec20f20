"""Answers that were given as a P-F interval, of which the later states take their part."""

from contextlib import suppress
from statistics import fmean

from effage.base.problems import InputError
from effage.base.spec import changed
from effage.base.units import TimeUnit, round_time
from effage.component.model import Component
from effage.fuzzy.sets import FuzzySet
from effage.fuzzy.spoken_times import is_spoken, parse_shape, parse_time_to_failure, with_shape


def time_after(model: Component, index: int) -> float:
    """From leaving a state until the failure, typically. What is not answered yet counts as no time."""
    words = model.scales.transition_time.sets
    last = model.states[-1]
    answered = (
        [words[x.then].peak for x in state.ageing if not x.assumed and x.then in words] for state in model.states
    )
    time = sum(fmean(peaks) for peaks in list(answered)[index + 1 : -1] if peaks)
    if last.failed or last.assumed:
        return time
    if isinstance(last.failure_rate, str) or last.failure_rate <= 0:
        raise InputError(
            f"first say how often it fails in {last.name}, as a number, or that {last.name} is the failure"
        )
    return time + 1 / last.failure_rate


def own_part(model: Component, index: int, whole: str, unit: TimeUnit) -> FuzzySet:
    later = time_after(model, index)
    shape = parse_shape(whole, unit)
    if shape.span[0] <= later:
        raise InputError(f"the later states alone take {round_time(later, unit)}, which leaves no time for this one")
    return changed(shape, params=tuple(float(f"{x - later:.13g}") for x in shape.params))


def with_own_parts_followed(model: Component, unit: TimeUnit) -> Component:
    """Work out each such answer again, after a later state may have changed."""
    replaced = set()
    for index in reversed(range(len(model.states) - 1)):
        scale = model.scales.transition_time
        rules = list(model.states[index].ageing)
        for at, rule in enumerate(rules):
            if whole := parse_time_to_failure(rule.comparison):
                rules[at] = changed(rule, assumed=True)  # unless it still fits, it is to be answered again
                with suppress(InputError):
                    scale, word = with_shape(scale, own_part(model, index, whole, unit), unit)
                    rules[at] = changed(rule, then=word, assumed=False)
                    replaced.add(rule.then)
        states = (*model.states[:index], changed(model.states[index], ageing=tuple(rules)), *model.states[index + 1 :])
        model = changed(model, states=states, scales=changed(model.scales, transition_time=scale))
    scale = model.scales.transition_time
    used = {rule.then for state in model.states for rule in state.ageing}
    sets = {x: shape for x, shape in scale.sets.items() if x not in replaced - used or not is_spoken(x, shape, unit)}
    return changed(model, scales=changed(model.scales, transition_time=changed(scale, sets=sets)))


def has_own_parts(model: Component) -> bool:
    return any(parse_time_to_failure(rule.comparison) for state in model.states for rule in state.ageing)
