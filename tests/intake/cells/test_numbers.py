from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.intake.cells.numbers import Notation, parse_number
from pipelines.intake.contract import Unreadable

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
STYLES = [(".", ""), (",", ""), (",", " "), (",", "\u00a0"), (".", "\u202f"), (".", ","), (",", "."), (".", "'")]
amounts = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places), st.integers(-(10**9), 10**9), st.integers(0, 4)
)


def typed(number, decimal, grouping):
    return f"{number:,f}".translate({ord(","): grouping, ord("."): decimal})


@seeded
@given(st.lists(amounts, min_size=1, max_size=4), st.sampled_from(STYLES))
def test_a_column_in_one_style_is_read_exactly_once_any_number_shows_the_style(numbers, style):
    texts = [typed(number, *style) for number in (*numbers, Decimal("1234567.25"))]
    notation = Notation.of(texts)
    assert [parse_number(text, notation) for text in texts[:-1]] == [float(number) for number in numbers]


@seeded
@given(st.lists(amounts, min_size=1, max_size=3), st.sampled_from(STYLES), st.sampled_from(",;\t"))
def test_a_number_is_right_refused_or_flagged(numbers, style, delimiter):
    texts = [typed(number, *style) for number in numbers]
    notation = Notation.of(texts, delimiter)
    for text, number in zip(texts, numbers, strict=True):
        try:
            value = parse_number(text, notation)
        except Unreadable as fault:
            assert "ambiguous" in fault.message
        else:
            german = style == (",", ".") and delimiter != ";"  # A lone 1.234 is the clean file's own notation.
            assert value == float(number) or notation.is_guess(text) or german


@seeded
@given(st.text("0123456789.,-+e %'\u00a0x", max_size=10))
def test_any_text_is_a_finite_number_or_a_refusal(text):
    try:
        assert abs(parse_number(text, Notation())) < float("inf")
    except Unreadable as fault:
        assert fault.message_lv


@pytest.mark.parametrize("text", ["12 34", "1,2,3", "1.234.5", "nan", "inf", "1e999", "1_000", "5-6", "~5", "12²", "."])
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(Unreadable, match="not a number"):
        parse_number(text, Notation())


@pytest.mark.parametrize(
    ("text", "others", "delimiter", "expected"),
    [
        ("1,234", [], ",", None),
        ("1,234", [], "", None),
        ("1,234", ["2,5"], "", 1.234),
        ("1,234", ["2.5"], ",", 1234),
        ("1,234", ["2.5"], "", None),
        ("1,234", ["2.5", "3,5"], ";", None),
        ("1.234", [], ",", 1.234),
        ("1.234", [], ";", None),
        ("1.234", ["2,5"], ";", None),
        ("0,234", [], ",", 0.234),
    ],
)
def test_three_digits_after_a_mark(text, others, delimiter, expected):
    notation = Notation.of([text, *others], delimiter)
    if expected is None:
        with pytest.raises(Unreadable, match="ambiguous"):
            parse_number(text, notation)
    else:
        assert parse_number(text, notation) == expected
