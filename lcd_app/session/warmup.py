"""Compiling without a hang.

numba compiles under one lock and keeps the interpreter busy, so a server that compiled would stall
every page. A thread that needs a kernel which is not in numba's cache waits while a second process
compiles it, and then loads it. After the first such kernel, a third compiles the rest ahead.
"""

from __future__ import annotations

import threading
import time
from contextlib import suppress
from typing import Any

from numba.core import event
from numba.core.dispatcher import Dispatcher

from lcd_app.session.compiler import compile_kernel
from lcd_core.detection import detect
from lcd_core.io import load
from lcd_core.method import Family
from lcd_core.methods.registry import DEFAULT_METHOD, methods

_SECONDS_FOR_THE_FIRST_PAGE = 1.5
_numba_compile = Dispatcher.compile
_thread = threading.local()


class _NotCachedError(BaseException):
    """Leaves numba just before it compiles, which frees its lock for the other threads."""


class _Watcher(event.Listener):  # type: ignore[misc]
    def on_start(self, _: Any) -> None:
        if getattr(_thread, "only_loads", False):
            raise _NotCachedError

    def on_end(self, _: Any) -> None:
        pass


def compile_elsewhere() -> None:
    """From now on, this process loads kernels and leaves the compiling to others."""
    if Dispatcher.compile is not _load_or_wait:
        event.register("numba:compile", _Watcher())
        Dispatcher.compile = _load_or_wait  # type: ignore[method-assign,assignment]


def preload() -> None:
    """Have the methods in front ready before anyone asks."""
    graph = load("karate")
    main = [name for name, method in methods().items() if method.family is Family.MAIN]
    detect(graph, 1)
    time.sleep(_SECONDS_FOR_THE_FIRST_PAGE)
    _thread.never_waits = True  # The user's own queries are to have the compiler first.
    for name in [*main, DEFAULT_METHOD]:
        with suppress(_NotCachedError):
            detect(graph, 1, name).run.scales()


def _load_or_wait(kernel: Any, signature: Any) -> Any:
    if getattr(_thread, "compiles", False):
        return _numba_compile(kernel, signature)
    _thread.only_loads = True
    try:
        return _numba_compile(kernel, signature)
    except _NotCachedError:
        if getattr(_thread, "never_waits", False):
            raise
    finally:
        _thread.only_loads = False
    compile_kernel(f"{kernel.py_func.__module__}:{kernel.py_func.__qualname__}", signature)
    _thread.compiles = True  # If the cache can't be written, there is no other way.
    try:
        return _numba_compile(kernel, signature)
    finally:
        _thread.compiles = False
