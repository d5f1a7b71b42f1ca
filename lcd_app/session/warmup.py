"""Compiling without a hang.

numba compiles under one lock and keeps the interpreter busy, so a server that compiled would stall
every page. A thread that needs a kernel which is not in numba's cache waits while a second process
compiles it, and then loads it. After the first such kernel, a third compiles the rest ahead.
"""

from __future__ import annotations

import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from numba.core import event
from numba.core.dispatcher import Dispatcher

from lcd_core.detection import detect
from lcd_core.io import load
from lcd_core.method import Family
from lcd_core.methods.registry import DEFAULT_METHOD, methods

_IDLE_SECONDS = 3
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


class Compiler:
    """Hands kernels to the second process, which lives for as long as more keep coming."""

    def __init__(self) -> None:
        self._requests: SimpleQueue[tuple[bytes, Future[None]]] = SimpleQueue()
        self.awaited: set[Future[None]] = set()
        self._ahead: subprocess.Popen[bytes] | None = None
        threading.Thread(target=self._feed, daemon=True).start()

    def compile(self, kernel: Any, signature: Any) -> None:
        """Return once the kernel is in the cache, or can't be put there."""
        name = f"{kernel.py_func.__module__}:{kernel.py_func.__qualname__}"
        done: Future[None] = Future()
        self.awaited.add(done)
        self._requests.put((pickle.dumps((name, signature)), done))
        done.result()
        self.awaited.discard(done)

    def _feed(self) -> None:
        process = None
        while True:
            try:
                request, done = self._requests.get(timeout=_IDLE_SECONDS if process else None)
            except Empty:
                assert process
                with suppress(OSError):
                    process.communicate()
                    self._ahead = self._ahead or _start("ahead")
                process = None
                continue
            with suppress(OSError):
                process = process if process and process.poll() is None else _start("asked")
                assert process.stdin and process.stdout
                process.stdin.write(request)
                process.stdin.flush()
                process.stdout.readline()
            done.set_result(None)


_compiler: Compiler | None = None


def compile_elsewhere() -> None:
    """From now on, this process loads kernels and leaves the compiling to others."""
    global _compiler
    if _compiler is None:
        _compiler = Compiler()
        event.register("numba:compile", _Watcher())
        Dispatcher.compile = _load_or_wait


def is_compiling() -> bool:
    return bool(_compiler and _compiler.awaited)


def preload() -> None:
    """Have the methods in front ready before anyone asks."""
    graph = load("karate")
    main = [name for name, method in methods().items() if method.family is Family.MAIN]
    for name in [DEFAULT_METHOD, *main]:
        detect(graph, 1, name).run.scales()


def _load_or_wait(kernel: Any, signature: Any) -> Any:
    if _compiler is None or getattr(_thread, "compiles", False):
        return _numba_compile(kernel, signature)
    _thread.only_loads = True
    try:
        return _numba_compile(kernel, signature)
    except _NotCachedError:
        pass
    finally:
        _thread.only_loads = False
    _compiler.compile(kernel, signature)
    _thread.compiles = True  # If the cache can't be written, there is no other way.
    try:
        return _numba_compile(kernel, signature)
    finally:
        _thread.compiles = False


def _start(job: str) -> subprocess.Popen[bytes]:
    # -P keeps the user's own files, such as a random.py, from being imported.
    root = str(Path(__file__).parents[2])
    launch = f"import sys; sys.path.insert(0, {root!r}); from lcd_app.session import compiling"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"{launch}; compiling.{job}()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )


def when_compiled(method: str, run: Any, on_wait: Any) -> Any:
    return run()
