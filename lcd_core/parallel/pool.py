"""What every kind of pool offers, and the call that its workers make."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Any

from lcd_core.graph import Graph

Task = Callable[[Graph, Iterable[Any]], list[Any]]
Timed = tuple[list[Any], float]


@dataclass(frozen=True)
class Pool:
    """`submit(task, chunk)` gives a future of `run_timed`, and `collect` waits for it."""

    size: int
    submit: Callable[[Task, Sequence[Any]], Any]
    collect: Callable[[Any], Timed]


def run_timed(task: Task, graph: Graph, chunk: Iterable[Any]) -> Timed:
    started = perf_counter()
    return task(graph, chunk), perf_counter() - started
