"""Copy out the part of a graph that is in view."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, Weights
from lcd_core.kernels.jit import kernel


@kernel
def copy_rows(
    indptr: Counts,
    indices: Nodes,
    weights: Weights,
    slot: Nodes,
    nodes: Nodes,
    starts: Counts,
    ends: Nodes,
    kept_weights: Weights,
    volumes: Floats,
    in_view: Floats,
) -> None:
    """Write the subgraph on `nodes` to `starts`, `ends` and `kept_weights`.

    `slot` has each node's place in `nodes`, from 1. Empty `weights` stand for ones. `volumes` gets
    the weight of all of a node's edges, and `in_view` that of those that were kept.
    """
    weighted, used = len(weights) > 0, np.uint64(0)
    for place in range(len(nodes)):
        node, volume, kept = nodes[place], 0.0, 0.0
        for edge in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            end, weight = slot[np.uint32(indices[edge])], weights[edge] if weighted else 1.0
            ends[used], kept_weights[used] = end - 1, weight
            used += np.uint64(end > 0)
            volume += weight
            kept += weight * (end > 0)
        starts[place + 1], volumes[place], in_view[place] = used, volume, kept
