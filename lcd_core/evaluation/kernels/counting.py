"""The counts behind many answers' scores in one call, so that threads seldom need the GIL."""

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def count_shared(
    starts: Counts,
    members: Nodes,
    row_starts: Counts,
    rows: Nodes,
    indptr: Counts,
    values: Nodes,
    inside: Nodes,
) -> Counts:
    """For each of `rows`, how many of its `values` are in the set to which it is assigned.

    Set s is `members[starts[s]:starts[s + 1]]`, and has `rows[row_starts[s]:row_starts[s + 1]]`.
    """
    shared = np.zeros(len(rows), np.int64)
    for number in range(len(starts) - 1):
        for at in range(starts[number], starts[number + 1]):
            inside[members[at]] = 1
        for at in range(row_starts[number], row_starts[number + 1]):
            count = 0
            for entry in range(np.uint64(indptr[rows[at]]), np.uint64(indptr[rows[at] + 1])):
                count += inside[np.uint32(values[entry])]
            shared[at] = count
        for at in range(starts[number], starts[number + 1]):
            inside[members[at]] = 0
    return shared
