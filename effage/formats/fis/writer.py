"""Writing a table of rules as a MATLAB .fis file."""

import re
from collections.abc import Collection, Iterable, Iterator

from effage.base.problems import InputError, Problem, raise_errors
from effage.base.spec import value_at
from effage.component.model import Component
from effage.formats.fis.fuzzy_system import FUNCTIONS, METHODS
from effage.formats.names import free_name
from effage.fuzzy.checks import check_words
from effage.fuzzy.rules import Rule, RuleBase
from effage.fuzzy.sets import CategoricalScale, Scale, check_scale
from effage.project.model import Project
from effage.project.rule_tables import choose_table

_BY_SHAPE = {function.shape: (name, function.order) for name, function in FUNCTIONS.items()}


def write_fis(project: Project, model: str, table: str | None = None) -> tuple[bytes, list[str]]:
    """The file, and what it does not carry."""
    label, found = choose_table(project, model, table)
    base = found.base
    asked = {*found.base.used_inputs(), *(value_at(project, found.asked) or ())}
    usable = [name for name, scale in base.inputs.items() if scale.range or name in base.used_inputs()]
    # A system needs an input, even if no rule asks about it.
    names = [name for name in usable if name in asked] or usable[:1]
    problems = [*check_words(base, found.rules), *check_scale(base.output, found.output)]
    for name in names:
        problems += check_scale(base.inputs[name], Component.home_of(name, ("models", model)))
    raise_errors(problems if base.rules else [Problem(found.rules, "there are no rules yet")])
    if not names:
        raise InputError("a .fis file needs an input, and the project has no factor with a range")
    notes: list[str] = []
    lines = ["[System]", f"Name='{_legal([f'{model} {label}'], [])[0]}'", "Type='mamdani'", "Version=2.0"]
    lines += [f"NumInputs={len(names)}", "NumOutputs=1", f"NumRules={len(base.rules)}"]
    lines += [f"{key}='{getattr(base.inference, attribute)}'" for key, attribute in METHODS.items()]
    for number, (name, legal) in enumerate(zip(names, _legal(names, notes), strict=True), 1):
        lines += _variable(f"Input{number}", legal, base.inputs[name], notes)
    lines += _variable("Output1", str(found.output[-1]), base.output, notes)
    lines += ["", "[Rules]", *(_rule(rule, base, names) for rule in base.rules), ""]
    if any(rule.reason or rule.date or rule.assumed for rule in base.rules):
        notes.append("reasons, dates and the marks of starting values are not carried")
    for name in (name for name in names if isinstance(base.inputs[name], CategoricalScale)):
        notes.append(f"the levels of '{name}' are written as the numbers from 0 on, each with a set of its own")
    if base.is_time:
        notes.append(f"the output's unit, {project.time_unit}, is not carried")
    if project.experts:
        notes.append(f"these are the rules of {project.experts[0].name}")
    return "\n".join(lines).encode("utf-8", "replace"), notes


def _legal(names: Collection[str], notes: list[str]) -> list[str]:
    """The format has no way to write a quote or a line break in a name."""
    legal: list[str] = []
    for name in names:
        legal.append(free_name(re.sub(r"['\x00-\x1f]", "_", name), legal))
        if legal[-1] != name:
            notes.append(f"{name!r} is written as '{legal[-1]}'")
    return legal


def _listed(numbers: Iterable[float]) -> str:
    return " ".join(repr(float(number)).removesuffix(".0") for number in numbers)


def _variable(heading: str, name: str, scale: Scale, notes: list[str]) -> Iterator[str]:
    yield from ("", f"[{heading}]", f"Name='{name}'", f"Range=[{_listed(scale.bounds)}]", f"NumMFs={len(scale.sets)}")
    for number, (word, shape) in enumerate(zip(_legal(scale.sets, notes), scale.sets.values(), strict=True), 1):
        function, order = _BY_SHAPE[shape.shape]
        yield f"MF{number}='{word}':'{function}',[{_listed(shape.params[at] for at in order)}]"


def _index(scale: Scale, word: str | None, negated: bool) -> str:
    return "0" if word is None else f"{'-' if negated else ''}{list(scale.sets).index(word) + 1}"


def _rule(rule: Rule, base: RuleBase, names: list[str]) -> str:
    conditions = " ".join(_index(base.inputs[name], rule.conditions.get(name), name in rule.negated) for name in names)
    then = _index(base.output, rule.then, rule.then_not)
    return f"{conditions}, {then} ({_listed([rule.weight])}) : {2 if rule.is_either else 1}"
