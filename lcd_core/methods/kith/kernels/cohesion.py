"""How firmly nodes are tied to groups, and how much of a graph is triangles."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, Weights
from lcd_core.kernels.jit import kernel


@kernel
def most_links(
    indptr: Counts, indices: Nodes, group: Counts, weights: Weights | None = None
) -> Floats:
    """For each node, the most edges, or weight, that it has into any one group."""
    count = len(group)
    links, most = np.zeros(count, np.float64), np.zeros(count, np.float64)
    for node in range(count):
        for edge in range(indptr[node], indptr[node + 1]):
            links[group[indices[edge]]] += 1.0 if weights is None else weights[edge]
        for edge in range(indptr[node], indptr[node + 1]):
            most[node] = max(most[node], links[group[indices[edge]]])
            links[group[indices[edge]]] = 0
    return most


@kernel
def spread(indptr: Counts, indices: Nodes, lacking: Floats, weights: Weights | None = None) -> None:
    """Reach every node that gets `lacking[node]` edges, or weight, from reached neighbours.

    It starts from the nodes with 0. Afterwards `lacking` is 0 or less for those that were reached.
    """
    queue, last = np.zeros(len(lacking), np.int64), 0
    for node in range(len(lacking)):
        if lacking[node] == 0:
            queue[last] = node
            last += 1
    at = 0
    while at < last:
        for edge in range(indptr[queue[at]], indptr[queue[at] + 1]):
            other = indices[edge]
            if lacking[other] > 0:
                lacking[other] -= 1 if weights is None else weights[edge]
                if lacking[other] <= 0:
                    queue[last] = other
                    last += 1
        at += 1


@kernel
def transitivity(indptr: Counts, indices: Nodes, step: int) -> float:
    """The share of linked pairs among the pairs of neighbours of every `step`th node."""
    beside = np.zeros(len(indptr) - 1, np.int64)
    linked = pairs = 0
    for node in range(0, len(beside), step):
        start, end = indptr[node], indptr[node + 1]
        pairs += (end - start) * (end - start - 1)
        for edge in range(start, end):
            beside[indices[edge]] = node + 1
        for edge in range(start, end):
            for onward in range(indptr[indices[edge]], indptr[indices[edge] + 1]):
                linked += beside[indices[onward]] == node + 1
    return linked / pairs if pairs else 0.0
