"""Reading a Mamdani system from a MATLAB .fis file, as MATLAB and its relatives write them."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import get_args

from effage.base.problems import InputError, Problem, require_known, unknown
from effage.base.spec import LARGEST_NUMBER, changed
from effage.factors.model import MOST_FACTORS
from effage.formats.fis.fuzzy_system import FUNCTIONS, METHODS, FuzzySystem
from effage.formats.fis.sections import FisLine, FisSection, read_sections
from effage.formats.names import free_name
from effage.fuzzy.rules import MOST_RULES, Inference, Rule
from effage.fuzzy.sets import MOST_SETS, FuzzySet, Scale

_SET = re.compile(r"""(['"])(.*)\1\s*:\s*['"]\s*(\w+)\s*['"]\s*,?\s*(\[[^\[\]]*\])""")
_RULE = re.compile(r"([^():]+)(?:\(([^()]*)\)\s*)?:\s*(\S+)")
_RAMPS = ("linsmf", "linzmf")
_SYNONYMS = {"algebraic_product": "prod", "algebraic_sum": "probor"}
_MOST_PROBLEMS = 20
_LONGEST_NAME = 180
_LONGEST_SET = 1000


class SeveralOutputs(InputError):
    """The file has more than one output, and none was chosen. `names` lists them."""

    names: tuple[str, ...] = ()


def read_fis(content: bytes, output: str | None = None, encoding: str | None = None) -> tuple[FuzzySystem, list[str]]:
    """The system for one output, and remarks on how the file was read."""
    reader = _Reader(content, encoding)
    return reader.read(output), reader.notes


def _unquoted(text: str) -> str:
    return text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] in "'\"" else text


def _numbers(line: FisLine, text: str) -> list[float]:
    numbers = []
    for word in re.findall(r"[^\s,;\[\]]+", text):
        try:
            number = float(word)
        except ValueError:
            raise line.fault(f"expected a number, got '{word[:40]}'") from None
        if not abs(number) <= LARGEST_NUMBER:
            raise line.fault(f"expected a finite number up to {LARGEST_NUMBER:g}, got '{word[:40]}'")
        numbers.append(number if abs(number) >= 1 / LARGEST_NUMBER else 0.0)
    return numbers


def _shape(line: FisLine, function: str, params: list[float], low: float, high: float) -> FuzzySet:
    if function not in (*FUNCTIONS, *_RAMPS):
        raise line.fault(unknown("membership function", function, [*FUNCTIONS, *_RAMPS]))
    expected = 2 if function in _RAMPS else len(FUNCTIONS[function].order)
    # Old releases pad every list to four numbers with zeros.
    if len(params) != expected and not (len(params) == 4 > expected and not any(params[expected:])):
        raise line.fault(f"{function} takes {expected} parameters, got {len(params)}")
    if function in _RAMPS:
        before = min(low, params[0])
        after = max(high, params[1])
        corners = (*params[:2], after, after) if function == "linsmf" else (before, before, *params[:2])
        return FuzzySet(shape="trapezoid", params=corners)
    shape, order = FUNCTIONS[function]
    if function in ("gaussmf", "gauss2mf", "gbellmf"):  # a width is squared, so its sign means nothing
        widths = (0, 2) if function == "gauss2mf" else (0,)
        params = [abs(x) if at in widths else x for at, x in enumerate(params)]
    if function in ("smf", "zmf") and params[0] > params[1]:  # MATLAB steps halfway
        params = [(params[0] + params[1]) / 2] * 2
    return FuzzySet(shape=shape, params=tuple(params[at] for at in order))


def _word(line: FisLine, index: float, name: str, scale: Scale) -> str:
    if index % 1:
        raise line.fault(f"the index {index:g} of '{name}' carries a hedge, such as 'very'; hedges are not supported")
    if abs(index) > len(scale.sets):
        raise line.fault(f"the rule names set {abs(index):g} of '{name}', which has {len(scale.sets)}")
    return list(scale.sets)[int(abs(index)) - 1]


class _Reader:
    def __init__(self, content: bytes, encoding: str | None) -> None:
        self._problems: list[Problem] = []
        self._sections, self.notes = read_sections(content, encoding)
        self._system = self._sections["system"].entries()

    def read(self, wanted: str | None) -> FuzzySystem:
        kind = self._system.get("type", FisLine(0, "mamdani"))
        if (name := _unquoted(kind.text).lower()) != "mamdani":
            raise kind.fault(
                f"this is a {name[:40].capitalize()} system ('{name[:40]}'); only Mamdani ones are supported"
            )
        for name, section in self._sections.items():
            if not re.fullmatch(r"system|rules|(in|out)put\d+", name):
                raise section.heading.fault(f"unknown section {section.heading.quoted()}")
        inputs = self._variables("input")
        outputs = self._variables("output")
        chosen = self._choose(list(outputs), wanted)
        inference = self._inference()
        scales = {name: self._scale(section) for name, section in inputs.items()}
        output = self._scale(outputs[chosen])
        rules = tuple(self._rules(scales, list(outputs), chosen, output))
        if self._problems:
            raise InputError(self._problems)
        title = _unquoted(self._system.get("name", FisLine(0, "")).text)[:_LONGEST_NAME]
        return FuzzySystem(title, scales, chosen, output, rules, inference)

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._problems += error.problems
        if len(self._problems) >= _MOST_PROBLEMS:
            raise InputError(self._problems)

    def _check_count(self, entries: dict[str, FisLine], key: str, found: int) -> None:
        if (line := entries.get(key.lower())) and not re.fullmatch(rf"0*{found}(\.0*)?", line.text):
            self.notes.append(f"line {line.number}: {key} is {line.text[:20]}, but there are {found}; those were read")

    def _variables(self, kind: str) -> dict[str, FisSection]:
        total = sum(name.startswith(kind) for name in self._sections)
        if total > MOST_FACTORS:
            raise InputError(f"{total} {kind}s are past the limit of {MOST_FACTORS}")
        found: dict[str, FisSection] = {}
        for number in range(1, max(total, 1) + 1):
            if (section := self._sections.get(f"{kind}{number}")) is None:
                raise InputError(f"the section [{kind.capitalize()}{number}] is missing")
            found[self._name(section.entries().get("name", FisLine(0, "")), f"{kind}{number}", found)] = section
        self._check_count(self._system, f"Num{kind.capitalize()}s", total)
        return found

    def _name(self, line: FisLine, default: str, taken: Collection[str]) -> str:
        name = _unquoted(line.text)[:_LONGEST_NAME] or default
        if (free := free_name(name, taken)) != name:
            self.notes.append(f"line {line.number}: the name '{name}' is used twice; the later one is now '{free}'")
        return free

    @staticmethod
    def _choose(names: list[str], wanted: str | None) -> str:
        if wanted is None and len(names) > 1:
            error = SeveralOutputs(f"choose one of the outputs with the argument `output`: {', '.join(names)}")
            error.names = tuple(names)
            raise error
        require_known("output", wanted, names)
        return wanted or names[0]

    def _inference(self) -> Inference:
        chosen = {}
        for key, attribute in METHODS.items():
            with self._collecting():
                if line := self._system.get(key.lower()):
                    name = _unquoted(line.text).lower()
                    known = get_args(Inference.model_fields[attribute].annotation)
                    if _SYNONYMS.get(name, name) not in known:
                        raise line.fault(f"{key} '{name[:40]}' is not supported; expected one of: {', '.join(known)}")
                    chosen[attribute] = _SYNONYMS.get(name, name)
        return Inference.model_validate(chosen)

    def _scale(self, section: FisSection) -> Scale:
        entries = section.entries()
        if "range" not in entries:
            raise section.heading.fault(f"{section.heading.text} has no Range")
        if len(ends := _numbers(entries["range"], entries["range"].text)) != 2:
            raise entries["range"].fault(f"a Range takes 2 numbers, got {len(ends)}")
        if any(key.startswith(("lowermf", "uppermf")) for key in entries):
            raise section.heading.fault("type-2 sets are not supported")
        total = sum(bool(re.fullmatch(r"mf\d+", key)) for key in entries)
        if total > MOST_SETS:
            raise section.heading.fault(f"{total} sets are past the limit of {MOST_SETS}")
        sets: dict[str, FuzzySet] = {}
        for number in range(1, total + 1):
            if (line := entries.get(f"mf{number}")) is None:
                raise section.heading.fault(f"MF{number} is missing from {section.heading.text}")
            if len(line.text) > _LONGEST_SET or not (match := _SET.fullmatch(line.text)):
                raise line.fault(f"expected 'NAME':'FUNCTION',[PARAMETERS], got {line.quoted()}")
            word = self._name(FisLine(line.number, match[2].strip()), f"mf{number}", sets)
            sets[word] = FuzzySet(shape="triangle", params=())  # keeps the rules' numbering if the set is refused
            with self._collecting():
                sets[word] = _shape(line, match[3].lower(), _numbers(line, match[4]), *ends)
        self._check_count(entries, "NumMFs", total)
        return Scale(range=(ends[0], ends[1]), sets=sets)

    def _rules(self, inputs: dict[str, Scale], outputs: list[str], chosen: str, output: Scale) -> Iterator[Rule]:
        lines = self._sections["rules"].lines if "rules" in self._sections else []
        if len(lines) > MOST_RULES:
            raise InputError(f"{len(lines)} rules are past the limit of {MOST_RULES}")
        self._check_count(self._system, "NumRules", len(lines))
        for line in lines:
            with self._collecting():
                indices, weight, either = _parts(line, len(inputs), len(outputs))
                asked = {name: index for name, index in zip(inputs, indices, strict=False) if index}
                conditions = {name: _word(line, index, name, inputs[name]) for name, index in asked.items()}
                if either and not asked:
                    self.notes.append(f"line {line.number}: an OR of no conditions never fires, and was left out")
                elif then := indices[len(inputs) + outputs.index(chosen)]:
                    negated = tuple(name for name, index in asked.items() if index < 0)
                    join = "or" if either and len(asked) > 1 else "and"
                    rule = Rule(then=_word(line, then, chosen, output), then_not=then < 0, weight=weight)
                    yield changed(rule, conditions=conditions, negated=negated, join=join)


def _parts(line: FisLine, inputs: int, outputs: int) -> tuple[list[float], float, bool]:
    """A rule's indices, its weight, and whether it is an OR."""
    if not (match := _RULE.fullmatch(line.text)):
        raise line.fault(f"expected a rule such as '1 2, 1 (1) : 1', got {line.quoted()}")
    indices, weights, joins = (_numbers(line, text or "1") for text in match.groups())
    sides = [len(side.split()) for side in match[1].split(",")]
    if len(indices) != inputs + outputs or (len(sides) == 2 and sides[0] != inputs):
        raise line.fault(f"expected indices for {inputs} input(s) and {outputs} output(s), got {line.quoted()}")
    if len(weights) != 1:
        raise line.fault(f"a rule takes one weight, got {len(weights)}")
    if joins not in ([1], [2]):
        raise line.fault(f"a rule ends in 1 for AND or 2 for OR, got '{match[3][:20]}'")
    return indices, weights[0], joins == [2]
