"""The checks of a binary graph that read all of it. Kernels trust the arrays that pass them.

They find damage without a checksum too, which the large arrays of version 1 lack.
"""

from __future__ import annotations

import secrets
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Nodes
from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames
from lcd_core.stopping import check_stopped

_ENTRIES_AT_ONCE = 2**15
"""Few enough to stay in the processor's cache through all the passes."""
Words = NDArray[np.uint64]


class DamageError(ValueError):
    """Its text ends the sentence "The file is damaged: ..."."""


def require(condition: Any, fault: str = "its parts don't fit together") -> None:
    if not condition:
        raise DamageError(fault)


def check_graph(graph: Graph) -> None:
    for values in (graph.weights, graph.arcs):
        if values is not None and len(values):
            require(np.isfinite(values.max()) and values.min() >= 0, "a weight is out of range")
    require(graph.weights is None or graph.weights.all(), "a weight is out of range")
    _check_edges(graph)
    for _ in _ordered_pairs(graph.true_sets.indptr, graph.true_sets.members, graph.n_nodes):
        pass
    if isinstance(graph.nodes, IntegerNames):
        names = graph.nodes.values
        require(np.all(names[1:] > names[:-1]), "the names are out of order")
    else:
        graph.nodes.as_text().validate(full=True)
    for column in (graph.labels, *graph.attributes.values()):
        if column is not None:
            column.validate(full=True)


def _check_edges(graph: Graph) -> None:
    """Each edge is listed at both its ends, with one weight.

    If so, the hashes of all pairs (u, v) add up to those of all pairs (v, u). The hash is drawn
    anew each time, so no file can be made to fit it.
    """
    factor, difference = np.uint64(secrets.randbits(64) | 1), 0
    for entries, pairs in _ordered_pairs(graph.indptr, graph.indices, graph.n_nodes):
        turned = pairs << np.uint64(32) | pairs >> np.uint64(32)
        require(np.all(pairs != turned), "a node is its own neighbour")
        weights = None if graph.weights is None else graph.weights[entries].view(np.uint64)
        difference += _hash_sum(pairs, weights, factor) - _hash_sum(turned, weights, factor)
    require(difference % 2**64 == 0, "the two ends of an edge disagree")


def _ordered_pairs(indptr: Counts, values: Nodes, n_nodes: int) -> Iterator[tuple[slice, Words]]:
    """Runs of entries, each as its row and its value in one word, checked to rise strictly."""
    last = -1
    for start in range(0, len(values), _ENTRIES_AT_ONCE):
        check_stopped()
        end = min(start + _ENTRIES_AT_ONCE, len(values))
        nodes = values[start:end].view(np.uint32)
        require(nodes.max() < n_nodes, "it names a node that it does not have")
        first, final = indptr.searchsorted([start, end - 1], "right") - 1
        lengths = np.diff(indptr[first : final + 2].clip(start, end))
        pairs = (np.arange(first, final + 1, dtype=np.uint64) << np.uint64(32)).repeat(lengths)
        pairs |= nodes
        in_order = int(pairs[0]) > last and np.all(pairs[1:] > pairs[:-1])
        require(in_order, "a list of nodes is out of order")
        last = int(pairs[-1])
        yield slice(start, end), pairs


def _hash_sum(pairs: Words, weights: Words | None, factor: np.uint64) -> int:
    words = _mixed(pairs, factor)
    if weights is not None:
        words = _mixed(words ^ weights, factor)
    return int(_mixed(words, factor).sum())


def _mixed(words: Words, factor: np.uint64) -> Words:
    words = words * factor
    words ^= words >> np.uint64(31)
    return words
