"""C-MLC's node similarity: shared neighbours, and how densely they are linked."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import kernel, stopped
from lcd_core.kernels.primitives import has_edge

_SEARCH_COST = 16
"""Reading this many row entries costs about as much as one binary search."""


@kernel
def similarities(
    indptr: Counts,
    indices: Nodes,
    slot: Nodes,
    node: int,
    others: Nodes,
    beta: float,
    max_work: int,
) -> tuple[Floats, int]:
    """beta * Jaccard + (1 - beta) * density among common neighbours, and the edges read.

    Past `max_work`, the remaining similarities are -1.
    """
    degree = indptr[node + 1] - indptr[node]
    for edge in range(indptr[node], indptr[node + 1]):
        slot[indices[edge]] = 1
    values, common = np.empty(len(others), np.float64), np.empty(degree + 1, np.int64)
    work = degree
    for at in range(len(others)):
        if work > max_work or stopped():
            values[at] = -1.0
            continue
        first, last = indptr[others[at]], indptr[others[at] + 1]
        shared = links = 0
        for edge in range(first, last):
            common[shared] = indices[edge]
            shared += slot[indices[edge]]
        work += last - first
        # Each common neighbour counts its links to the earlier ones, which are marked 2.
        for i in range(shared):
            start, end = indptr[common[i]], indptr[common[i] + 1]
            if i * _SEARCH_COST < end - start:
                for j in range(i):
                    links += has_edge(indptr, indices, common[i], common[j])
            else:
                for edge in range(start, end):
                    links += slot[indices[edge]] >> 1
            work += min(i * _SEARCH_COST, end - start)
            slot[common[i]] = 2
        for i in range(shared):
            slot[common[i]] = 1
        density = 2 * links / (shared * (shared - 1)) if shared > 1 else 0.0
        values[at] = beta * shared / (degree + last - first - shared) + (1 - beta) * density
    for edge in range(indptr[node], indptr[node + 1]):
        slot[indices[edge]] = 0
    return values, work
