"""The processes that fill numba's cache for the server. Each ends as soon as its input closes.

A fault is not told here: the server meets the same one, and reports it.
"""

from __future__ import annotations

import os
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any

import lcd_core as lcd


def asked() -> None:
    """Compile each kernel that the server names, and answer with a line."""
    worker = ThreadPoolExecutor(1)
    with suppress(EOFError):
        while True:
            compiled = worker.submit(_compile, *pickle.load(sys.stdin.buffer))
            compiled.add_done_callback(lambda _: print(flush=True))
    os._exit(0)


def ahead() -> None:
    """Run what the pages run, with whatever time the machine has to spare."""
    if hasattr(os, "nice"):
        os.nice(15)
    threading.Thread(target=_run_everything, daemon=True).start()
    sys.stdin.buffer.read()
    os._exit(0)


def _compile(name: str | None, signature: Any) -> None:
    """Without a name, whatever the first screen needs."""
    if name is None:
        _ = lcd.detect("karate", 1).stages
    else:
        resolve_name(name).compile(signature)


def _run_everything() -> None:
    try:
        graph = lcd.load("lesmis")
        for weights in (False, True):
            for name in lcd.methods():
                result = lcd.detect(graph, "Marius", name, weights=weights)
                _ = result.stages, result.scales
            _ = lcd.cover(graph, weights=weights).scores
        lcd.evaluate(lcd.generate_lfr(1_000), methods=["m"], queries=2)
    finally:
        os._exit(0)
