"""Putting an expert's answers into a project as they are said: a rough life, and times for a table's cells."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from statistics import fmean

from effage.base.problems import InputError, Place, require_known, unknown
from effage.base.spec import changed, is_alike, value_at
from effage.base.units import HOURS, TimeUnit, parse_time, split_time
from effage.component.model import Component
from effage.component.starting import rescaled, starting_model_of
from effage.component.time_to_failure import has_own_parts, own_part, with_own_parts_followed
from effage.fuzzy.grid import Axes, Cell, CellIndex, axes_of, cells_of, with_answer
from effage.fuzzy.rules import format_conditions
from effage.fuzzy.sets import FuzzySet, Scale
from effage.fuzzy.spoken_times import (
    Comparison,
    is_in_between,
    is_spoken,
    parse_comparison,
    parse_span,
    parse_time_to_failure,
    with_said,
    with_shape,
    word_named,
)
from effage.project.editing.time_unit import convert_time_unit
from effage.project.experts import edit_view, expert_index
from effage.project.model import Project
from effage.project.references import references
from effage.project.rule_tables import NamedTable, choose_table

_SMALLER: dict[TimeUnit, TimeUnit] = {"year": "month", "month": "d", "week": "d", "d": "h", "h": "h"}
_LONGEST_CHAIN = 5
"""Of cells that each follow the next."""
_FEWEST_UNITS = 5
"""A life is at least so many of the project's time unit."""


class _Unanswered(InputError):
    """The cell that another is compared with has no answer yet."""


def with_rough_life(project: Project, life: str | float, model: str | None = None) -> Project:
    """Set the time unit from a rough life, and scale the words, rates and mission that are still starting values.

    Parameters
    ----------
    project
        The project. It is not changed.
    life
        Such as ``40 years`` or ``30 to 50 years``. A bare number is in the project's time unit, which then stays.
    model
        The model's name. It may be left out if there is only one.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> effage.with_rough_life(effage.new_project(), "40 years").time_unit
    'year'
    """
    name = project.model_name(model)
    unit = project.time_unit
    project.of_kind(Component, name)
    hours = HOURS[unit] * (fmean(parse_span(life, unit) or [parse_time(life, unit)]) if isinstance(life, str) else life)
    if not 1e-6 <= hours <= 1e12:
        raise InputError(f"a life must be above 0, and at most 1e12 hours; got '{life}'")
    if isinstance(life, str) and (named := split_time(life)[1]):
        unit = min(HOURS, key=lambda one: abs(HOURS[one] - parse_time(f"1 {named}", "h")))
        unit = unit if hours >= _FEWEST_UNITS * HOURS[unit] else _SMALLER[unit]

    def change(expert_view: Project) -> Project:
        expert_view = convert_time_unit(expert_view, unit)
        return expert_view.set(
            ("models", name), rescaled(expert_view.of_kind(Component, name), unit, hours / HOURS[unit])
        )

    return edit_view(project, 0, change, everyone=True)


def with_transition_time(
    project: Project,
    state: str,
    said: str,
    model: str | None = None,
    *,
    when: Mapping[str, str] | None = None,
    expert: str | None = None,
) -> Project:
    """Answer a state's ageing rules with a time as it is said.

    Parameters
    ----------
    project
        The project. It is not changed.
    state
        The state's name.
    said
        ``35 years``, ``5 to 15 years``, a word, ``a third longer than Salt``, or ``P-F 3 to 6 months``.
    model
        The model's name. It may be left out if there is only one.
    when
        A word or level for some factors; by default the answer holds whatever they are.
    expert
        Whose sets and rules; by default the first expert's.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> project = effage.with_transition_time(effage.new_project(), "Worn", "2 years")
    >>> project["models.component.states.Worn.ageing"][0].then
    '2 years'
    """
    name = project.model_name(model)
    conditions = dict(when or {})

    def change(expert_view: Project) -> Project:
        table = choose_table(expert_view, name, state)[1]
        if not table.base.is_time:
            raise InputError(f"the rules of '{state}' give a likelihood, not a time")
        for factor, word in conditions.items():
            require_known("factor", factor, table.base.inputs)
            if word not in table.base.inputs[factor].sets:
                raise InputError(f"for {factor}: {unknown('word', word, table.base.inputs[factor].sets)}")
        axes = axes_of(table.base.rules, table.base.inputs, list(conditions))
        cells = cells_of({**axes, **{factor: [word] for factor, word in conditions.items()}})
        return with_times_said(expert_view, table, axes, cells, said)

    return edit_view(project, expert_index(project, expert), change)


