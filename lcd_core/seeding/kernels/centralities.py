"""Sweeps over the whole graph for the seeding centralities, and the seed rule."""

from math import sqrt

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes, Weights
from lcd_core.kernels.jit import int64, kernel, stopped


@kernel
def count_shared(
    indptr: Counts, indices: Nodes, first: int, last: int, beside: NDArray[np.uint8]
) -> Nodes:
    """For each entry in the rows from `first` up to `last`, the neighbours that its ends share.

    An edge is handled from its end of higher degree, so that only the shorter row is read, and
    its other entry gets -1. `beside` has a zero for each node.
    """
    start = np.uint64(indptr[first])
    shared = np.empty(indptr[last] - indptr[first], np.int32)
    for u in range(first, last):
        if stopped():
            break
        low, high = np.uint64(indptr[u]), np.uint64(indptr[u + 1])
        du = indptr[u + 1] - indptr[u]
        for edge in range(low, high):
            beside[np.uint32(indices[edge])] = 1
        for edge in range(low, high):
            v = indices[edge]
            dv = indptr[v + 1] - indptr[v]
            common = -1
            if dv < du or (dv == du and v < u):
                common = 0
                for far in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                    common += beside[np.uint32(indices[far])]
            shared[edge - start] = common
        for edge in range(low, high):
            beside[np.uint32(indices[edge])] = 0
    return shared


@kernel
def add_similarities(
    indptr: Counts, indices: Nodes, first: int, last: int, shared: Nodes, sums: Floats
) -> None:
    """Add each edge that `count_shared` handled to the `sums` of both its ends."""
    n = len(indptr) - 1
    for u in range(first, last):
        du = indptr[u + 1] - indptr[u]
        for edge in range(indptr[u], indptr[u + 1]):
            v, common = indices[edge], int64(shared[edge - indptr[first]])
            if common < 0:
                continue
            dv = indptr[v + 1] - indptr[v]
            cosine = (common + 2) / sqrt((du + 1) * (dv + 1))
            jaccard = (common + 2) / (du + dv - common)
            pearson = (n * common - du * dv) / sqrt(float(du * (n - du)) * float(dv * (n - dv)))
            for end in (u, int64(v)):
                sums[end, 0] += common
                sums[end, 1] += cosine
                sums[end, 2] += jaccard
                sums[end, 3] += pearson


@kernel
def weights_among_neighbours(indptr: Counts, indices: Nodes, weights: Weights) -> Floats:
    """For each node, the weight of the edges between its neighbours. See `count_shared`."""
    n = len(indptr) - 1
    sums, beside = np.zeros(n, np.float64), np.zeros(n, np.uint8)
    for u in range(n):
        if stopped():
            break
        neighbours = indices[indptr[u] : indptr[u + 1]]
        for v in neighbours:
            beside[v] = 1
        for edge in range(indptr[u], indptr[u + 1]):
            v = indices[edge]
            dv = indptr[v + 1] - indptr[v]
            if dv < len(neighbours) or (dv == len(neighbours) and v < u):
                for far in range(indptr[v], indptr[v + 1]):
                    if beside[indices[far]]:
                        sums[indices[far]] += weights[edge]
        for v in neighbours:
            beside[v] = 0
    return sums


@kernel
def local_peaks(
    indptr: Counts, indices: Nodes, values: Floats, tolerance: float, rounding: float = 0.0
) -> NDArray[np.bool_]:
    """In order, choose each node that no neighbour exceeds and that has no chosen neighbour.

    Values are equal within `tolerance`, plus the share `rounding` of their size.
    """
    chosen = np.zeros(len(values), np.bool_)
    for u in range(len(values)):
        is_peak, ceiling = True, values[u] + tolerance + rounding * abs(values[u])
        for edge in range(np.uint64(indptr[u]), np.uint64(indptr[u + 1])):
            v = np.uint32(indices[edge])
            if values[v] > ceiling or chosen[v]:
                is_peak = False
                break
        chosen[u] = is_peak
    return chosen
