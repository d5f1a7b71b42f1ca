"""The two halves of a round of Louvain: moving nodes, and folding each group into one node.

`weights` stand beside `indices`, and are empty when all are 1, so that one compilation serves both.
"""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, Weights
from lcd_core.kernels.jit import kernel, stopped

MOST_PASSES = 100
TIE = 1e-9
"""Gains that differ by less than this share of a node's volume are equal."""


@kernel
def move_nodes(
    indptr: Counts,
    indices: Nodes,
    weights: Weights,
    volumes: Floats,
    price: float,
    order: Nodes,
    group: Nodes,
) -> None:
    """Move each node in `order` to the neighbouring group where it adds most to modularity.

    In a group it gains its links there, less `price` times its volume times the group's. A node
    is looked at again only after a neighbour has moved to a group that is not its own.
    """
    count, weighted = len(group), len(weights) > 0
    held, links = np.zeros(count, np.float64), np.zeros(count, np.float64)
    met, at_rest = np.zeros(count + 1, np.int32), np.zeros(count, np.int32)
    for node in range(count):
        held[group[node]] += volumes[node]
    for _ in range(MOST_PASSES):
        moved = False
        for at in range(count):
            node = order[at]
            if at_rest[node] or stopped():
                continue
            at_rest[node], n_met = 1, 0
            start, end = np.uint64(indptr[node]), np.uint64(indptr[node + 1])
            for edge in range(start, end):
                other = np.uint32(group[np.uint32(indices[edge])])
                met[n_met] = other
                n_met += links[other] == 0
                links[other] += weights[edge] if weighted else 1.0
            home = best = group[node]
            held[home] -= volumes[node]
            rate, tie = price * volumes[node], TIE * volumes[node]
            best_gain = links[home] - rate * held[home]
            for i in range(n_met):
                gain = links[met[i]] - rate * held[met[i]]
                if gain > best_gain + tie:
                    best, best_gain = met[i], gain
                links[met[i]] = 0
            held[best] += volumes[node]
            if best != home:
                group[node], moved = best, True
                for edge in range(start, end):
                    neighbour = np.uint32(indices[edge])
                    at_rest[neighbour] &= group[neighbour] == best
        if not moved:
            break


@kernel
def fold(
    indptr: Counts, indices: Nodes, weights: Weights, group: Nodes, n_groups: int
) -> tuple[Counts, Nodes, Weights]:
    """The graph of the groups, without loops. Its last two arrays are longer than is needed."""
    weighted = len(weights) > 0
    # Each group's nodes as a linked list, numbered from 1 so that 0 ends it.
    first, following = np.zeros(n_groups, np.int32), np.zeros(len(group), np.int32)
    for node in range(len(group)):
        following[node], first[group[node]] = first[group[node]], node + 1
    starts, links = np.empty(n_groups + 1, np.int64), np.zeros(n_groups, np.float64)
    ends, sums = np.empty(len(indices) + 1, np.int32), np.empty(len(indices), np.float32)
    starts[0] = used = 0
    for own in range(n_groups):
        node, links[own] = first[own] - 1, 1  # So that it never counts as newly met.
        while node >= 0 and not stopped():
            for edge in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
                other = np.uint32(group[np.uint32(indices[edge])])
                ends[used] = other
                used += links[other] == 0
                links[other] += weights[edge] if weighted else 1.0
            node = following[node] - 1
        starts[own + 1], links[own] = used, 0
        for at in range(starts[own], used):
            sums[at], links[ends[at]] = links[ends[at]], 0
    return starts, ends, sums