def answer_date(project: Project) -> str:
    """Empty on the day of the interview."""
    today = date.today().isoformat()
    return "" if today == project.interview.date else today


def with_times_said(project: Project, table: NamedTable, axes: Axes, cells: Sequence[Cell], said: str) -> Project:
    """Put what was said in some cells of one expert's table. Words are made as needed, and go when no longer used."""
    scale = table.base.output
    rules = tuple(table.base.rules)
    unit = project.time_unit
    starting = _starting_words(project, table)
    comparison = whole = None
    is_between = is_in_between(said)
    if not word_named(said, scale.sets):
        said = _completed(said, axes, cells)
        comparison = parse_comparison(said)
        whole = parse_time_to_failure(said)
    for cell in _comparable(table, axes, cells, comparison) if comparison else cells:
        if whole:
            scale, word = with_shape(scale, _less_the_later_states(project, table, whole), unit)
        elif (comparison or is_between) and (shape := _derived(table, axes, cell, said)):
            scale, word = with_shape(scale, shape, unit)
        else:
            scale, word = with_said(scale, said, unit, spared=starting)
        rules = with_answer(
            rules, axes, cell, word, answer_date(project), said.strip() if comparison or whole or is_between else ""
        )
    answered = with_comparisons_followed(project.set(table.output, scale).set(table.rules, rules), table, axes)
    return answered.set(table.output, _without_idle_words(answered, table, starting))


def _comparable(table: NamedTable, axes: Axes, cells: Sequence[Cell], comparison: Comparison) -> Sequence[Cell]:
    """Those whose counterpart has an answer. If none has, all of them, so that the first says why."""
    found = []
    for cell in cells:
        with suppress(_Unanswered):
            _word_compared_with(table, axes, cell, comparison)
            found.append(cell)
    return found or cells


def _completed(said: str, axes: Axes, cells: Sequence[Cell]) -> str:
    """`two thirds as long` needs no more where the cells are all of one of a factor's two kinds."""
    chosen = ((words, {cell[name] for cell in cells}) for name, words in axes.items() if len(words) == 2)
    others = [word for words, own in chosen if len(own) == 1 for word in words if word not in own]
    link = {"as long": "as", "longer": "than", "shorter": "than"}
    ending = next((x for x in link if said.strip().lower().endswith(x)), None)
    return f"{said.strip()} {link[ending]} {others[0]}" if ending and len(others) == 1 else said


def _less_the_later_states(project: Project, table: NamedTable, whole: str) -> FuzzySet:
    if not isinstance(model := value_at(project, table.rules[:2]), Component):
        raise InputError("a time until failure is for a component; give the time of this transition alone")
    return own_part(model, int(table.rules[3]), whole, project.time_unit)


def with_times_to_failure_followed(project: Project, place: Place) -> Project:
    """`place` is that of a model of any kind."""
    if isinstance(model := value_at(project, place), Component) and has_own_parts(model):
        return project.set(place, with_own_parts_followed(model, project.time_unit))
    return project


def with_comparisons_followed(project: Project, table: NamedTable, axes: Axes) -> Project:
    """Work out again each cell that was answered by comparison with another, after that may have changed."""
    scale = project.get(table.output)
    rules = project.get(table.rules)
    index = CellIndex(rules)
    compared = [(cell, rules[at]) for cell in cells_of(axes) for at in index.covering(cell)[:1] if rules[at].comparison]
    for _ in range(_LONGEST_CHAIN):
        before = rules
        for cell, rule in compared:
            now = table._replace(base=replace(table.base, rules=rules, output=scale))
            with suppress(InputError):  # what it was compared with has gone, so it stands as it is
                if shape := _derived(now, axes, cell, rule.comparison):
                    scale, word = with_shape(scale, shape, project.time_unit)
                    if word != rules[CellIndex(rules).covering(cell)[0]].then:
                        rules = with_answer(rules, axes, cell, word, rule.date, rule.comparison)
        if rules is before:
            break
    project = project.set(table.output, scale).set(table.rules, rules) if compared else project
    return with_times_to_failure_followed(project, table.rules[:2])


