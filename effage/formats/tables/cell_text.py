"""What people type into a cell in place of a plain number: a mark for no value, a date, or a unit."""

import re

_MISSING = re.compile(
    r"(?i)#?n[/.]?a\.?|#nv|n[/.][dv]\.?|k\. ?a\.|nan|null|none|unknown|missing|tb[acd]|no data|<na>|\(blank\)"
    r"|not (available|applicable|known|measured|recorded)|[-–—−]+|\?+"
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE = re.compile(
    rf"(?i)(?:\d{{4}}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d|\d{{4}})|\d\d?[-. /]*{_MONTH}(?:[-, /]*\d{{2,4}})?"
    rf"|{_MONTH}[- /]+\d{{1,4}}(?:,? \d{{4}})?)(?:[ T]\d\d?:.*)?|\d\d?:\d\d(?::\d\d)?"
)
_AMOUNT = re.compile(
    r"(?P<before>[$€£¥₹]|[A-Z]{3}|kr\.?)?\s*(?P<number>[-+−]?[.,]?\d(?:[\d.,'’]|\s(?=\d))*(?:[eE][-+]?\d+)?)\s*"
    r"(?P<after>(?:[^\W\d]|[%‰°$€£¥₹/]).{0,29})?"
)
_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|[%‰]|k?[$€£¥₹]|eur|usd|gbp|chf|°\s?[cf]|[kmµ]?(a|v|w|va|wh|pa|n|nm|hz|m|g|s|bar)|rpm|psi"
    r"|(1 ?/ ?|/ ?|per )?(h|hrs?|hours?|d|days?|weeks?|months?|y|yrs?|years?|min)"
)


def is_missing(text: str) -> bool:
    return _MISSING.fullmatch(text) is not None


def is_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None


def is_unit(text: str) -> bool:
    return _UNIT.fullmatch(text) is not None


def split_unit(text: str) -> tuple[str, str, str]:
    """What stands before the number, the number, and what stands after it. Other text comes back in the middle."""
    found = _AMOUNT.fullmatch(text) if len(text) < 100 and not is_date(text) else None
    return (found["before"] or "", found["number"], found["after"] or "") if found else ("", text, "")


def same_unit(one: str, other: str) -> bool:
    """Case does not count, except between milli and mega."""

    def plain(unit: str) -> str:
        unit = re.sub(r"(?i)^deg(rees?)?|[\s°º]", "", re.sub(r"(?i)per ?cent|pct", "%", unit))
        return unit[0] + unit[1:].casefold() if re.fullmatch("[mM](?i:a|v|w|va|wh|pa|n|hz)", unit) else unit.casefold()

    return plain(one) == plain(other)
