"""`detect_many`: one method for many queries, at the least cost for each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property, partial
from itertools import pairwise
from time import perf_counter
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.detection import Call, as_graph, detect_at, prepare
from lcd_core.errors import NodeError
from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames, Name
from lcd_core.method import PackedRuns
from lcd_core.methods.registry import DEFAULT_METHOD
from lcd_core.options import Option
from lcd_core.result import Result

_THREADS = Option("int", 1, "", low=1, high=1024, name="threads")


class Batch(Sequence[Result]):
    """A `Result` for each query, in their order. `communities` has all their answers at once."""

    def __init__(self, count: int, result: Callable[[int], Result]) -> None:
        self._count, self._result = count, result

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, position: Any) -> Any:
        chosen = range(self._count)[position]
        return [*map(self._result, chosen)] if isinstance(chosen, range) else self._result(chosen)

    def __repr__(self) -> str:
        return f"<Batch of results: {self._count:,}>"

    @cached_property
    def communities(self) -> list[list[frozenset[Any]]]:
        """For each query, its communities as sets of names."""
        return [result.communities for result in self]


class _PackedBatch(Batch):
    """Makes a `Result` only when asked for one, since that takes longer than a small growth."""

    def __init__(self, graph: Graph, runs: PackedRuns, result: Callable[[int], Result]) -> None:
        super().__init__(len(runs.ends), result)
        self._graph, self._runs = graph, runs

    @cached_property
    def communities(self) -> list[list[frozenset[Any]]]:
        names = self._graph.nodes.take(self._runs.members)
        spans = pairwise([0, *self._runs.ends.tolist()])
        return [[frozenset(names[start:end])] if start < end else [] for start, end in spans]


def detect_many(
    graph: Any,
    queries: Iterable[Name],
    method: str = DEFAULT_METHOD,
    *,
    weights: bool = False,
    threads: int | None = None,
    **options: Any,
) -> Batch:
    """`detect` for each of these nodes as a query of its own.

    The quickest methods run the whole batch in compiled code. Their results then each have the
    mean time as `seconds`. The others run on `threads` threads, by default on one.

    >>> import lcd_core as lcd
    >>> batch = lcd.detect_many(lcd.load("karate"), [9, 17], method="m")
    >>> [len(found[0]) for found in batch.communities]
    [19, 5]
    >>> batch[1]
    <Result of m for '17': community sizes [5]>
    """
    graph = as_graph(graph)
    if isinstance(queries, str | bytes) or not isinstance(queries, Iterable):
        raise NodeError(f"detect_many needs a list of nodes, not {queries!r}. For one, use detect.")
    options = {**options, "weights": weights}
    call = prepare(graph, method, options)
    nodes = _positions(graph, list(queries))
    started = perf_counter()
    run_each = call.method.run_each
    runs = run_each(call.graph, nodes, call.options) if run_each else None
    if runs is None:
        results = _one_by_one(graph, nodes, method, options, threads)
        return Batch(len(results), results.__getitem__)
    seconds = (perf_counter() - started) / max(1, len(nodes))
    return _PackedBatch(graph, runs, partial(_unpacked, graph, call, nodes, runs, seconds))


def _one_by_one(
    graph: Graph, nodes: Nodes, method: str, options: dict[str, Any], threads: int | None
) -> list[Result]:
    one = partial(detect_at, graph, method=method, options=options)
    if threads is None or _THREADS.parse(threads) == 1:
        return [*map(one, nodes[:, None])]
    with ThreadPoolExecutor(int(threads)) as pool:
        return [*pool.map(one, nodes[:, None])]


def _unpacked(
    graph: Graph, call: Call, nodes: Nodes, runs: PackedRuns, seconds: float, at: int
) -> Result:
    return call.result(graph, nodes[at : at + 1], runs.unpack(at), seconds)


def _positions(graph: Graph, names: list[Any]) -> Nodes:
    if isinstance(graph.nodes, IntegerNames):  # One search for all, if it proves right.
        with suppress(ValueError, TypeError, OverflowError, IndexError):
            guess = as_nodes(
                graph.nodes.values.searchsorted(np.fromiter(map(int, names), np.int64))
            )
            if graph.nodes.take(guess) == list(map(str, names)):
                return guess
    return as_nodes(map(graph.index, names))
