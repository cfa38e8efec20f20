import pytest
from hypothesis import given
from hypothesis import strategies as st

from effage import InputError
from effage.base.files import file_stem
from effage.base.money import split_money
from effage.base.units import (
    HOURS,
    AmbiguousNumber,
    format_number,
    format_time,
    parse_number,
    parse_rate,
    parse_share,
    parse_time,
    round_time,
    spell_rate,
    spell_time,
)
from tests.support import refused


@pytest.mark.parametrize(
    ("text", "number"),
    [("2.5", 2.5), ("2,5", 2.5), (" 1e-6 ", 1e-6), ("20 000", 20000), ("1,234.5", 1234.5), ("1.234,5", 1234.5),
     ("1,000,000", 1e6), ("0,125", 0.125), ("1.500", 1.5), ("−3", -3), ("215\N{NO-BREAK SPACE}000", 215000)],
)  # fmt: skip
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,500", ["'1,500'", "1500", "1.5"]),
        ("nan", ["number", "'nan'"]),
        ("inf", ["number", "'inf'"]),
        ("", ["number"]),
        ("1 2", ["number", "'1 2'"]),
    ],
)
def test_unclear_numbers_are_refused(text, values):
    with refused(*values):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("3 months", 2190),
        ("2,5 y", 21900),
        ("10d", 240),
        ("1 Week", 168),
        ("90 min", 1.5),
        ("1e3", 1000),
        ("1e2 h", 100),
    ],
)
def test_times(text, hours):
    assert parse_time(text, "h") == pytest.approx(hours)
    if text != "1e3":
        assert parse_time(text, "year") == pytest.approx(hours / 8760)


def test_m_could_be_minutes_or_months():
    with pytest.raises(InputError, match="3 months"):
        parse_time("3 m", "h")


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("2e-5", 2e-5),
        ("0.2 / year", 0.2 / 8760),
        ("1 per 5 years", 1 / 43800),
        ("once in 40 h", 0.025),
        ("every 2 d", 1 / 48),
    ],
)
def test_rates(text, rate):
    assert parse_rate(text, "h") == pytest.approx(rate)


def test_spoken_forms():
    assert [round_time(hours, "h") for hours in (1, 40, 5163, 21000)] == ["1 hour", "40 hours", "7 months", "2.5 years"]
    assert format_number(213612.3) == "213\N{NO-BREAK SPACE}600"


@pytest.mark.parametrize(
    ("text", "stem"), [("../a/b", "a-b"), ("<b>A&B</b>", "b-A&B-b"), ("CON", "CON-"), ("..", "project")]
)
def test_users_text_is_a_safe_file_name(text, stem):
    assert file_stem(text) == stem


@pytest.mark.parametrize(
    ("text", "yearly"),
    [("one year out of three", 1 / 3), ("1 in 3 years", 1 / 3), ("1/3 per year", 1 / 3), ("4% a year", 0.04),
     ("twice a month", 24), ("never", 0), ("1/3", 1 / 3), ("about once in ten years", 0.1)],
)  # fmt: skip
def test_rates_as_they_are_said(text, yearly):
    assert parse_rate(text, "year") == pytest.approx(yearly)


@pytest.mark.parametrize("text", ["a / d", "a", "1 in 0 years", "1/0"])
def test_expressions_and_division_by_0_are_no_rates(text):
    with pytest.raises(InputError):
        parse_rate(text, "h")


@pytest.mark.parametrize("text", ["1/4", "25%", "25 %", "a quarter", "one in four", "2 out of 8", "0,25"])
def test_shares(text):
    assert parse_share(text) == 0.25


@pytest.mark.parametrize(
    ("text", "read"),
    [("40 euro", ("40", "€")), ("€2,500", ("2500", "€")), ("20,000 EUR", ("20000", "€")),
     ("CHF 20 000", ("20 000", "CHF")), ("20k€", ("20e3", "€")), ("90 euro per hour", ("90 per hour", "€")),
     ("12", ("12", "")), ("2 * MTB", ("2 * MTB", "")), ("$ 1,234.5", ("1,234.5", "$"))],
)  # fmt: skip
def test_money(text, read):
    assert split_money(text) == read


@pytest.mark.parametrize(
    ("text", "readings"), [("20,000", ("20000", "20")), ("€20.000", ("20000", "20")), ("1.234", ("1234", "1.2340"))]
)
def test_money_in_doubt_has_two_readings_that_are_not(text, readings):
    with pytest.raises(AmbiguousNumber) as raised:
        split_money(text)
    assert raised.value.readings == readings
    assert [split_money(one)[0] for one in readings] == list(readings)


def test_another_currency_is_refused():
    with refused("EUR", "$"):
        split_money("40 dollars", "EUR")


@pytest.mark.parametrize("unit", HOURS)
@pytest.mark.parametrize("said", ["3 hours", "10 hours", "10 minutes", "7 months", "15 years"])
def test_a_time_is_shown_as_it_was_meant(said, unit):
    assert spell_time(parse_time(said, unit), unit) == said


@given(st.floats(1e-6, 1e6), st.sampled_from(list(HOURS)))
def test_times_and_rates_are_read_back_as_shown(number, unit):
    assert parse_time(spell_time(number, unit), unit) == pytest.approx(number, rel=1e-6)
    assert parse_rate(spell_rate(number, unit), unit) == pytest.approx(number, rel=1e-6)


def test_a_sentence_has_no_fraction_of_a_year():
    assert [format_time(time, "year") for time in (7 / 12, 3 / 8760, 2.5, 140 / 3)] == [
        "7 months",
        "3 h",
        "2.5 years",
        "46.6667 years",
    ]
