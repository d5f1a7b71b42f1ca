"""How alike each node's neighbourhood is to its neighbours', worked out on several threads."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from itertools import pairwise

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.parallel.workers import map_in_order
from lcd_core.seeding.kernels.centralities import add_similarities, count_shared

_ENTRIES_A_BLOCK = 2**16


def similarities(graph: Graph, threads: int | None = 1) -> Floats:
    """A row for each node: the sums, over its neighbours, of the neighbours that they share, of
    cosine and Jaccard on closed neighbourhoods, and of Pearson's correlation on open ones.

    Threads only count. The adding is done in order, so the last digits never depend on them.
    """
    firsts = graph.indptr.searchsorted(np.arange(0, len(graph.indices), _ENTRIES_A_BLOCK))
    blocks = list(pairwise([*np.unique(firsts).tolist(), graph.n_nodes]))
    sums = np.zeros((graph.n_nodes, 4))
    counts = map_in_order(_counted, graph, blocks, threads=threads if len(blocks) > 1 else 1)
    with closing(counts):
        for (first, last), shared in zip(blocks, counts, strict=True):
            add_similarities(graph.indptr, graph.indices, first, last, shared, sums)
    return sums


def _counted(graph: Graph, blocks: Iterable[tuple[int, int]]) -> list[Nodes]:
    beside = np.zeros(graph.n_nodes, np.uint8)
    return [count_shared(graph.indptr, graph.indices, *block, beside) for block in blocks]
