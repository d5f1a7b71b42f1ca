"""Long work beside the page, with progress, that can be stopped. No Streamlit."""

from __future__ import annotations

import logging
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field

from lcd_app.session.compiler import is_compiling
from lcd_core.errors import LcdError
from lcd_core.stopping import Stop, Stopped

_COMPILING = "Compiling for this machine. This happens only once."
_log = logging.getLogger(__name__)


@dataclass
class Status:
    """What the work tells the page. A stopped job ends at its next `report`, or in a kernel."""

    share: float = 0.0
    problem: str = ""
    stop: Stop = field(default_factory=Stop)
    _doing: str = ""

    @property
    def stopped(self) -> bool:
        return self.stop.requested

    @property
    def doing(self) -> str:
        return _COMPILING if is_compiling() else self._doing

    def report(self, doing: str, done: int = 0, total: int = 1) -> None:
        self._doing, self.share = doing, min(1.0, done / max(total, 1))
        if self.stopped:
            raise Stopped


class Job:
    """Runs `work(status)` on a thread. It also stops once nothing refers to the job any more."""

    def __init__(self, work: Callable[[Status], object]) -> None:
        self.status = Status()
        self._thread = threading.Thread(target=_attempt, args=(work, self.status), daemon=True)
        self.stop = weakref.finalize(self, self.status.stop.request)
        self._thread.start()

    def is_running(self, patience: float = 0) -> bool:
        """Whether the work still goes on after waiting up to `patience` seconds for it."""
        self._thread.join(patience)
        return self._thread.is_alive()


def _attempt(work: Callable[[Status], object], status: Status) -> None:
    try:
        with status.stop:
            work(status)
    except Stopped:
        pass
    except LcdError as error:
        status.problem = str(error)
    except Exception as error:
        _log.exception("A job failed")
        status.problem = f"The run failed: {type(error).__name__}: {error}"
