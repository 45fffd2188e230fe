from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjsp_desktop.document.conventions import Conventions
from fjsp_desktop.document.sheets import Kind
from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.document.values import Unreadable, cell_text, parse_cell

START = datetime(2027, 3, 1, 6)
MINUTES = Conventions("min", START)

READ = {
    Kind.NAME: [
        *((raw, "101") for raw in (101, 101.0, "101 ", "101.0", "\u00a0101\u200b")),
        ("007", "007"),
        ("1.10", "1.10"),
        (" Saw \u00a0 1", "Saw 1"),
        ("Tu\u0308r", "Tür"),
        ("NA", "NA"),
        ("-", None),
    ],
    Kind.NAMES: [("A;B ; A;", "A; B"), (101.0, "101"), ("–", None), ("A\nB", "A; B")],
    Kind.WHOLE: [("0010", 10), (20.0, 20), ("30.0", 30)],
    Kind.QUANTITY: [("12 pcs", 12), ("1 500", 1500), ("1'500", 1500), ("1,234,567", 1234567)],
    Kind.PER: [("Lot", "lot"), ("per batch", "lot"), ("each", 1), ("1000", 1000)],
    Kind.DURATION: [
        *((raw, 90) for raw in (90, "90", "90 min", "1.5 h", "1,5h", "1:30", "01:30:00", "1h 30m", "1h30")),
        *((raw, 1.5) for raw in ("1,5", "90 s", "0:01:30", time(0, 1, 30), "1,50", "15e-1")),
        *((raw, None) for raw in ("-", "–", "n/a", "N/A", " ", "")),
        *((raw, 26 * 60) for raw in ("26:00", timedelta(hours=26), datetime(1900, 1, 1, 2))),
        (timedelta(days=0.0138888888888889), 20),
        ("0,500", 0.5),
        ("\uff12\uff0e\uff15", 2.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        (0, 0),
    ],
    Kind.MOMENT: [
        *(
            (raw, datetime(2027, 3, 4))
            for raw in (date(2027, 3, 4), "2027-03-04", "4.3.2027", "04.03.27", "4-Mar-27", "March 4th, 2027")
        ),
        *(
            (raw, datetime(2027, 3, 25, 14))
            for raw in ("2027-03-25T14:00:00", "Thu 25.3.2027 14.00", "3/25/2027 2 PM", "25/3/27 2:00pm")
        ),
        ("3/3/2027", datetime(2027, 3, 3)),
        ("2027-03-04 24:00", datetime(2027, 3, 5)),
        (datetime(2027, 3, 4, 13, 59, 59, 999_000), datetime(2027, 3, 4, 14)),
        (480, 480),
        ("8 h", 480),
        (-30, -30),
        ("46450 min", START + timedelta(minutes=46450)),
    ],
    Kind.DEADLINE: [("2027-03-04 24:00", datetime(2027, 3, 4))],
    Kind.DATE: [(46447.25, START)],
    Kind.CLOCK: [
        *((raw, time(6)) for raw in ("6:00", "06.00", "6 AM", "0600", "6h", 6, 0.25, timedelta(hours=6))),
        ("2 PM", time(14)),
        ("12 a.m.", time(0)),
        ("12:30 PM", time(12, 30)),
    ],
    Kind.CLOCK_END: [(raw, time(0)) for raw in ("24:00", 24, timedelta(days=1), datetime(1900, 1, 1))],
    Kind.DAYS: [
        ("monday to FRIDAY", "Mon-Fri"),
        ("Mo, We – Fr", "Mon, Wed-Fri"),
        ("Sat & Sun", "Sat, Sun"),
        ("daily", "Mon-Sun"),
    ],
    Kind.UNIT: [("Minutes", "min"), ("HRS", "h"), ("sec", "s")],
    Kind.SETUP_PER: [("Job", "job")],
}

REFUSED = [
    (Kind.DURATION, "1,500", "ambiguous"),
    (Kind.DURATION, "1.500 h", "ambiguous"),
    (Kind.DURATION, -1, "negative"),
    (Kind.DURATION, "-5 min", "negative"),
    (Kind.DURATION, "soon", "not a time"),
    (Kind.DURATION, "5 m 3", "not a time"),
    (Kind.DURATION, "1,2,3", "not a number"),
    (Kind.DURATION, "#N/A", "error #N/A"),
    (Kind.DURATION, True, "not a time"),
    (Kind.DURATION, float("nan"), "too large"),
    (Kind.DURATION, datetime(2027, 5, 1), "is a date"),
    (Kind.QUANTITY, 0, "above 0"),
    (Kind.WHOLE, 1.5, "whole"),
    (Kind.MOMENT, "7/11/2027", "ambiguous"),
    (Kind.MOMENT, 46450, "2027-03-04"),
    (Kind.MOMENT, "31.02.2027", "calendar"),
    (Kind.MOMENT, "2027-03-04T06:00Z", "time zone"),
    (Kind.MOMENT, time(6), "no date"),
    (Kind.MOMENT, "4.3.", "not a date"),
    (Kind.CLOCK, "24:00", "next day"),
    (Kind.CLOCK, 6.3, "time of day"),
    (Kind.CLOCK_END, "25:00", "time of day"),
    (Kind.DAYS, "Mon-Funday", "days of the week"),
    (Kind.UNIT, "days", "s, min or h"),
]


@pytest.mark.parametrize(
    ("kind", "raw", "value"), [(kind, *case) for kind, cases in READ.items() for case in cases]
)
def test_a_cell_is_read_as_it_was_meant_and_its_text_reads_back(kind, raw, value):
    assert parse_cell(kind, raw, MINUTES) == value
    assert parse_cell(kind, cell_text(value, ","), replace(MINUTES, decimal=",")) == value


@pytest.mark.parametrize(("kind", "raw", "words"), REFUSED)
def test_a_cell_that_makes_no_sense_says_why(kind, raw, words):
    assert words in parse_cell(kind, raw, MINUTES).complaint


def test_an_unreadable_cell_keeps_what_was_typed():
    assert cell_text(parse_cell(Kind.DURATION, "about  5", MINUTES)) == "about  5"


@pytest.mark.parametrize(("decimal", "value"), [(",", 1.5), (".", 1500)])
def test_the_decimal_mark_settles_three_digits(decimal, value):
    assert parse_cell(Kind.NUMBER, "1,500", Conventions(decimal=decimal)) == value


@pytest.mark.parametrize(("day_first", "month"), [(True, 11), (False, 7)])
def test_the_date_order_settles_slashes_but_not_dots(day_first, month):
    conventions = Conventions(day_first=day_first)
    assert parse_cell(Kind.MOMENT, "7/11/2027", conventions).month == month
    assert parse_cell(Kind.MOMENT, "7.11.2027", conventions).month == 11


def test_a_real_time_needs_a_time_unit():
    assert "no Time unit" in parse_cell(Kind.DURATION, "90 min", Conventions()).complaint


@settings(max_examples=400, derandomize=True, deadline=None)
@given(
    st.sampled_from(Kind),
    st.text("0123456789.,:-/ ehmsTPM²٣", max_size=14)
    | st.text()
    | st.floats()
    | st.integers()
    | st.datetimes()
    | st.times()
    | st.timedeltas(),
)
def test_any_cell_gives_a_value_that_stays_as_it_is_when_read_again(kind, raw):
    value = parse_cell(kind, raw, MINUTES)
    if not isinstance(value, Unreadable) and value == value:
        assert parse_cell(kind, value, MINUTES) == value


@pytest.mark.parametrize(("units", "ticks"), [(1.0005, 1001), (0.0004, 0), (2.0015, 2002), (-0.0005, 0)])
def test_halves_of_a_tick_go_upward(units, ticks):
    assert Timebase().ticks(units) == ticks


def test_times_are_worded_in_hours_and_dates():
    timebase = Timebase("min", START)
    assert timebase.duration_text(26 * 3600 + 300) == "26 h 5 min"
    assert timebase.moment_text(86_400) == "Tue 2027-03-02 06:00"
    assert Timebase().moment_text(1500) == "1.5"
