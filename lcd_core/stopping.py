"""Stopping work that runs in another thread, kernels included.

Work stops at its next check, and every return from a kernel is one. A kernel that can run long
also asks `stopped()` in its outer loop and leaves early. What it returns then is never used,
because the check after it raises.

>>> from contextlib import suppress
>>> stop = Stop()
>>> with suppress(Stopped), stop:
...     stop.request()  # From any thread.
...     check_stopped()
...     print("never reached")
"""

from __future__ import annotations

import ctypes
import threading
from dataclasses import dataclass, field


class Stopped(BaseException):
    """Ends work that was asked to stop. As with Ctrl+C, `except Exception` lets it pass."""


def _python_function(name: str, result: type, *arguments: type) -> ctypes._NamedFuncPointer:
    function = ctypes.pythonapi[name]
    function.restype, function.argtypes = result, arguments
    return function


# A kernel runs without the interpreter, so it finds its thread's flag in C's thread-local storage.
FLAG_KEY: int = _python_function("PyThread_tss_alloc", ctypes.c_void_p)()
_python_function("PyThread_tss_create", ctypes.c_int, ctypes.c_void_p)(FLAG_KEY)
_set_flag = _python_function("PyThread_tss_set", ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)

stopping_threads: dict[int, type[BaseException]] = {}
"""The threads that must stop, and what each is to raise. Nearly always it is empty."""
ANY_STOPPING = ctypes.c_int(0)
"""Whether there are such threads, for kernels to read."""


@dataclass
class _Thread:
    stops: list[Stop] = field(default_factory=list)
    flag: ctypes.c_int = field(default_factory=ctypes.c_int)


_threads: dict[int, _Thread] = {}
_lock = threading.RLock()  # A signal's handler may request a stop while its thread holds this.


class Stop:
    """`with stop:` runs work that `stop.request()` ends with `Stopped`.

    Several threads may work under one stop, and one thread under several. A request can't be
    taken back: use a new stop for new work.
    """

    def __init__(self) -> None:
        self._error: type[BaseException] | None = None

    @property
    def requested(self) -> bool:
        return self._error is not None

    def request(self, error: type[BaseException] = Stopped) -> None:
        """Returns at once. Work that starts under this stop later on raises as it enters."""
        with _lock:
            self._error = self._error or error
            _publish()

    def __enter__(self) -> Stop:
        with _lock:
            if self._error:
                raise self._error
            thread = _threads.setdefault(threading.get_ident(), _Thread())
            thread.stops.append(self)
            _set_flag(FLAG_KEY, ctypes.addressof(thread.flag))
        return self

    def __exit__(self, *_: object) -> None:
        with _lock:
            ident = threading.get_ident()
            _threads[ident].stops.remove(self)
            if not _threads[ident].stops:
                _set_flag(FLAG_KEY, None)
                del _threads[ident]
            stopping_threads.pop(ident, None)
            _publish()


def check_stopped() -> None:
    """Raise if this thread's work was asked to stop. For long loops that call no kernel."""
    if stopping_threads and (error := stopping_threads.get(threading.get_ident())):
        raise error


def _publish() -> None:
    for ident, thread in list(_threads.items()):
        error = next((stop._error for stop in thread.stops if stop._error), None)
        if error:  # First, so that no kernel leaves early without the check after it raising.
            stopping_threads[ident] = error
        thread.flag.value = error is not None
    ANY_STOPPING.value = bool(stopping_threads)
