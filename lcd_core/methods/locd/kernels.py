"""Half a graph's diameter, from as few breadth-first searches as will settle it."""

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel
from lcd_core.kernels.rings import next_ring


@kernel
def half_diameter(indptr: Counts, indices: Nodes, max_work: int) -> tuple[int, bool]:
    """Half the diameter of a connected graph, rounded up, and whether it is only a lower bound."""
    count = len(indptr) - 1
    marks = np.zeros(count, np.int32)
    reach = np.zeros(count, np.int64)  # Once above 0: no node is farther than this from it.
    half, work = 0, 0
    for source in range(count):
        if 0 < reach[source] <= 2 * half:
            continue
        if work > max_work:
            return half, True
        work += count + len(indices)
        ring = np.empty(1, np.int32)
        ring[0], marks[source], farthest = source, 1, -1
        while len(ring):
            farthest += 1
            ring = next_ring(indptr, indices, ring, marks, farthest + 2, count)
        half = max(half, (farthest + 1) // 2)
        for node in range(count):
            through_source = farthest + marks[node] - 1
            if reach[node] == 0 or through_source < reach[node]:
                reach[node] = through_source
            marks[node] = 0
    return half, False
