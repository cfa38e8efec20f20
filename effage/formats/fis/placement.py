"""Putting a fuzzy system into a project: as a new component, or into one table of rules."""

from effage.base.problems import InputError, Place, is_within, unknown
from effage.base.spec import changed, value_at
from effage.base.units import format_exact
from effage.component.model import REPAIRS, Component, Durations, Policy, State, Study
from effage.expressions.syntax import TIME
from effage.factors.model import Factor
from effage.formats.fis.fuzzy_system import FuzzySystem
from effage.formats.names import free_name
from effage.fuzzy.sets import CategoricalScale, Scale
from effage.project.editing.rename_and_remove import dependants
from effage.project.model import FORMAT_VERSION, Project
from effage.project.rule_tables import NamedTable, choose_table

_FIRST_STATE = "New"


def as_project(system: FuzzySystem) -> tuple[Project, list[str]]:
    """A component with two states, whose transition time is the system's output."""
    span = min(max(*map(abs, system.output.bounds), 1e-40), 1e40)

    def share(part: float) -> float:
        return float(f"{span * part:.3g}")

    worn = State(name="Worn", failure_rate=float(f"{2 / span:.3g}"), action="replace")
    model = Component(
        states=(State(name=_FIRST_STATE), worn),
        policy=Policy(durations=Durations(inspection=share(0.001), replacement=share(0.005), failure=share(0.1))),
        study=Study(mission_time=share(10), intervals=tuple(share(step / 20) for step in range(1, 21))),
    )
    name = system.name or "component"
    blank = Project(format_version=FORMAT_VERSION, title=system.name, models={name: model})
    project, notes = into_table(blank, system, name, _FIRST_STATE)
    return project, [*notes, "the failure rate, the durations and the study are placeholders; give your own"]


def into_table(project: Project, system: FuzzySystem, model: str, table: str | None) -> tuple[Project, list[str]]:
    """Replace one table's rules and operators. What the other tables say keeps its meaning."""
    found = choose_table(project, model, table)[1]
    merger = _Merger(project.set(found.rules, ()), found, ("models", model))
    names: dict[str, str] = {}
    words: dict[str, dict[str, str]] = {}
    for name, scale in system.inputs.items():
        names[name], words[name] = merger.add_input(name, scale, [*names.values()], [*system.inputs])
    answers = merger.add_output(system)
    rules = [
        changed(
            rule,
            conditions={names[name]: words[name][word] for name, word in rule.conditions.items()},
            negated=tuple(names[name] for name in rule.negated),
            then=answers[rule.then],
        )
        for rule in system.rules
    ]
    project = merger.project.set(found.rules, rules).set(found.inference, system.inference)
    return project.set(found.asked, list(names.values())), merger.notes


def _span(scale: Scale) -> str:
    return " to ".join(map(format_exact, scale.bounds))


class _Merger:
    """Adds a fuzzy system's inputs and output to a project, and notes what it had to change."""

    def __init__(self, project: Project, table: NamedTable, model: Place) -> None:
        self.project = project
        self._table = table
        self._model = model
        self.notes: list[str] = []

    def add_input(self, name: str, scale: Scale, used: list[str], wanted: list[str]) -> tuple[str, dict[str, str]]:
        """The name that the input goes by in the project, and those of its words."""
        known = [other for other in self._table.base.inputs if other not in used]
        alike = [other for other in known if other.casefold() == name.casefold() and other not in wanted]
        own = name if name in known else next(iter(alike), None)
        if own is not None and isinstance(kept := self._table.base.inputs[own], CategoricalScale):
            if strangers := [word for word in scale.sets if word not in kept.sets]:
                raise InputError(f"'{own}' has levels, and the file has an {unknown('level', strangers[0], kept.sets)}")
            self.notes.append(f"the words of '{name}' are taken as the levels of '{own}', and their sets are not used")
            return own, {word: word for word in scale.sets}
        if own is None:
            taken = {*self.project.factors, *self.project.parameters, REPAIRS, TIME}
            own = free_name(name, taken)
            middle = sum(scale.bounds) / 2
            if own != name:
                self.notes.append(f"the name '{name}' is taken, so that input is the factor '{own}'")
            self.notes.append(f"'{own}' is fixed at the middle of its range, {format_exact(middle)}; give it a law")
            self.project = self.project.set(("factors", own), Factor(**dict(scale), value=middle))
            return own, {word: word for word in scale.sets}
        home = Component.home_of(own, self._model)
        words = self._add_sets(home, scale, own)
        if (old := value_at(self.project, home)).range != scale.range:
            self.notes.append(f"'{own}' keeps the range {_span(old)} that other rules use, not {_span(scale)}")
        return own, words

    def add_output(self, system: FuzzySystem) -> dict[str, str]:
        home = self._table.output
        new = system.output
        words = self._add_sets(home, new, system.output_name)
        if (old := value_at(self.project, home)).range != new.range:
            ends = min(old.bounds[0], new.bounds[0]), max(old.bounds[1], new.bounds[1])
            self.project = self.project.set((*home, "range"), ends)
            self.notes.append(
                f"the tables share one range for their answers, now {_span(Scale(range=ends))} (the project had"
                f" {_span(old)} and the file {_span(new)}); an answer changes if its set was cut off by the old range"
            )
        if self._table.base.is_time:
            self.notes.append(f"'{system.output_name}' is taken as a time in {self.project.time_unit}")
        return words

    def _add_sets(self, home: Place, new: Scale, name: str) -> dict[str, str]:
        """A scale that no other rule uses is replaced. Any other gains the new sets, renamed where a word is taken."""
        old: Scale = value_at(self.project, home)
        users = (place for word in old.sets for place in dependants(self.project, (*home, "sets", word)))
        if old.range is None or all(is_within(place, self._table.rules) for place in users):
            self.project = self.project.set(home, changed(old, range=new.range, sets=new.sets))
            return {word: word for word in new.sets}
        sets = dict(old.sets)
        words = {}
        for word, shape in new.sets.items():
            words[word] = free_name(word, [other for other in sets if sets[other] != shape])
            sets[words[word]] = shape
            if words[word] != word:
                self.notes.append(f"'{word}' of '{name}' means something else in the project, and is '{words[word]}'")
        self.project = self.project.set((*home, "sets"), sets)
        return words
