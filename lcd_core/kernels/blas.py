"""Keeps NumPy's linear algebra on one thread for the length of a call.

BLAS threads spin while they wait for each other. With another query or program on a core, that
makes a small decomposition many times as slow as one thread would.
"""

from __future__ import annotations

import threading
from contextlib import ExitStack
from functools import cache
from typing import Any


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


class _OneThread:
    """Callers take turns: the limit may be the whole process's, and only its setter can lift it."""

    def __init__(self) -> None:
        self._turn = threading.RLock()
        self._held: list[ExitStack] = []

    def __enter__(self) -> None:
        with ExitStack() as stack:
            stack.enter_context(self._turn)
            stack.enter_context(_controller().limit(limits=1, user_api="blas"))
            self._held.append(stack.pop_all())

    def __exit__(self, *_: object) -> None:
        self._held.pop().close()


one_blas_thread = _OneThread()
