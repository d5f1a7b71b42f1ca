"""`detect_many`: one method for many queries, at the least cost for each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from time import perf_counter
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.detection import check_graph, detect_at
from lcd_core.errors import NodeError
from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames, Name
from lcd_core.method import PackedRuns
from lcd_core.methods.registry import DEFAULT_METHOD, get_method
from lcd_core.options import parse_options
from lcd_core.result import Result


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
    graph: Graph, queries: Iterable[Name], method: str = DEFAULT_METHOD, **options: Any
) -> Batch:
    """`detect` for each of these nodes as a query of its own.

    The quickest methods run the whole batch in compiled code. Their results then each have the
    mean time as `seconds`.

    >>> import lcd_core as lcd
    >>> batch = lcd.detect_many(lcd.load("karate"), [9, 17], method="m")
    >>> [len(found[0]) for found in batch.communities]
    [19, 5]
    >>> batch[1]
    <Result of m for '17': community sizes [5]>
    """
    check_graph(graph, "detect_many")
    if isinstance(queries, str | bytes) or not isinstance(queries, Iterable):
        raise NodeError(f"detect_many needs a list of nodes, not {queries!r}. For one, use detect.")
    chosen = get_method(method)
    checked: Any = parse_options(chosen.options_type, options, chosen.name)
    nodes = _positions(graph, list(queries))
    started = perf_counter()
    runs = chosen.run_each(graph, nodes, checked) if chosen.run_each else None
    if runs is None:
        results = [detect_at(graph, query, method, options) for query in nodes[:, None]]
        return Batch(len(results), results.__getitem__)
    seconds = (perf_counter() - started) / max(1, len(nodes))

    def result(at: int) -> Result:
        query = nodes[at : at + 1]
        return Result(graph, chosen.name, dict(vars(checked)), query, runs.unpack(at), seconds)

    return _PackedBatch(graph, runs, result)


def _positions(graph: Graph, names: list[Any]) -> Nodes:
    if isinstance(graph.nodes, IntegerNames):  # One search for all, if it proves right.
        with suppress(ValueError, TypeError, OverflowError, IndexError):
            guess = as_nodes(
                graph.nodes.values.searchsorted(np.fromiter(map(int, names), np.int64))
            )
            if graph.nodes.take(guess) == list(map(str, names)):
                return guess
    return as_nodes(map(graph.index, names))
