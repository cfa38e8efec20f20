"""The laws that a project can use, with their parameters spelt out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Union

from pydantic import BeforeValidator, Discriminator, Field, Tag

from effage.base.problems import Place, nearest, unknown
from effage.base.spec import Name, Number, Spec, changed, children, tag
from effage.base.units import format_exact
from effage.expressions.formula import Formula, NumberOrLevel, format_formula, plus, times
from effage.expressions.lookup import Parameters, level_key
from effage.expressions.syntax import names_in

MOST_VALUES = 10_000


class Law(Spec):
    """A probability law."""

    law: str
    positive: ClassVar[tuple[str, ...]] = ("shape", "scale", "rate", "sd", "sigma", "alpha", "beta", "interval")
    """Parameters that must be above 0, in any law that has them."""
    ordered: ClassVar[tuple[str, ...]] = ("low", "mode", "high")
    """Parameters that must not decrease in this order, likewise."""
    either: ClassVar[tuple[str, ...]] = ()
    """Parameters of which exactly one must be given."""

    def parameters(self) -> dict[str, float | str]:
        return {key: value for key, value in children(self).items() if key != "law" and isinstance(value, float | str)}


class Exponential(Law):
    """Survival exp(-rate x). Give `rate` or `mean` = 1 / rate."""

    law: Literal["exponential"] = tag()
    mean: Formula | None = None
    rate: Formula | None = None
    positive = either = ("mean", "rate")


class Uniform(Law):
    """Evenly spread from `low` to `high`."""

    law: Literal["uniform"] = tag()
    low: Formula
    high: Formula


class Triangular(Law):
    """A density that rises from `low` to `mode` and falls to `high`."""

    law: Literal["triangular"] = tag()
    low: Formula
    mode: Formula
    high: Formula


class Normal(Law):
    """`mean` and `sd` are those before truncation to `low` and `high`."""

    law: Literal["normal"] = tag()
    mean: Formula
    sd: Formula
    low: Formula | None = None
    high: Formula | None = None


class Lognormal(Law):
    """The logarithm is normal with mean `mu` and standard deviation `sigma`."""

    law: Literal["lognormal"] = tag()
    mu: Formula
    sigma: Formula


class Weibull(Law):
    """Survival exp(-(x / scale) ** shape)."""

    law: Literal["weibull"] = tag()
    shape: Formula
    scale: Formula


class _GammaFamily(Law):
    shape: Formula
    scale: Formula | None = None
    rate: Formula | None = None
    either = ("scale", "rate")


class Gamma(_GammaFamily):
    """Density proportional to x ** (shape - 1) exp(-x / scale). Give `scale` or `rate` = 1 / scale."""

    law: Literal["gamma"] = tag()


class Erlang(_GammaFamily):
    """The sum of `shape` exponential stages, each with mean `scale` or with `rate`."""

    law: Literal["erlang"] = tag()


class Beta(Law):
    """Density proportional to z ** (alpha - 1) (1 - z) ** (beta - 1), stretched from `low` to `high`."""

    law: Literal["beta"] = tag()
    alpha: Formula
    beta: Formula
    low: Formula = 0.0
    high: Formula = 1.0


class Gumbel(Law):
    """The law of maxima, with distribution exp(-exp(-(x - location) / scale))."""

    law: Literal["gumbel"] = tag()
    location: Formula
    scale: Formula


class Frechet(Law):
    """Distribution exp(-((x - location) / scale) ** -shape)."""

    law: Literal["frechet"] = tag()
    shape: Formula
    scale: Formula
    location: Formula = 0.0


class Pareto(Law):
    """Survival (scale / x) ** shape, from x = scale."""

    law: Literal["pareto"] = tag()
    shape: Formula
    scale: Formula


class Discrete(Law):
    """One of `values`, each with its probability."""

    law: Literal["discrete"] = tag()
    values: tuple[Formula, ...] = Field(max_length=MOST_VALUES)
    probabilities: tuple[Formula, ...] = Field(max_length=MOST_VALUES)


class Case(Spec):
    """The law that holds when the given factors have these values or levels."""

    when: tuple[NumberOrLevel, ...]
    then: "Quantity"

    def numbers(self, given: Sequence[str], parameters: Parameters) -> list[float]:
        """`when`, with each level as its number. An unknown level matches nothing."""
        pairs = zip(given, self.when, strict=True)
        found = (parameters.get(level_key(name, x)) if isinstance(x, str) else x for name, x in pairs)
        return [x if isinstance(x, int | float) else math.nan for x in found]


class Conditional(Law):
    """A law picked by the values of the factors in `given`."""

    law: Literal["conditional"] = tag()
    given: tuple[Name, ...]
    cases: tuple[Case, ...] = Field(max_length=MOST_VALUES)

    def case_for(self, values: Mapping[str, float], parameters: Parameters) -> int | None:
        """The index of the case that matches, allowing for rounding in values that expressions gave."""
        for index, case in enumerate(self.cases):
            pairs = zip(self.given, case.numbers(self.given, parameters), strict=True)
            if all(math.isclose(values[name], x, rel_tol=1e-12) for name, x in pairs):
                return index
        return None


class Inner(Law):
    """Another model's time to first failure. A component is never inspected, unless `interval` is given."""

    law: Literal["model"] = tag()
    model: Name
    interval: Number | None = None

    def parameters(self) -> dict[str, float | str]:
        return {key: value for key, value in super().parameters().items() if key != "model"}

    def key(self) -> str:
        """Where a study puts the cumulative hazard, among the parameters."""
        return f"life({self.model}, {self.interval})"


