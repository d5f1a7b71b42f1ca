"""Distances in the whole graph from one node to a set of others."""

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def summed_distance(
    indptr: Counts,
    indices: Nodes,
    wanted: Nodes,
    n_wanted: int,
    source: int,
    enough: int,
    seen: Nodes,
    queue: Nodes,
) -> int:
    """The sum of the distances from `source` to the nodes flagged in `wanted`, or some number of
    at least `enough` as soon as the sum is sure to reach that.

    A node out of reach is as far as the graph has nodes. `seen` and `queue` are left all zero.
    """
    queue[0], seen[source] = source, 1
    head, tail, missing, total, depth = 0, 1, n_wanted - wanted[source], 0, 0
    while missing > 0 and head < tail:
        total += missing  # All that are still missing lie at least one step further.
        depth += 1
        if total >= enough:
            break
        ring_end = tail
        while head < ring_end and missing > 0:
            for edge in range(indptr[queue[head]], indptr[queue[head] + 1]):
                node = indices[edge]
                if not seen[node]:
                    seen[node], queue[tail] = 1, node
                    tail += 1
                    missing -= wanted[node]
            head += 1
    for at in range(tail):
        seen[queue[at]] = 0
        queue[at] = 0
    return int(total + missing * (len(seen) - depth))
