"""What a number format makes of a cell's number."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from fjsp_desktop.document.timebase import tidy
from fjsp_desktop.document.values import Value

Reading = Callable[[float], Value]

_DAY_IN_MS = 86_400_000
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|am/pm|a/p')
_BUILT_IN = {
    **dict.fromkeys((14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58), "d"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47, 55, 56), "h"),
    46: "[h]",
}


def reading_for(identifier: int, code: str | None, epoch: datetime) -> Reading:
    """`code` is the format's text, which the built-in ones may lack."""
    code = _LITERALS.sub("", (code or _BUILT_IN.get(identifier, "")).lower()).partition(";")[0]
    if re.search(r"\[[hms]", code):
        return _length
    if re.search(r"[dy]|mmm", code):
        return partial(_date, epoch)
    if re.search(r"[hms]", code):
        return partial(_time, epoch)
    return partial(_padded, len(code)) if re.fullmatch(r"00+", code) else tidy


def _length(days: float) -> Value:
    return timedelta(milliseconds=round(days * _DAY_IN_MS)) if abs(days) < 1e6 else days


def _time(epoch: datetime, days: float) -> Value:
    """A time of day, a length of a day or more, or a date of which the format shows only the time."""
    if days > 20_000:
        return _date(epoch, days)
    length = _length(days)
    return (epoch + length).time() if isinstance(length, timedelta) and length.days == 0 else length


def _date(epoch: datetime, days: float) -> Value:
    if days < 1_000:
        return _time(epoch, days)
    latest = (datetime.max - epoch).days
    return epoch + timedelta(milliseconds=round(days * _DAY_IN_MS)) if days < latest + 0.999 else days


def _padded(width: int, number: float) -> Value:
    """The format 000 shows 7 as 007, and that is the name that the user sees."""
    whole = tidy(number)
    return f"{whole:0{width}}" if isinstance(whole, int) and len(str(whole)) < width else whole
