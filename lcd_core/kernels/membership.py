"""DMF_M: growth by a membership function that changes as the community forms.

The initial stage wants the edge from a member to a neighbour that has the highest 1.1 x omega 1,
which is dear to work out. So edges wait on a heap under an upper bound, and only the top one is
ever looked at more closely. Once a key is exact, it no longer matters which member it came from.

A row's `score` is its best exact key. Its `tally` is `_WITHHELD` while some of its edges are kept
off the heap, because it would have lowered M.
"""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.fitness import lowers_m, raise_m
from lcd_core.kernels.frontier import (
    ATTACHED,
    FOLLOWED,
    Frontier,
    Grown,
    at_limit,
    close_frontier,
    join,
    open_frontier,
)
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import count_common, enlarged, heap_pop, heap_push
from lcd_core.kernels.two_steps import far_overlap

_FAR_WEIGHT = 0.1
_HEAP_COST, _FETCH_COST = 8, 32
"""The work of a step on the heap, and of fetching the edges of a node that was not in use."""
_OFFERED, _WITHHELD = 0, 1
_EXACT = -1
"""In place of an edge's member, once its key is exact."""
_NODE_RANGE = 2**32


@kernel
def _as_item(node: int, member: int) -> int:
    """An edge as the one number that the heap holds. They sort by node, and an exact one first."""
    return node * _NODE_RANGE + (member - _EXACT)


@kernel
def _as_edge(item: int) -> tuple[int, int]:
    return item // _NODE_RANGE, item % _NODE_RANGE + _EXACT


@kernel
def _at_most(shared: int, degree: int, member_degree: int) -> float:
    """A bound on an edge's key. The member's N2 holds all neighbours of the other end."""
    return shared / member_degree + _FAR_WEIGHT * ((degree + 1) / degree)


@kernel
def _offer(
    frontier: Frontier, member: int, keys: Floats, items: Counts, size: int
) -> tuple[Floats, Counts, int]:
    """Put a new member's edges on the heap, and those that its neighbours have earned back."""
    indptr, indices, slot = frontier.indptr, frontier.indices, frontier.slot
    rows, totals = frontier.rows, frontier.totals[0]
    for edge in range(indptr[member], indptr[member + 1]):
        row = rows[slot[indices[edge]] - 1]
        if row.inside or lowers_m(totals, row):
            row.tally = _WITHHELD
            continue
        node, degree = int64(row.node), int64(row.degree)
        if size + degree > len(keys):
            keys, items = enlarged(keys, size + degree), enlarged(items, size + degree)
        offers_all = row.tally == _WITHHELD  # Else only its edge to the new member.
        for back in range(degree if offers_all else 1):
            other = int64(indices[indptr[node] + back]) if offers_all else member
            totals.work += 1
            if slot[other] and rows[slot[other] - 1].inside:
                other_degree = indptr[other + 1] - indptr[other]
                key = _at_most(min(degree, other_degree), degree, other_degree)
                if key >= row.score:
                    size = heap_push(keys, items, size, key, _as_item(node, other))
        row.tally = _OFFERED
    return keys, items, size


@kernel
def _follow_similar(frontier: Frontier, memo: Nodes) -> bool:
    """The initial stage. It gives up, and returns False, at half the work that is allowed."""
    indptr, indices, slot = frontier.indptr, frontier.indices, frontier.slot
    rows, moves, totals = frontier.rows, frontier.moves, frontier.totals[0]
    n_offered = 0
    keys, items, size = np.empty(1024, np.float64), np.empty(1024, np.int64), int64(0)
    while totals.inner < totals.cut:
        while n_offered < totals.n_moves:
            keys, items, size = _offer(frontier, int64(moves[n_offered].node), keys, items, size)
            n_offered += 1
        if size == 0:
            break
        key, item = keys[0], items[0]
        size = heap_pop(keys, items, size)
        totals.work += _HEAP_COST
        node, member = _as_edge(item)
        row = rows[slot[node] - 1]
        if row.inside or lowers_m(totals, row):
            row.tally = _WITHHELD
        elif member == _EXACT:
            if at_limit(totals, len(slot)):
                break
            join(frontier, int64(slot[node] - 1), int64(FOLLOWED), key / (1 + _FAR_WEIGHT))
        elif totals.work > totals.max_work // 2 or stopped():
            return False
        else:
            degree, member_degree = int64(row.degree), indptr[member + 1] - indptr[member]
            shared = 1 + count_common(indptr, indices, node, member)
            totals.work += degree + member_degree
            key = _at_most(shared, degree, member_degree)
            if size == 0 or key >= keys[0]:
                far, work = far_overlap(indptr, indices, memo, node, member)
                totals.work += work
                key = shared / member_degree + _FAR_WEIGHT * far
                item = _as_item(node, int64(_EXACT))
                row.score = max(row.score, key)
            if key >= row.score:
                size = heap_push(keys, items, size, key, item)
    return True


@kernel
def _attach_close(frontier: Frontier) -> None:
    """The closing stage. Omega 3 only rises as the community grows, so the order is immaterial."""
    indptr, indices, slot = frontier.indptr, frontier.indices, frontier.slot
    rows, moves, totals = frontier.rows, frontier.moves, frontier.totals[0]
    step = 0
    while step < totals.n_moves:
        member = rows[slot[moves[step].node] - 1]
        step += 1
        if member.links == member.degree:
            continue
        for edge in range(indptr[member.node], indptr[member.node + 1]):
            rows[slot[indices[edge]] - 1].mark = step
        for edge in range(indptr[member.node], indptr[member.node + 1]):
            at = int64(slot[indices[edge]] - 1)
            row = rows[at]
            if row.inside:
                continue
            held = int64(row.links)
            if 2 * held <= row.degree < 2 * member.degree:
                held = 1
                totals.work += row.degree + _FETCH_COST
                for onward in range(indptr[row.node], indptr[row.node + 1]):
                    other = slot[indices[onward]]
                    held += other > 0 and rows[other - 1].mark == step
            if 2 * held > row.degree or totals.work > totals.max_work:
                if at_limit(totals, len(slot)):
                    return
                join(frontier, at, int64(ATTACHED), held / row.degree)


@kernel
def grow_by_membership(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    memo: Nodes,
) -> Grown:
    """DMF_M's initial, middle and closing stage."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, None)
    complete = _follow_similar(frontier, memo)
    raise_m(frontier)
    _attach_close(frontier)
    frontier.totals[0].limited |= not complete
    return close_frontier(frontier)
