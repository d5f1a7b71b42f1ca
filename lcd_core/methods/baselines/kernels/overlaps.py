"""What two nodes' neighbourhoods share."""

from lcd_core.arrays import Counts, Nodes, Weights
from lcd_core.kernels.jit import int64, kernel
from lcd_core.kernels.primitives import count_common, first_at_least


@kernel
def common_weight(
    indptr: Counts, indices: Nodes, weights: Weights, u: int, v: int, by_least: bool
) -> float:
    """Over the common neighbours, the sum of the two edges' lesser weight, or of their product."""
    if indptr[u + 1] - indptr[u] > indptr[v + 1] - indptr[v]:
        u, v = v, u
    theirs, end = indptr[v], indptr[v + 1]
    beside_hub = 16 * (indptr[u + 1] - indptr[u]) < end - theirs  # Then searching beats merging.
    total = 0.0
    for own in range(indptr[u], indptr[u + 1]):
        if beside_hub:
            theirs = first_at_least(indices, theirs, end, indices[own])
        while theirs < end and indices[theirs] < indices[own]:
            theirs += 1
        if theirs < end and indices[theirs] == indices[own]:
            a, b = weights[own], weights[theirs]
            total += min(a, b) if by_least else a * b
    return total


@kernel
def transitivity(indptr: Counts, indices: Nodes, step: int) -> float:
    """The share of two-edge paths that close a triangle, judged from every `step`-th edge end."""
    closed = paths = node = 0
    for edge in range(0, len(indices), step):
        while indptr[node + 1] <= edge:
            node += 1
        closed += count_common(indptr, indices, int64(node), int64(indices[edge]))
        paths += indptr[node + 1] - indptr[node] - 1
    return closed / max(paths, 1)
