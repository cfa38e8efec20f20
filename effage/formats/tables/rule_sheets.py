"""A table of rules as the rows of a spreadsheet, and back."""

import re
from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import Any

from effage.base.problems import InputError, unknown
from effage.base.validation import validate
from effage.formats.tables.cells import Line, as_text, readings
from effage.formats.tables.input_table import InputTable, match
from effage.formats.tables.options import TableOptions
from effage.formats.tables.reader import NoHeader, read_sheet
from effage.fuzzy.rules import MOST_RULES, Rule, RuleBase
from effage.fuzzy.sets import Scale

_ANSWER = ("answer", "then")
_OPTIONAL = ("join", "weight", "reason", "date", "assumed")
_REMARKS = ("remark", "remarks", "comment", "comments", "note", "notes")


def rule_rows(base: RuleBase) -> list[list[Any]]:
    """One rule a row. An empty cell is an input that does not matter."""
    names = base.used_inputs()
    extras = [_extras(rule) for rule in base.rules]
    used = [key for key in _OPTIONAL if any(extra[key] != "" for extra in extras)]
    rows: list[list[Any]] = [[*names, "Answer", *map(str.capitalize, used)]]
    for rule, extra in zip(base.rules, extras, strict=True):
        rows.append([*(rule.worded().get(name, "") for name in names), rule.answer, *(extra[key] for key in used)])
    return rows


def _extras(rule: Rule) -> dict[str, Any]:
    return {
        "join": "or" if rule.is_either else "",
        "weight": "" if rule.weight == 1 else rule.weight,
        "reason": rule.reason,
        "date": rule.date,
        "assumed": "yes" if rule.assumed else "",
    }


def read_rules(content: bytes | str, base: RuleBase, options: TableOptions) -> tuple[list[Rule], list[str]]:
    """From one rule a row, or from a grid with one input's words above and another's on the left; and what to know."""

    def heads_a_list(cells: list[str]) -> bool:
        return any(match(cell, _ANSWER) for cell in cells)

    def heads_a_grid(cells: list[str]) -> bool:
        return any(_are_words(cells[1:], name, scale) for name, scale in base.inputs.items())

    uses = [*base.inputs, "answer", *_OPTIONAL]
    try:
        sheet = read_sheet(content, heads_a_list, "Answer", uses, options)
        read = _listed
    except NoHeader:
        wanted = f"'Answer', or with the words of one of {', '.join(base.inputs)}"
        sheet = read_sheet(content, heads_a_grid, wanted, uses, options)
        read = _gridded
        options.preview.offered = ()
    words = {word for scale in (*base.inputs.values(), base.output) for word in scale.sets}
    sheet.leave_out_totals(words)
    answers = [at for at, key in enumerate(sheet.keys) if match(key, _ANSWER)]
    sheet.leave_out_headings(
        lambda at, text: (
            at != sheet.first or at in answers or bool(match(re.sub(r"(?i)^not |.*:(?=.)", "", text), words))
        )
    )
    if not (rules := read(sheet, base)):
        sheet.finish()
        raise InputError("the table holds no rules")
    return rules, sheet.report()


def bare_words(text: str, words: Sequence[str]) -> list[list[str | None]] | None:
    """A pasted block that holds nothing but answers and empty cells; or None if it holds more."""
    rows = {line.number: [as_text(cell) for cell in line.cells] for line in next(readings(text)).lines}
    if not rows or any(cell and not match(cell, words) for row in rows.values() for cell in row):
        return None
    if len(rows) > 1 and not rows[min(rows)][0]:  # an empty corner is a grid's, whose headings look like answers
        return None
    return [[match(x, words) if x else None for x in rows.get(number, ())] for number in range(1, max(rows) + 1)]


def _label(text: str, name: str, scale: Scale) -> str | None:
    prefix, _, word = text.partition(":")
    return match(text, scale.sets) or (match(word, scale.sets) if match(prefix, [name]) else None)


def _are_words(texts: Sequence[str], name: str, scale: Scale) -> bool:
    return any(texts) and all(_label(text, name, scale) for text in texts if text)


def _word(sheet: InputTable, line: Line, column: int, words: Mapping[str, object]) -> tuple[str, bool]:
    """The word, and whether "not" stands before it."""
    text = sheet.text(line, column)
    negated = match(text, words) is None and text[:4].casefold() == "not "
    if (word := match(text[4:] if negated else text, words)) is None:
        sheet.fault(line, column, unknown("word", text, words) if text else "the answer is missing")
    return word or "?", negated


