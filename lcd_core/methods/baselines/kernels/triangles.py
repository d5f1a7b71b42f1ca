"""TCE: growth in order of the triangles that tie a neighbour to the community.

A row's `score` is the sum of its edges' scores into the community, over its degree.
"""

from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.frontier import (
    GAINED,
    Frontier,
    Grown,
    at_limit,
    close_frontier,
    cut_after,
    join,
    leave,
    open_frontier,
    sorted_members,
    tie_share,
)
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import count_common, heap_pop
from lcd_core.kernels.weighting import Weighting
from lcd_core.methods.baselines.kernels.overlaps import common_weight
from lcd_core.methods.baselines.kernels.tightness import offer


@kernel
def _edge_scores(frontier: Frontier, member: int) -> Floats:
    """What each of a member's edges adds to the score of its other end, if that is outside."""
    indptr, indices, weights = frontier.indptr, frontier.indices, frontier.weights
    own, totals = frontier.rows[frontier.slot[member] - 1], frontier.totals[0]
    scores = np.zeros(own.degree, np.float64)
    for at in range(own.degree):
        edge = indptr[member] + at
        row = frontier.rows[frontier.slot[indices[edge]] - 1]
        if row.inside:
            continue
        other = int64(row.node)
        if len(weights):
            shared = weights[edge] + common_weight(indptr, indices, weights, member, other, True)
        else:
            shared = 1 + count_common(indptr, indices, member, other)
        scores[at] = shared / (min(own.strength, row.strength) * row.degree)
        totals.work += min(own.degree + row.degree, 32 * min(own.degree, row.degree))
    return scores


@kernel
def _share_leaving_after(totals: Any, row: Any) -> float:
    """Cut over volume if this row changed sides, if that is lower than now; else -1."""
    volume = 2 * totals.inner + totals.cut
    new_cut = cut_after(totals, row)
    new_volume = volume - row.strength if row.inside else volume + row.strength
    is_lower = new_cut * volume * (1 + tie_share(totals)) < totals.cut * new_volume
    is_last = row.inside and totals.size == 1
    return float(new_cut / new_volume) if is_lower and not is_last else -1.0


@kernel
def grow_by_triangles(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    prune: bool,
    weights: Weighting | None,
) -> Grown:
    """Try the neighbour of highest score, and add it if cut over volume falls."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    _expand(frontier)
    if prune:
        _drop_loose(frontier)
    return close_frontier(frontier)


@kernel
def _expand(frontier: Frontier) -> None:
    totals, slot = frontier.totals[0], frontier.slot
    keys, items, size = np.empty(256, np.float64), np.empty(256, np.int32), int64(0)
    n_offered = 0
    while not stopped():
        while n_offered < totals.n_moves:
            member = int64(frontier.moves[n_offered].node)
            scores = _edge_scores(frontier, member)
            keys, items, size = offer(frontier, member, scores, keys, items, size)
            n_offered += 1
        if size == 0:
            return
        key, at = keys[0], int64(slot[items[0]] - 1)
        size = heap_pop(keys, items, size)
        row = frontier.rows[at]
        if not row.inside and key == row.score:  # Else it has been offered again since.
            share = _share_leaving_after(totals, row)
            if share >= 0:
                if at_limit(totals, len(slot)):
                    return
                join(frontier, at, int64(GAINED), share)


@kernel
def _drop_loose(frontier: Frontier) -> None:
    for member in sorted_members(frontier):
        at = int64(frontier.slot[member] - 1)
        share = _share_leaving_after(frontier.totals[0], frontier.rows[at])
        if share >= 0:
            leave(frontier, at, share)
