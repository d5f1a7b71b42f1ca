"""Ctrl+C and `kill` end a command at once, whatever it is doing.

Python runs a signal's handler only between its own instructions, never inside a kernel or a long
sort. So a thread listens too. It stops the kernels, and if the command has still not wound down
after a second, it ends the process.
"""

from __future__ import annotations

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from traceback import walk_stack
from types import FrameType
from typing import NoReturn

from lcd_core.files import remove_partial_files
from lcd_core.stopping import Stop

_SECONDS_TO_WIND_DOWN = 1.0
_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


class Interrupted(KeyboardInterrupt):
    """`status` is the exit status that a shell gives for the signal."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


@contextmanager
def ending_on_signals() -> Iterator[None]:
    """Within, a signal is a `KeyboardInterrupt`. It leaves this block as `Interrupted`."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    listener = _Listener()
    try:
        with listener.listening():
            yield
    finally:  # Libraries turn an interrupt into errors of their own, or swallow it.
        if listener.received:
            raise Interrupted(listener.received) from None


def end_now(status: int) -> NoReturn:
    """Without waiting for other threads, which may be compiling."""
    remove_partial_files()
    os._exit(status)


class _Listener:
    def __init__(self) -> None:
        self.received = 0
        self._stop, self._finished = Stop(), threading.Event()
        # A signal that we were started to ignore, as under nohup, stays ignored.
        self._signals = [n for n in _SIGNALS if signal.getsignal(n) not in (signal.SIG_IGN, None)]

    @contextmanager
    def listening(self) -> Iterator[None]:
        heard, told = socket.socketpair()
        told.setblocking(False)
        threading.Thread(target=self._watch, args=(heard,), daemon=True).start()
        with told, self._stop, ExitStack() as undo:
            undo.callback(self._finished.set)
            undo.callback(signal.set_wakeup_fd, signal.set_wakeup_fd(told.fileno()))
            for number in self._signals:
                undo.callback(signal.signal, number, signal.signal(number, self._handle))
            yield

    def _note(self, number: int) -> None:
        self.received = self.received or number
        self._stop.request(KeyboardInterrupt)

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self._note(number)
        # numba would print a traceback and go on. The stop raises when it returns.
        modules = (str(caller.f_globals.get("__name__")) for caller, _ in walk_stack(frame))
        if not any(module.startswith(("numba.", "llvmlite.")) for module in modules):
            raise KeyboardInterrupt

    def _watch(self, heard: socket.socket) -> None:
        with heard, suppress(OSError):
            while numbers := heard.recv(1):
                if numbers[0] in self._signals:
                    self._note(numbers[0])
                    if not self._finished.wait(_SECONDS_TO_WIND_DOWN):
                        end_now(128 + self.received)