LAWS: dict[str, type[Law]] = {
    "model" if cls is Inner else cls.__name__.lower(): cls
    for cls in (
        *(Uniform, Triangular, Normal, Exponential, Discrete, Conditional),
        *(Lognormal, Weibull, Gamma, Erlang, Beta, Gumbel, Frechet, Pareto, Inner),
    )
}


def _known_law(value: Any) -> Any:
    if isinstance(value, dict):
        if "law" not in value:
            misspelt = nearest("law", map(str, value))
            raise ValueError(unknown("key", misspelt, ["law"]) if misspelt else "the key 'law' is missing")
        if not isinstance(value["law"], str) or value["law"] not in LAWS:
            raise ValueError(unknown("law", str(value["law"]), LAWS))
    return value


def _form(value: Any) -> str:
    if isinstance(value, Law | dict):
        return f"<{value.law if isinstance(value, Law) else value['law']}>"
    return "<formula>"


AnyQuantity = float | str | Law
"""What a Quantity holds once it is read."""

_FORMS = tuple(Annotated[form, Tag(f"<{tag}>")] for tag, form in {"formula": Formula, **LAWS}.items())

if TYPE_CHECKING:
    Quantity = AnyQuantity
else:
    Quantity = Annotated[Union[_FORMS], Discriminator(_form), BeforeValidator(_known_law)]  # noqa: UP007
Case.model_rebuild()
Conditional.model_rebuild()


def branches_of(quantity: AnyQuantity, place: Place = ()) -> Iterator[tuple[Place, AnyQuantity]]:
    """What a conditional law can pick, at any depth, with its place. Any other quantity is its own one branch."""
    if isinstance(quantity, Conditional):
        for index, case in enumerate(quantity.cases):
            yield from branches_of(case.then, (*place, "cases", index, "then"))
    else:
        yield place, quantity


