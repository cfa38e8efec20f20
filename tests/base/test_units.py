import pytest

from effage import InputError
from effage.base.files import file_stem
from effage.base.units import format_number, parse_number, parse_rate, parse_time, round_time


@pytest.mark.parametrize(
    ("text", "number"),
    [("2.5", 2.5), ("2,5", 2.5), (" 1e-6 ", 1e-6), ("20 000", 20000), ("1,234.5", 1234.5), ("1.234,5", 1234.5),
     ("1,000,000", 1e6), ("0,125", 0.125), ("1.500", 1.5), ("−3", -3), ("215\N{NO-BREAK SPACE}000", 215000)],
)  # fmt: skip
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1,500", "1500 or 1.500"), ("nan", "number"), ("inf", "number"), ("", "number"), ("1 2", "number")],
)
def test_unclear_numbers_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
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
