"""Edges inside communities. Of many sets, set s is `members[starts[s]:starts[s + 1]]`."""

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def inner_degrees(
    indptr: Counts,
    indices: Nodes,
    starts: Counts,
    members: Nodes,
    weights: Floats,
    inside: Nodes,
    inner: Floats,
) -> None:
    """For each entry of `members`, the summed weight of its neighbours in the same set."""
    for number in range(len(starts) - 1):
        for at in range(starts[number], starts[number + 1]):
            inside[members[at]] = 1
        for at in range(starts[number], starts[number + 1]):
            for edge in range(indptr[members[at]], indptr[members[at] + 1]):
                if inside[indices[edge]]:
                    inner[at] += weights[indices[edge]]
        for at in range(starts[number], starts[number + 1]):
            inside[members[at]] = 0
