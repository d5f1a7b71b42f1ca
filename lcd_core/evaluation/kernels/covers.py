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


@kernel
def cut_and_volume(
    indptr: Counts, indices: Nodes, members: Nodes, inside: Nodes
) -> tuple[int, int]:
    """The edge ends that leave one set, and all its edge ends."""
    for node in members:
        inside[node] = 1
    inner = volume = 0
    for node in members:
        volume += indptr[node + 1] - indptr[node]
        for edge in range(indptr[node], indptr[node + 1]):
            inner += inside[indices[edge]]
    for node in members:
        inside[node] = 0
    return volume - inner, volume
