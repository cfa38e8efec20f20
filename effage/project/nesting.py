"""Which models stand inside which."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from effage.base.problems import Place, Problem, unknown
from effage.base.references import Reference
from effage.base.spec import value_at
from effage.expressions.lookup import Lookup, Parameters, hazard_key
from effage.factors.model import with_levels
from effage.factors.references import factor_references
from effage.project.kinds import KINDS

_STAND_IN = Lookup(x=(0,), y=(1,))


class Models(NamedTuple):
    """The parts of a project that nesting is read from."""

    factors: dict[str, Any]
    models: dict[str, Any]

    def _references(self, name: str) -> list[Reference]:
        """Those of a model, and of the factors that it needs."""
        model = self.models[name]
        found = list(KINDS[model.kind].references(model, self.factors, ("models", name)))
        seen = set()
        for reference in found:
            kind, target = reference.target[:2]
            if kind == "factors" and target in self.factors and target not in seen:
                seen.add(target)
                found += factor_references(str(target), self.factors)
        return found

    def uses(self, name: str) -> list[Reference]:
        """Where a model, or a factor that it needs, takes another model's hazard or life."""
        return [one for one in self._references(name) if one.target[:-1] == ("models",)]

    def factors_used(self, name: str) -> set[str]:
        """A table's column that no rule names yet does not count."""
        named = (one for one in self._references(name) if not str(one.place[-2]).endswith("_inputs"))
        return {str(one.target[1]) for one in named if one.target[0] == "factors"}

    def inner(self, name: str) -> list[str]:
        return list(dict.fromkeys(str(one.target[1]) for one in self.uses(name) if one.target[1] in self.models))

    def closure(self, name: str) -> list[str]:
        """The model, and all that it needs."""
        found = [name]
        for outer in found:
            found += [inner for inner in self.inner(outer) if inner not in found]
        return found

    def stand_ins(self, parameters: Parameters) -> Parameters:
        """For checking: the parameters, the levels, and a curve in place of each model's."""
        return {**with_levels(parameters, self.factors), **{hazard_key(name): _STAND_IN for name in self.models}}

    def check(self, names: list[str]) -> Iterator[Problem]:
        try:
            TopologicalSorter({name: self.inner(name) for name in names}).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            yield Problem(("models", cycle[0]), f"the models stand inside each other in a cycle: {' → '.join(cycle)}")
        for reference in (one for name in names for one in self.uses(name)):
            yield from self.check_can_fail(str(reference.target[1]), reference.place)
            inner = self.models.get(str(reference.target[1]))
            place = (*reference.place[:-1], "interval")
            if inner and inner.kind != "component" and value_at(self._asdict(), place) is not None:
                yield Problem(place, f"only a component is inspected, and this is a {inner.kind}")
        for name in names:
            for key, contributor in getattr(self.models[name].study, "contributors", {}).items():
                place = ("models", name, "study", "contributors", key)
                if (contributor.model is None) == (not contributor.states):
                    yield Problem(place, "give either a model or some failed states", "warning")
                elif contributor.model not in (None, *self.models):
                    yield Problem((*place, "model"), unknown("model", contributor.model, self.models))

    def check_can_fail(self, name: str, place: Place) -> Iterator[Problem]:
        if name in self.models and (cause := KINDS[self.models[name].kind].why_it_cannot_fail(self.models[name])):
            yield Problem(place, f"the model '{name}' has no first failure: {cause}")