def formulas_in(quantity: AnyQuantity, place: Place = ()) -> Iterator[tuple[Place, float | str]]:
    """Every number and expression of a quantity, with its place; of a discrete law, only the expressions.

    A logged law has thousands of numbers, and this is walked at every edit.
    """
    for where, branch in branches_of(quantity, place):
        if isinstance(branch, Discrete):
            for key in ("values", "probabilities"):
                yield from [((*where, key, at), x) for at, x in enumerate(getattr(branch, key)) if type(x) is str]
        elif isinstance(branch, Law):
            yield from (((*where, key), value) for key, value in branch.parameters().items())
        else:
            yield where, branch


def conditionals_in(quantity: AnyQuantity | None, place: Place = ()) -> Iterator[tuple[Place, Conditional]]:
    if isinstance(quantity, Conditional):
        yield place, quantity
        for index, case in enumerate(quantity.cases):
            yield from conditionals_in(case.then, (*place, "cases", index, "then"))


def names_used(quantity: AnyQuantity | None) -> set[str]:
    if quantity is None:
        return set()
    given = {name for _, law in conditionals_in(quantity) for name in law.given}
    return given.union(*(names_in(formula) for _, formula in formulas_in(quantity) if isinstance(formula, str)))


DIMENSIONS = {"mean": 1, "sd": 1, "low": 1, "mode": 1, "high": 1, "scale": 1, "location": 1, "rate": -1}
"""The power of the quantity's unit that each parameter has. The others are pure numbers."""


def scaled(quantity: AnyQuantity, factor: float) -> AnyQuantity:
    """The law of `factor` times the quantity."""
    match quantity:
        case Conditional(cases=cases):
            return changed(quantity, cases=tuple(changed(case, then=scaled(case.then, factor)) for case in cases))
        case Discrete(values=values):
            return changed(quantity, values=tuple(times(value, factor) for value in values))
        case Inner():
            return quantity  # its times are the inner model's own
        case Lognormal(mu=mu):
            return changed(quantity, mu=plus(mu, math.log(factor)))
        case Law():
            given = quantity.parameters().items()
            return changed(quantity, **{key: times(value, factor ** DIMENSIONS.get(key, 0)) for key, value in given})
    return times(quantity, factor)


_LOCATIONS = ("low", "mode", "high", "location")


def shifted(quantity: AnyQuantity, shift: float) -> AnyQuantity | None:
    """The law of the quantity plus `shift`, or None if that is not of the same family."""

    match quantity:
        case Conditional(cases=cases):
            moved = [shifted(case.then, shift) for case in cases]
            new = tuple(changed(case, then=law) for case, law in zip(cases, moved, strict=True))
            return None if None in moved else changed(quantity, cases=new)
        case Discrete(values=values):
            return changed(quantity, values=tuple(plus(value, shift) for value in values))
        case Law():
            keys = (*_LOCATIONS, "mean") if isinstance(quantity, Normal) else _LOCATIONS
            given = {key: plus(value, shift) for key, value in quantity.parameters().items() if key in keys}
            return changed(quantity, **given) if given else None
    return plus(quantity, shift)


def describe(quantity: AnyQuantity) -> str:
    """A quantity in a line, such as `uniform (low 10, high 50)`."""
    match quantity:
        case Conditional(given=given, cases=cases):
            parts = (f"at {', '.join(map(format_formula, case.when))}: {describe(case.then)}" for case in cases)
            return f"by {', '.join(given)} ({'; '.join(parts)})"
        case Discrete(values=values) if len(values) > 30:
            return f"one of {len(values):,} values, from {format_formula(values[0])} to {format_formula(values[-1])}"
        case Discrete(values=values, probabilities=chances):
            pairs = zip(map(format_formula, values), map(format_formula, chances), strict=False)
            return ", ".join(f"{value} (chance {chance})" for value, chance in pairs)
        case Inner(model=model, interval=interval):
            return f"the life of {model}" + (f", inspected every {format_exact(interval)}" if interval else "")
        case Law(law=name):
            return f"{name} ({', '.join(f'{key} {format_formula(x)}' for key, x in quantity.parameters().items())})"
    return format_formula(quantity)
