"""From names and pairs of positions to a `Graph`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Nodes
from lcd_core.graph.graph import Graph
from lcd_core.graph.names import Name, ObjectNames, natural_key


class Adjacency(NamedTuple):
    """A simple graph's CSR arrays, and how many of the given pairs went to make it simple."""

    indptr: Counts
    indices: Nodes
    loops: int
    repeats: int
    folded: int


def build_graph(names: Sequence[Name], sources: NDArray[Any], targets: NDArray[Any]) -> Graph:
    """Put distinct `names` in natural order, fold directions, merge repeats and drop loops."""
    ordered, rank = sort_objects(names)
    adjacency = link(len(ordered), rank[sources], rank[targets])
    return Graph(adjacency.indptr, adjacency.indices, ordered)


def sort_objects(names: Sequence[Name]) -> tuple[ObjectNames, Nodes]:
    """Distinct names in natural order, and where each of them went."""
    order = sorted(range(len(names)), key=lambda position: natural_key(names[position]))
    return ObjectNames([names[position] for position in order]), inverse(np.array(order, int))


def inverse(order: NDArray[Any]) -> Nodes:
    """The permutation that undoes `order`."""
    rank = np.empty(len(order), dtype=np.int32)
    rank[order] = np.arange(len(order), dtype=np.int32)
    return rank


def link(n_nodes: int, sources: NDArray[Any], targets: NDArray[Any]) -> Adjacency:
    """The simple undirected graph on these pairs of positions.

    A pair is one int64, so sorting in place does all the work and nothing has to be compiled.
    """
    # From the top: the smaller end, the larger end, and one bit for the direction.
    pairs = np.minimum(sources, targets).astype(np.int64)
    pairs <<= 31
    pairs |= np.maximum(sources, targets)
    pairs <<= 1
    pairs |= sources > targets
    loops = int(np.count_nonzero(sources == targets))
    if loops:
        pairs = pairs[sources != targets]
    pairs.sort()
    pairs = _distinct(pairs)
    n_arcs = len(pairs)
    pairs >>= 1
    pairs = _distinct(pairs)
    n_edges = len(pairs)

    arcs = np.empty(2 * n_edges, dtype=np.int64)
    arcs[:n_edges] = pairs
    np.bitwise_and(pairs, 2**31 - 1, out=arcs[n_edges:])
    arcs[n_edges:] <<= 31
    pairs >>= 31
    arcs[n_edges:] |= pairs
    del pairs
    arcs.sort()
    indptr = arcs.searchsorted(np.arange(0, (n_nodes + 1) << 31, 1 << 31, dtype=np.int64))
    arcs &= 2**31 - 1
    repeats = len(sources) - loops - n_arcs
    return Adjacency(indptr, arcs.astype(np.int32), loops, repeats, n_arcs - n_edges)


def _distinct(ordered: NDArray[Any]) -> NDArray[Any]:
    """The distinct values of a sorted array."""
    is_new = np.ones(len(ordered), dtype=bool)
    np.not_equal(ordered[1:], ordered[:-1], out=is_new[1:])
    return ordered if is_new.all() else ordered[is_new]
