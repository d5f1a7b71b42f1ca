"""Compiling without a hang.

numba compiles under one lock and keeps the interpreter busy, so a server that compiled would stall
every page. When a query needs a kernel that is not in numba's cache, a second process compiles
that method, and then all the others. The server only loads what it left in the cache.
"""

from __future__ import annotations

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from numba.core import event

from lcd_core.detection import detect
from lcd_core.io import load
from lcd_core.method import Family
from lcd_core.methods.registry import DEFAULT_METHOD, get_method, methods

Value = TypeVar("Value")


class _NotCompiledError(BaseException):
    """Leaves a run at its first missing kernel. No method's `except Exception` may stop it."""


class _Watcher(event.Listener):  # type: ignore[misc]
    """Calls the thread's own function, if it has one, whenever numba is about to compile."""

    local = threading.local()

    def on_start(self, _: Any) -> None:
        if react := getattr(self.local, "react", None):
            react()

    def on_end(self, _: Any) -> None:
        pass


class _Compiler:
    """Feeds the second process one method's name at a time, those that are awaited first."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: list[str] | None = None
        self.done: set[str] = set()

    def wait_for(self, method: str) -> None:
        with self._changed:
            if self._waiting is None:
                self._waiting = list(methods())
                threading.Thread(target=self._feed, daemon=True).start()
            if method in self._waiting:
                self._waiting.insert(0, self._waiting.pop(self._waiting.index(method)))
            self._changed.wait_for(lambda: method in self.done)

    def _feed(self) -> None:
        command = [sys.executable, "-m", __name__]
        pipe, paths = subprocess.PIPE, os.pathsep.join(sys.path)
        try:
            with (
                suppress(OSError),
                subprocess.Popen(
                    command,
                    stdin=pipe,
                    stdout=pipe,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": paths},
                    bufsize=0,
                ) as process,
            ):
                assert process.stdin and process.stdout
                while method := self._next():
                    process.stdin.write(f"{method}\n".encode())
                    process.stdout.readline()
                    self._finish(method)
        finally:  # Whatever is left gets compiled where it is needed.
            self._finish(*methods())

    def _next(self) -> str | None:
        with self._changed:
            return self._waiting.pop(0) if self._waiting else None

    def _finish(self, *names: str) -> None:
        with self._changed:
            self.done.update(names)
            self._changed.notify_all()


_compiler = _Compiler()
event.register("numba:compile", _Watcher())


def when_compiled(method: str, run: Callable[[], Value], on_wait: Callable[[], object]) -> Value:
    """`run()`, which uses this method. `on_wait` is called if that has to wait for the compiler."""

    def react() -> None:
        on_wait()
        if method not in _compiler.done:
            raise _NotCompiledError

    _Watcher.local.react = react
    try:
        return run()
    except _NotCompiledError:
        _compiler.wait_for(method)
        return run()
    finally:
        _Watcher.local.react = None


def preload() -> None:
    """Have the methods in front ready before anyone asks."""
    graph = load("karate")
    main = [name for name, method in methods().items() if method.family is Family.MAIN]
    for name in [DEFAULT_METHOD, *main]:
        when_compiled(name, partial(detect, graph, 1, name), lambda: None)


def _exercise(name: str) -> None:
    """Run a method on a small and a larger graph, and with each value of its choices."""
    options = get_method(name).options.values()
    settings = [{option.name: value} for option in options for value in option.choices[1:]]
    for graph in map(load, ("karate", "netscience")):
        hub = int((graph.indptr[1:] - graph.indptr[:-1]).argmax())
        for chosen in [{}, *settings] if graph.n_nodes < 100 else [{}]:
            detect(graph, graph.nodes[hub], name, **chosen).stages  # noqa: B018


def _serve() -> None:
    """Compile each method that is named on the input, and end as soon as that closes."""
    with ThreadPoolExecutor(1) as worker:
        for line in sys.stdin:
            # A fault is not told here: the server meets the same one, and reports it.
            worker.submit(_exercise, line.strip()).add_done_callback(lambda _: print(flush=True))
        os._exit(0)


if __name__ == "__main__":
    _serve()
