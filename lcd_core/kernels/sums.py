"""Sums over each node's neighbours."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def neighbour_sums(indptr: Counts, indices: Nodes, values: NDArray[Any]) -> NDArray[Any]:
    """For each node, the sum of its neighbours' values, in the values' own type."""
    sums = np.empty(len(values), values.dtype)
    for node in range(len(values)):
        total = 0
        for edge in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            total += values[np.uint32(indices[edge])]
        sums[node] = total
    return sums
