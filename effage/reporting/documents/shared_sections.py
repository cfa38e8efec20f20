"""The parts of a report that the kinds share: parameters, factors, words and rules."""

from collections.abc import Iterator

from effage.base.spec import changed
from effage.base.units import format_exact, shorten
from effage.component.questions import format_factor
from effage.expressions.lookup import Lookup
from effage.factors.model import nominal_value
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import Scale
from effage.laws.model import describe
from effage.project.model import Project
from effage.reporting.documents.blocks import PAGE_WIDTH, Block, Heading, Picture
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.cells import with_unit
from effage.reporting.tables.table import Table, without_empty_columns

_LONGEST_CELL = 1000


def describe_factors(project: Project) -> Iterator[Block]:
    if project.parameters:
        yield Heading("Parameters")
        yield Table("", ["Parameter", "Value"], [[name, _parameter(x)] for name, x in project.parameters.items()])
    rows = [
        [
            with_unit(name, factor.unit),
            format_factor(changed(factor, unit=""), nominal_value(factor, project.parameters)),
            shorten(describe(factor.value), _LONGEST_CELL),
            "" if factor.changes is None else shorten(describe(factor.changes), _LONGEST_CELL),
        ]
        for name, factor in project.factors.items()
    ]
    if rows:
        yield Heading("Factors")
        yield without_empty_columns(["Factor", "Nominal", "Value", f"Wait between changes ({project.time_unit})"], rows)


def _parameter(value: float | Lookup) -> str:
    if not isinstance(value, Lookup):
        return format_exact(value)
    points = (f"{format_exact(x)} → {format_exact(y)}" for x, y in zip(value.x, value.y, strict=False))
    return shorten("; ".join(points), _LONGEST_CELL)


def describe_sets(scale: Scale, label: str) -> Iterator[Block]:
    from effage.reporting.plots.fuzzy_sets import draw_sets

    if scale.sets:
        options = PlotOptions(size=(PAGE_WIDTH, 1.6), tallest=4.9, titled=False)
        yield Picture.of(draw_sets(scale, label, options), f"The words for {label}")
        shapes = [(word, scale.sets[word]) for word in scale.words()]
        rows = [
            [word, shape.shape, ", ".join(format_exact(float(f"{x:.6g}")) for x in shape.params)]
            for word, shape in shapes
        ]
        yield Table("", ["Word", "Shape", label], rows)


def describe_factor_words(project: Project) -> Iterator[Block]:
    for name, factor in project.factors.items():
        yield from describe_sets(factor, with_unit(name, factor.unit))


def describe_rules(project: Project, said: list[tuple[str, Rule]]) -> Table:
    """`said` holds each rule with its sentence."""

    def source(rule: Rule) -> str:
        if rule.assumed:
            return "Starting value, not confirmed"
        return ", ".join(filter(None, [project.interview.expert, rule.date or project.interview.date]))

    def aside(rule: Rule) -> str:
        comparison = f" Said as: {rule.comparison}." if rule.comparison else ""
        weight = f" Weight {rule.weight:g}." if rule.weight != 1 else ""
        return comparison + weight

    rows = [[sentence + aside(rule), rule.reason, source(rule)] for sentence, rule in said]
    return without_empty_columns(["Statement", "Reason", "Said by" if project.interview.expert else "Said on"], rows)
