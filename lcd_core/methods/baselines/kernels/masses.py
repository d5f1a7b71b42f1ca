"""The counts of edges that our reconstruction of RTLCD goes by.

`marks` is a zeroed array with an entry for each node, and is left so. `masses` is a memo of the
same size, with 0 for a mass that is not known yet.
"""

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import has_edge

NO_PARENT = -1
_SEARCH_COST = 16
"""Reading this many row entries costs about as much as one binary search."""


@kernel
def _edges_among(indptr: Counts, indices: Nodes, marks: Nodes, nodes: Nodes) -> tuple[int, int]:
    """The edges between these distinct nodes, and the work."""
    edges = work = 0
    for at in range(len(nodes)):  # Each counts its edges to the earlier ones, which are marked.
        first, end = indptr[nodes[at]], indptr[nodes[at] + 1]
        if at * _SEARCH_COST < end - first:
            for earlier in range(at):
                edges += has_edge(indptr, indices, int64(nodes[at]), int64(nodes[earlier]))
        else:
            for edge in range(first, end):
                edges += marks[indices[edge]]
        work += 1 + min(at * _SEARCH_COST, end - first)
        marks[nodes[at]] = 1
    for node in nodes:
        marks[node] = 0
    return edges, work


@kernel
def _learn_mass(indptr: Counts, indices: Nodes, marks: Nodes, masses: Nodes, node: int) -> int:
    """Put the edges among a node and its neighbours in `masses`. Returns the work."""
    if masses[node]:
        return 1
    neighbours = indices[indptr[node] : indptr[node + 1]].copy()
    edges, work = _edges_among(indptr, indices, marks, neighbours)
    masses[node] = len(neighbours) + edges
    return work


@kernel
def _relation(indptr: Counts, indices: Nodes, marks: Nodes, u: int, v: int) -> tuple[int, int]:
    """The edges among two neighbours and their common neighbours, and the work."""
    common, count = np.empty(indptr[u + 1] - indptr[u], np.int32), 0
    for other in indices[indptr[u] : indptr[u + 1]]:
        common[count] = other
        count += has_edge(indptr, indices, v, int64(other))
    edges, work = _edges_among(indptr, indices, marks, common[:count])
    return 1 + 2 * count + edges, work + _SEARCH_COST * len(common)


@kernel
def find_parents(
    indptr: Counts, indices: Nodes, marks: Nodes, masses: Nodes, nodes: Nodes, max_work: int
) -> tuple[Nodes, int]:
    """The parents of as many of the nodes as `max_work` pays for, and the work."""
    parents, work = np.empty(len(nodes), np.int32), 0
    for at in range(len(nodes)):
        node, parents[at], strongest = int64(nodes[at]), NO_PARENT, 0
        work += _learn_mass(indptr, indices, marks, masses, node)
        for edge in range(indptr[node], indptr[node + 1]):
            if work > max_work or stopped():
                return parents[:at], work
            other = int64(indices[edge])
            work += _learn_mass(indptr, indices, marks, masses, other)
            if masses[other] > masses[node]:
                relation, spent = _relation(indptr, indices, marks, node, other)
                work += spent
                wins_tie = relation == strongest and masses[other] > masses[parents[at]]
                if relation > strongest or wins_tie:
                    parents[at], strongest = other, relation
    return parents, work


@kernel
def count_sides(
    indptr: Counts, indices: Nodes, marks: Nodes, inside: Nodes, nodes: Nodes, max_work: int
) -> tuple[Counts, int]:
    """For as many of the nodes as `max_work` pays for, the edges among the node and its neighbours
    that are `inside`, and among it and the others. Also returns the work.
    """
    sides, work = np.empty((len(nodes), 2), np.int64), 0
    for at in range(len(nodes)):
        if work > max_work or stopped():
            return sides[:at], work
        neighbours = indices[indptr[nodes[at]] : indptr[nodes[at] + 1]]
        group = np.empty(len(neighbours), np.int32)
        for side in range(2):
            count = 0
            for other in neighbours:
                group[count] = other
                count += (inside[other] == 0) == side
            edges, spent = _edges_among(indptr, indices, marks, group[:count])
            sides[at, side] = count + edges
            work += spent
    return sides, work
