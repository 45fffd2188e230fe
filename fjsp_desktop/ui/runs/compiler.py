"""Gets the solver's compiled code ready in the background."""

import os
import threading
from concurrent.futures import Future, wait
from contextlib import suppress

from PySide6.QtCore import QObject, Signal

import solver


class Compiler(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs: dict[str, Future[None]] = {}

    @property
    def busy(self) -> bool:
        return not all(job.done() for job in self._jobs.values())

    def start(self, algorithm: str) -> None:
        job = self._jobs.get(algorithm)
        if job is None or (job.done() and job.exception()):
            job = self._jobs[algorithm] = Future()
            # Compiling cannot be interrupted, so it is left to a thread that does not hold up closing.
            threading.Thread(target=self._compile, args=(algorithm, job), daemon=True).start()
            self.changed.emit()

    def wait_for(self, algorithm: str, cancel: threading.Event) -> bool:
        """Block until an algorithm that was started is ready. False if that was cancelled first."""
        job = self._jobs[algorithm]
        while not wait([job], timeout=0.05).done:
            if cancel.is_set():
                return False
        job.result()
        return True

    def leave_if_busy(self, status: int) -> None:
        """End the process at once: an orderly exit would take LLVM away from under the compiling thread."""
        if self.busy:
            os._exit(status)

    def _compile(self, algorithm: str, job: Future[None]) -> None:
        try:
            solver.warm_up(algorithm)
        except Exception as error:
            job.set_exception(error)
        else:
            job.set_result(None)
        with suppress(RuntimeError):  # The window may be gone by now.
            self.changed.emit()
