"""Run one task over many items, on this machine or on a Dask cluster, with the results in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.options import Option
from lcd_core.parallel.local import cores, local_pool
from lcd_core.parallel.pool import Timed, run_timed
from lcd_core.stopping import check_stopped

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], object]
"""Called with the number of items done and the number of all."""

THREADS = Option("int", None, "", low=1, high=1024, choices=(None,), name="threads")
_CHUNKS_A_WORKER = 8
_SECONDS_A_CHUNK = 0.1
"""Long enough to be worth handing out, and short enough for a progress bar and a stop."""
_LEAST_SECONDS_A_CHUNK = 0.005
"""A task has a fixed cost for each chunk, which would be most of a shorter one."""


class _Chunks:
    """Cuts items into chunks, at the length that the latest finished one suggests."""

    def __init__(self, items: Sequence[Any], workers: int) -> None:
        self._items, self._workers = items, workers
        self._start, self._length, self._least = 0, 1, 1

    def __iter__(self) -> Iterator[Sequence[Any]]:
        while left := len(self._items) - self._start:
            # Ever shorter at the end, so that the workers finish together.
            length = min(left, max(self._least, min(self._length, left // (2 * self._workers))))
            self._start += length
            yield self._items[self._start - length : self._start]

    def outcomes(self, finished: Timed) -> list[Any]:
        outcomes, seconds = finished
        a_second = len(outcomes) / max(seconds, 1e-6)
        self._length = min(int(a_second * _SECONDS_A_CHUNK), 2 * max(self._length, 1))
        # The next items may be slower, so a few quick ones don't justify a long chunk.
        self._least = max(1, min(int(a_second * _LEAST_SECONDS_A_CHUNK), 4 * len(outcomes)))
        return outcomes


def map_in_order(
    task: Callable[[Graph, Iterable[Item]], list[Outcome]],
    graph: Graph,
    items: Sequence[Item],
    *,
    threads: int | None = None,
    client: Any = None,
) -> Generator[Outcome, None, None]:
    """An outcome for each item, from `task(graph, some items)`. Closing it cancels the rest.

    `threads` defaults to one for each core; in a long run, processes may take their places.
    `client` is a Dask `Client` or a scheduler's address. The task must have no effect but its
    outcomes, since it may run elsewhere, and on an item twice. The caller's `Stop` ends it.
    """
    threads = THREADS.parse(threads) or cores()
    if not len(items):
        return
    if client is None and threads == 1:
        chunks = _Chunks(items, 1)
        for chunk in chunks:
            yield from chunks.outcomes(run_timed(task, graph, chunk))
        return
    opened = (
        local_pool(graph, threads, len(items)) if client is None else _cluster_pool(graph, client)
    )
    with opened as pool:
        chunks = _Chunks(items, pool.size)
        futures = (pool.submit(task, chunk) for chunk in chunks)
        waiting = deque(islice(futures, pool.size * _CHUNKS_A_WORKER))
        try:
            while waiting:
                check_stopped()
                outcomes = chunks.outcomes(pool.collect(waiting[0]))
                waiting.popleft()
                waiting.extend(islice(futures, 1))
                yield from outcomes
        finally:
            for future in waiting:
                future.cancel()


def _cluster_pool(graph: Graph, client: Any) -> Any:
    try:
        from lcd_core.parallel.cluster import cluster_pool
    except ImportError as error:
        raise LcdError(
            "Running on a cluster needs Dask. In this project's folder, run "
            'pip install ".[dask]", here and on the workers.'
        ) from error
    return cluster_pool(graph, client)
