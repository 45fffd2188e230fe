from datetime import datetime

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QColor

from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.ui import text, theme


@pytest.mark.parametrize(
    ("locale", "date", "number"),
    [
        ("en_GB", "Mon 1 Mar 14:05", "1,234.5"),
        ("en_US", "Mon Mar 1 2:05 PM", "1,234.5"),
        ("de_DE", "Mo. 1 März 14:05", "1.234,5"),
    ],
)
def test_dates_and_numbers_follow_the_locale(locale, date, number):
    QLocale.setDefault(QLocale(locale))
    assert " ".join(text.date_time(datetime(2027, 3, 1, 14, 5)).split()) == date
    assert text.number(1234.5) == number


def test_times_are_in_hours_where_the_shop_has_a_unit():
    assert text.objective(Timebase("min"), "makespan", 90) == "1.5 h"
    assert text.objective(Timebase("s"), "makespan", -1800, signed=True) == "−0.5 h"
    assert text.objective(Timebase("min"), "penalty", 90, signed=True) == "+90"
    assert text.objective(Timebase(), "makespan", 16) == "16"


def luminance(colour):
    linear = [
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
        for part in QColor(colour).getRgbF()[:3]
    ]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def contrast(one, other):
    dark, light = sorted((luminance(one), luminance(other)))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("shades", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
def test_text_has_the_contrast_that_wcag_asks_for(shades):
    for ink in (
        shades.text,
        shades.muted,
        shades.accent,
        shades.good,
        shades.late,
        shades.warning,
        shades.error,
    ):
        assert contrast(ink, shades.surface) >= 4.5, ink
    assert contrast(shades.on_accent, shades.accent) >= 4.5


def test_labels_can_be_read_on_every_order_colour():
    for fill in theme.ORDER_COLOURS:
        assert contrast(theme.text_on(QColor(fill)), fill) >= 4.5, fill
