"""Work that is done off the window's thread."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QThread

Value = TypeVar("Value")


def reraise(error: Exception) -> None:
    raise error


class Task(QThread, Generic[Value]):
    """Does `work` on a thread, then calls `done` or `failed` with the outcome on the window's thread."""

    def __init__(
        self,
        owner: QObject,
        work: Callable[[], Value],
        done: Callable[[Value], object],
        failed: Callable[[Exception], object] = reraise,
    ) -> None:
        super().__init__(owner)
        self.delivered = False
        self._work = work
        self._done = done
        self._failed = failed
        self._outcome: Callable[[], object] | None = None
        self.finished.connect(self.finish)

    def run(self) -> None:
        try:
            value = self._work()
        except Exception as error:
            caught = error
            self._outcome = lambda: self._failed(caught)
        else:
            self._outcome = lambda: self._done(value)

    def finish(self) -> None:
        """Wait for the work to end, and deliver its outcome if that has not been done yet."""
        self.wait()
        self.delivered = True
        outcome, self._outcome = self._outcome, None
        if outcome:
            self.deleteLater()
            outcome()


def finish_all(owner: QObject) -> None:
    """That includes any task that the outcome of another one starts."""
    while tasks := [task for task in owner.findChildren(Task) if not task.delivered]:
        for task in tasks:
            task.finish()