def _derived(table: NamedTable, axes: Axes, cell: Cell, said: str) -> FuzzySet | None:
    """The set for an answer that refers to other cells of the table."""
    if comparison := parse_comparison(said):
        return table.base.output.sets[_word_compared_with(table, axes, cell, comparison)].stretched(comparison.factor)
    if not is_in_between(said):
        return None
    inner = [(name, words, words.index(cell[name])) for name, words in axes.items() if cell[name] in words[1:-1]]
    causes = [InputError("this cell has no neighbours to lie between; give a time")]
    for name, words, at in inner:
        try:
            shapes = [table.base.output.sets[_answer_in(table, {**cell, name: words[at + x]})] for x in (-1, 1)]
        except _Unanswered as error:
            causes.append(error)
        else:
            low, high = (float(f"{fmean(shape.span[end] for shape in shapes):.13g}") for end in (0, 1))
            return FuzzySet.triangle(low, (low + high) / 2, high)
    raise causes[-1]


def _named_in(comparison: Comparison) -> str:
    return comparison.other.casefold().replace(":", "").removeprefix("the ")


def _names(comparison: Comparison, factor: str, word: str) -> bool:
    named = _named_in(comparison)
    folded = word.casefold()
    return named == f"{factor.casefold()} {folded}" or folded.startswith(named) or named.startswith(folded)


def _word_compared_with(table: NamedTable, axes: Axes, cell: Cell, comparison: Comparison) -> str:
    """The answer in the cell that differs from `cell` only in the word that the comparison names."""
    named = _named_in(comparison)
    known = {(name, word): word.casefold() for name, words in axes.items() for word in words}
    found = [key for key, word in known.items() if named in (word, " ".join(key).casefold())]
    found = found or [key for key in known if _names(comparison, *key)]
    if not found:
        raise InputError(unknown("row or column", comparison.other, [word for _, word in known]))
    if len(found) > 1:
        raise InputError(f"'{comparison.other}' could be {' or '.join(' '.join(key) for key in found)}; say which")
    name, word = found[0]
    rules = table.base.rules
    if cell[name] == word:
        raise InputError(f"'{word}' cannot be compared with itself; select the cells that are to be filled")
    source = {**cell, name: word}
    rule = next((rules[index] for index in CellIndex(rules).covering(source)), None)
    if rule and (back := parse_comparison(rule.comparison)) and _names(back, name, cell[name]):
        raise InputError(f"'{word}' is itself given as '{rule.comparison}'; give one of the two a time")
    return _answer_in(table, source)


def _answer_in(table: NamedTable, cell: Cell) -> str:
    rule = next((table.base.rules[index] for index in CellIndex(table.base.rules).covering(cell)), None)
    shape = table.base.output.sets.get(rule.then) if rule else None
    if rule is None or rule.assumed or rule.then_not or shape is None or shape.fault():
        raise _Unanswered(f"first give the time for when {format_conditions(cell)}")
    return rule.then


def _starting_words(project: Project, table: NamedTable) -> list[str]:
    """Those of the scale, if it still has them all as they were."""
    model = value_at(project, table.output[:2])
    if not isinstance(model, Component):
        return []
    sets = starting_model_of(model, project.time_unit).scales.transition_time.sets
    return list(sets) if all(is_alike(table.base.output.sets.get(word), sets[word]) for word in sets) else []


def _without_idle_words(project: Project, before: NamedTable, starting: Sequence[str]) -> Scale:
    """Typed times that this answer has replaced, and the starting words once none of them is used."""
    scale: Scale = project.get(before.output)
    used = {one.target[-1] for one in references(project) if one.target[:-1] == (*before.output, "sets")}
    replaced = {rule.then for rule in before.base.rules} & scale.sets.keys()
    idle = {word for word in replaced if is_spoken(word, scale.sets[word], project.time_unit)} - used
    idle |= set(starting if used.isdisjoint(starting) else ())
    return changed(scale, sets={word: shape for word, shape in scale.sets.items() if word not in idle})
