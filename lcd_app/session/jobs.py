"""Long work beside the page, with progress, that can be stopped. No Streamlit."""

from __future__ import annotations

import logging
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass

from lcd_core.errors import LcdError

_log = logging.getLogger(__name__)


class _StoppedError(BaseException):
    """Leaves the work at its next report. No `except Exception` may swallow it."""


@dataclass
class Status:
    """What the work tells the page. Its `report` is where a stopped job ends."""

    doing: str = ""
    share: float = 0.0
    problem: str = ""
    stopped: bool = False

    def report(self, doing: str, done: int = 0, total: int = 1) -> None:
        self.doing, self.share = doing, min(1.0, done / max(total, 1))
        if self.stopped:
            raise _StoppedError


class Job:
    """Runs `work(status)` on a thread. It also stops once nothing refers to the job any more."""

    def __init__(self, work: Callable[[Status], object]) -> None:
        self.status = Status()
        self._thread = threading.Thread(target=_attempt, args=(work, self.status), daemon=True)
        self.stop = weakref.finalize(self, setattr, self.status, "stopped", True)
        self._thread.start()

    def is_running(self, patience: float = 0) -> bool:
        """Whether the work still goes on after waiting up to `patience` seconds for it."""
        self._thread.join(patience)
        return self._thread.is_alive()


def _attempt(work: Callable[[Status], object], status: Status) -> None:
    try:
        work(status)
    except _StoppedError:
        pass
    except LcdError as error:
        status.problem = str(error)
    except Exception as error:
        _log.exception("A job failed")
        status.problem = f"The run failed: {type(error).__name__}: {error}"
