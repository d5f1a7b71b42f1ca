"""What every kind of pool offers, and the call that its workers make."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Any

from lcd_core.graph import Graph
from lcd_core.stopping import check_stopped

Task = Callable[[Graph, Iterable[Any]], list[Any]]
Timed = tuple[list[Any], float]
SECONDS_BETWEEN_CHECKS = 0.1
"""How often one who waits for a chunk asks whether to stop."""


@dataclass(frozen=True)
class Pool:
    """`submit(task, chunk)` gives a future of `run_timed`, and `collect` waits for it."""

    size: int
    submit: Callable[[Task, Sequence[Any]], Any]
    collect: Callable[[Any], Timed]


def run_timed(task: Task, graph: Graph, chunk: Iterable[Any]) -> Timed:
    started = perf_counter()
    return task(graph, _until_stopped(chunk)), perf_counter() - started


def _until_stopped(chunk: Iterable[Any]) -> Iterator[Any]:
    for item in chunk:
        check_stopped()
        yield item
