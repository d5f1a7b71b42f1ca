"""A share of a graph's diameter, from as few breadth-first searches as will settle it."""

import math

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel, stopped
from lcd_core.kernels.rings import next_ring

_ROUNDING = 1e-9
"""So that 0.1 x 30 is 3."""


@kernel
def scaled_diameter(
    indptr: Counts, indices: Nodes, max_work: int, share: float = 0.5
) -> tuple[int, bool]:
    """`share` of a connected graph's diameter, rounded up, and whether it is only a lower bound."""
    count = len(indptr) - 1
    marks = np.zeros(count, np.int32)
    reach = np.zeros(count, np.int64)  # Once above 0: no node is farther than this from it.
    hops, work = 0, 0
    for source in range(count):
        if reach[source] > 0 and share * reach[source] - _ROUNDING <= hops:
            continue
        if work > max_work or stopped():
            return hops, True
        work += count + len(indices)
        ring = np.empty(1, np.int32)
        ring[0], marks[source], farthest = source, 1, -1
        while len(ring):
            farthest += 1
            ring = next_ring(indptr, indices, ring, marks, farthest + 2, count)
        hops = max(hops, math.ceil(share * farthest - _ROUNDING))
        for node in range(count):
            through_source = farthest + marks[node] - 1
            if reach[node] == 0 or through_source < reach[node]:
                reach[node] = through_source
            marks[node] = 0
    return hops, False
