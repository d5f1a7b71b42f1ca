"""Local tightness expansion, on edges weighted by the cosine of their ends' closed neighbourhoods.

A row's `score` is the weight of its edges into the community. Its `bound` is a weight that all its
edges together are known to reach, which refuses most nodes a second time without any counting.
On a weighted graph the cosine is that of the rows of weights, and `squares` has their sums of
squares.
"""

import math

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.frontier import (
    GAINED,
    Frontier,
    Grown,
    at_limit,
    close_frontier,
    join,
    open_frontier,
)
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import count_common, enlarged, heap_pop, heap_push
from lcd_core.kernels.weighting import Weighting
from lcd_core.methods.baselines.kernels.overlaps import common_weight

_ROUNDING = 1e-12
"""A gain has to pass this share, so that a gain of 0 is one however its sums were rounded."""


@kernel
def weigh_edges(
    indptr: Counts,
    indices: Nodes,
    marks: Nodes,
    node: int,
    weights: Floats,
    enough: float,
    squares: Floats | None = None,
    given: Weighting | None = None,
) -> tuple[float, int]:
    """Put the weight of a node's i-th edge in `weights[i]`, wherever that is not negative.

    Returns their sum and the work, as soon as the sum reaches `enough`.
    """
    neighbours = indices[indptr[node] : indptr[node + 1]]
    degree = len(neighbours)
    for other in neighbours:
        marks[other] = 1
    total, work = 0.0, degree
    for at in range(degree):
        if weights[at] < 0:
            continue
        neighbour = int64(neighbours[at])
        theirs = indices[indptr[neighbour] : indptr[neighbour + 1]]
        if given is None or squares is None:
            common = 0
            if len(theirs) > 32 * degree:
                common = count_common(indptr, indices, node, neighbour)
            else:
                for far in theirs:
                    common += marks[far]
            weights[at] = (common + 2) / math.sqrt((degree + 1) * (len(theirs) + 1))
        else:
            product = common_weight(indptr, indices, given.edges, node, neighbour, False)
            product += 2 * given.edges[indptr[node] + at]
            weights[at] = product / math.sqrt((squares[node] + 1) * (squares[neighbour] + 1))
        work += min(len(theirs), 32 * degree)
        total += weights[at]
        if total >= enough:
            break
    for other in neighbours:
        marks[other] = 0
    return total, work


@kernel
def _outward_edges(frontier: Frontier, node: int) -> Floats:
    """For `weigh_edges`: 0 for each of a node's edges, or -1 if it leads to a member."""
    first = frontier.indptr[node]
    weights = np.empty(frontier.indptr[node + 1] - first, np.float64)
    for at in range(len(weights)):
        row = frontier.slot[frontier.indices[first + at]]
        weights[at] = -1.0 if row and frontier.rows[row - 1].inside else 0.0
    return weights


@kernel
def offer(
    frontier: Frontier, member: int, weights: Floats, keys: Floats, items: Nodes, size: int
) -> tuple[Floats, Nodes, int]:
    """Credit a new member's edges to its neighbours outside, and put those on the heap."""
    if size + len(weights) > len(keys):
        keys, items = enlarged(keys, size + len(weights)), enlarged(items, size + len(weights))
    for at in range(len(weights)):
        row = frontier.rows[frontier.slot[frontier.indices[frontier.indptr[member] + at]] - 1]
        if not row.inside:
            row.score += weights[at]
            size = heap_push(keys, items, size, row.score, int64(row.node))
    return keys, items, size


@kernel
def grow_by_tightness(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    marks: Nodes,
    alpha: float,
    squares: Floats | None = None,
    given: Weighting | None = None,
) -> Grown:
    """Try the neighbour most similar to the community, and add it if its tightness gain is above 0.

    A neighbour that was refused is tried again when it gains a link.
    """
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, given)
    totals, slot, rows = frontier.totals[0], frontier.slot, frontier.rows
    keys, items, size = np.empty(256, np.float64), np.empty(256, np.int32), int64(0)
    inner = outer = 0.0  # Inner edges count twice.
    for member in start:
        node = int64(member)
        weights = np.zeros(indptr[node + 1] - indptr[node], np.float64)
        totals.work += weigh_edges(indptr, indices, marks, node, weights, np.inf, squares, given)[1]
        for at in range(len(weights)):
            if rows[slot[indices[indptr[node] + at]] - 1].inside:
                inner += weights[at]
            else:
                outer += weights[at]
        keys, items, size = offer(frontier, node, weights, keys, items, size)
    while size:
        inward, node = keys[0], int64(items[0])
        size = heap_pop(keys, items, size)
        totals.work += 8  # About the depth of the heap.
        row = rows[slot[node] - 1]
        too_much = inward * (2 * outer / inner + 1) / alpha * (1 - max(_ROUNDING, totals.rounding))
        if row.inside or inward != row.score or row.bound - inward >= too_much:
            continue
        weights = _outward_edges(frontier, node)
        outward, work = weigh_edges(indptr, indices, marks, node, weights, too_much, squares, given)
        totals.work += work
        row.bound = inward + outward
        if outward < too_much or totals.work > max_work or stopped():
            if at_limit(totals, len(slot)):
                break
            inner, outer = inner + 2 * inward, max(0.0, outer + outward - inward)
            join(frontier, int64(slot[node] - 1), int64(GAINED), inner / (inner + outer))
            keys, items, size = offer(frontier, node, weights, keys, items, size)
    return close_frontier(frontier)