def _listed(sheet: InputTable, base: RuleBase) -> list[Rule]:
    if len(sheet.lines) > MOST_RULES:
        raise InputError(f"the table is past the limit of {MOST_RULES} rules")
    inputs = sheet.columns(base.inputs)
    rules = []
    own = {key: at for key, at in sheet.columns((*_ANSWER, *_OPTIONAL)).items() if at not in inputs.values()}
    others = [at for at, text in enumerate(sheet.headings) if text and at not in (*inputs.values(), *own.values())]
    for at in others:
        # Leaving out an input would change what the rules say.
        if at not in sheet.ignored and not match(sheet.keys[at], _REMARKS):
            sheet.fault(sheet.header, at, unknown("input", sheet.headings[at], [*base.inputs, *_OPTIONAL]))
    sheet.ignore(others)
    for line in sheet.lines:
        given = {
            key: sheet.text(line, at)
            for key, at in own.items()
            if key in _OPTIONAL and (sheet.text if key == "reason" else sheet.entry)(line, at)
        }
        asked = {x: at for x, at in inputs.items() if sheet.entry(line, at, base.inputs[x].sets)}
        words = {x: _word(sheet, line, at, base.inputs[x].sets) for x, at in asked.items()}
        answer, negated = _word(sheet, line, own.get("answer", own.get("then", 0)), base.output.sets)
        if (join := given.get("join", "and").casefold()) not in ("and", "or"):
            sheet.fault(line, own["join"], unknown("join", join, ("and", "or")))
        rule: dict[str, Any] = {
            **given,
            "if": {name: word for name, (word, _) in words.items()},
            "not": [name for name in words if words[name][1]],
            "join": join,
            "then": answer,
            "then_not": negated,
            "assumed": given.get("assumed", "no").casefold() not in ("no", "false", "0"),
        }
        rules.append(rule | ({"weight": sheet.number(line, own["weight"])} if "weight" in given else {}))
    sheet.finish()
    return [validate(Rule, rule) for rule in rules]


def _gridded(sheet: InputTable, base: RuleBase) -> list[Rule]:
    """Where two inputs have the same words, the corner can name the one on the left. Else the first runs across."""
    top = sheet.headings[sheet.first + 1 :]
    left = [sheet.text(line, sheet.first) for line in sheet.lines]
    inputs = base.inputs
    corner = sheet.headings[sheet.first].replace("/", "\\").partition("\\")[0]
    names = [*base.used_inputs(), *(name for name in inputs if name not in base.used_inputs())]
    pairs: list[tuple[str, str | None]] = [
        (across, down)
        for across, down in permutations(names, 2)
        if _are_words(top, across, inputs[across]) and _are_words(left, down, inputs[down]) and all(left)
    ]
    pairs += [(name, None) for name in names if len(left) == 1 and _are_words(top, name, inputs[name])]
    if not pairs:
        raise InputError(f"column {sheet.first + 1}: expected the words of one input, got {', '.join(left)[:200]}")
    across, down = max(pairs, key=lambda pair: pair[1] is not None and match(corner, [pair[1]]) is not None)
    start = sheet.first + (down is not None or not _label(sheet.headings[sheet.first], across, inputs[across]))
    sheet.uses.update({sheet.first: down or ""} | dict.fromkeys(range(start, len(sheet.headings)), across))
    rules = []
    for line, label in zip(sheet.lines, left, strict=True):
        for at in (at for at in range(start, len(line.cells)) if sheet.entry(line, at, base.output.sets)):
            if not (word := _label(sheet.text(sheet.header, at), across, inputs[across])):
                sheet.fault(line, at, "this answer has no word above it")
            conditions = {across: word or "?", **({down: _label(label, down, inputs[down]) or "?"} if down else {})}
            answer, negated = _word(sheet, line, at, base.output.sets)
            rules.append(validate(Rule, {"if": conditions, "then": answer, "then_not": negated}))
    if (empty := len(left) * sum(map(bool, sheet.headings[start:])) - len(rules)) > 0:
        sheet.notes.append(f"empty cells of the grid give no rule: {empty}; merged cells are kept only in a workbook")
    return rules
