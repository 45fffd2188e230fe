"""The types of the options' values, for argparse."""

import math
from argparse import ArgumentTypeError
from collections.abc import Sequence


def positive(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise ArgumentTypeError(f"{text} is not a number above 0")
    return number


def whole(text: str, least: int = 0) -> int:
    if not (text.isascii() and text.isdigit() and least <= int(text) < 2**63):
        raise ArgumentTypeError(f"{text} is not a whole number from {least} up")
    return int(text)


def count(text: str) -> int:
    return whole(text, least=1)


def some_of(choices: Sequence[str], text: str) -> tuple[str, ...]:
    """The names in a list such as A,B, each once."""
    names = tuple(dict.fromkeys(name.strip() for name in text.split(",")))
    for name in names:
        if name not in choices:
            raise ArgumentTypeError(f"{name!r} is not one of {', '.join(choices)}")
    return names
