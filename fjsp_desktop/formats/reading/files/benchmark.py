"""The .fjs text of the public benchmark instances.

Its first line counts the jobs and machines. Each job then gives its number of steps, and each step its
number of machines followed by that many pairs of a machine and a time.
"""

import re
from collections.abc import Iterator

from fjsp_desktop.document.sheets import MAX_MACHINES, MAX_OPERATIONS
from fjsp_desktop.document.timebase import tidy
from fjsp_desktop.document.values import Value
from fjsp_desktop.formats.reading.grid import Book, FileError, Grid

_COMMENT = re.compile(r"(#|//).*")
_FIRST_LINE = re.compile(r"\s*[0-9]{1,9}[ \t]+[0-9]{1,9}([ \t]+[0-9]+([.,][0-9]*)?)?[ \t]*(\n|$)")


def looks_like(text: str) -> bool:
    return _FIRST_LINE.match(_COMMENT.sub("", text[:10_000])) is not None


def open_book(text: str) -> Book:
    numbered = ((number, _COMMENT.sub("", line).split()) for number, line in enumerate(text.splitlines(), 1))
    (_, counts), *lines = ((number, words) for number, words in numbered if words)
    jobs, machines = int(counts[0]), int(counts[1])
    if machines > MAX_MACHINES:
        raise FileError(f"It has {machines:,} machines, and the limit is {MAX_MACHINES}.")
    steps = list(_steps(_Numbers(lines, one_line_each=len(lines) == jobs), jobs))
    used = {machine for _, _, times in steps for machine in times}
    first = 0 if 0 in used else 1
    if max(used, default=0) >= machines + first:
        counted = f"from {min(used)} to {max(used)}"
        raise FileError(
            f"Its first line gives {machines} machines, but they are numbered {counted}. Correct one."
        )
    rows: list[list[Value]] = [["Job", "Step", *(f"M{number + 1}" for number in range(machines))]]
    rows += [[f"J{job}", step, *map(times.get, range(first, first + machines))] for job, step, times in steps]
    return Book({"Processing": lambda _: Grid("Processing", rows)})


class _Numbers:
    """The words after the first line. A job may run over several lines, unless there is one for each."""

    def __init__(self, lines: list[tuple[int, list[str]]], one_line_each: bool) -> None:
        self._words = [(number, word) for number, words in reversed(lines) for word in reversed(words)]
        self._one_line_each = one_line_each
        self.line = 1

    def count(self, what: str, starts_job: bool = False, least: int = 1) -> int:
        value = self.amount(what, starts_job)
        if not isinstance(value, int) or value < least:
            raise FileError(f"Line {self.line}: {what} is {value}. Write a whole number of {least} or more.")
        return value

    def amount(self, what: str, starts_job: bool = False) -> float:
        if not self._words or (self._one_line_each and not starts_job and self._words[-1][0] != self.line):
            raise FileError(f"Line {self.line} ends before {what}. Check its counts, or copy the file again.")
        if starts_job and self._one_line_each and self._words[-1][0] == self.line:
            self.check_finished()
        self.line, word = self._words.pop()
        if not re.fullmatch(r"[0-9]{1,12}([.,][0-9]+)?", word):
            raise FileError(f"Line {self.line}: {what} is “{word[:40]}”. Write a number of 0 or more.")
        return tidy(float(word.replace(",", ".")))

    def check_finished(self) -> None:
        if self._words:
            raise FileError(f"Line {self._words[-1][0]} has more numbers than the counts allow. Check them.")


def _steps(numbers: _Numbers, jobs: int) -> Iterator[tuple[int, int, dict[int, float]]]:
    total = 0
    for job in range(1, jobs + 1):
        count = numbers.count(f"the number of steps of J{job}", starts_job=True)
        if (total := total + count) > MAX_OPERATIONS:
            raise FileError(
                f"Line {numbers.line}: the file is past the limit of {MAX_OPERATIONS:,} operations."
            )
        for step in range(1, count + 1):
            name, times = f"J{job} step {step}", {}
            for _ in range(numbers.count(f"the number of machines of {name}")):
                machine = numbers.count(f"a machine of {name}", least=0)
                if machine in times:
                    raise FileError(f"Line {numbers.line}: {name} lists machine {machine} twice. Keep one.")
                times[machine] = numbers.amount(f"a time of {name}")
            yield job, step, times
    numbers.check_finished()
