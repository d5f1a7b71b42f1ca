"""Growth by measures of the boundary, the members with an edge that leaves: Clauset's and Chen's.

A row's `tally` counts the members whose only edge out leads to it. They leave the boundary when
it joins.
"""

from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.frontier import (
    GAINED,
    Frontier,
    Grown,
    at_limit,
    beats,
    close_frontier,
    cut_after,
    join,
    leave,
    open_frontier,
    tie_share,
    unqueue,
    weight_at,
)
from lcd_core.kernels.jit import int64, kernel
from lcd_core.kernels.primitives import has_edge
from lcd_core.kernels.weighting import Weighting


@kernel
def _credit_last_exit(frontier: Frontier, member: Any) -> None:
    for edge in range(frontier.indptr[member.node], frontier.indptr[member.node + 1]):
        other = frontier.rows[frontier.slot[frontier.indices[edge]] - 1]
        other.tally += not other.inside


@kernel
def _start_boundary(frontier: Frontier, start: Nodes) -> int:
    """Set the tallies for the start, and return the size of its boundary."""
    boundary = 0
    for node in start:
        member = frontier.rows[frontier.slot[node] - 1]
        boundary += member.degree > member.links
        if member.degree - member.links == 1:
            _credit_last_exit(frontier, member)
    return boundary


@kernel
def _join_and_tally(frontier: Frontier, at: int, score: float) -> None:
    join(frontier, at, int64(GAINED), score)
    row = frontier.rows[at]
    if row.degree - row.links == 1:
        _credit_last_exit(frontier, row)
    for edge in range(frontier.indptr[row.node], frontier.indptr[row.node + 1]):
        other = frontier.rows[frontier.slot[frontier.indices[edge]] - 1]
        if other.inside and other.degree - other.links == 1:
            _credit_last_exit(frontier, other)


@kernel
def _chen_l(inner: float, size: int, cut: float, boundary: int) -> float:
    """(2 x inner / size) / (cut / boundary), in one division so that equal values are equal."""
    if inner <= 0:
        return 0.0
    return 2.0 * inner * boundary / (size * cut) if cut else np.inf


@kernel
def _examine(frontier: Frontier, boundary: int) -> None:
    """Chen's second phase, newest member first: keep those that help both sides of L."""
    indptr, indices, slot = frontier.indptr, frontier.indices, frontier.slot
    rows, moves, totals = frontier.rows, frontier.moves, frontier.totals[0]
    about = 1 + totals.rounding
    for step in range(totals.n_moves - 1, -1, -1):
        at = slot[moves[step].node] - 1
        row = rows[at]
        cut_without = cut_after(totals, row)
        boundary_without = boundary - (row.degree > row.links)
        for edge in range(indptr[row.node], indptr[row.node + 1]):
            other = rows[slot[indices[edge]] - 1]
            boundary_without += other.inside and other.links == other.degree
        raises_numerator = row.inward * totals.size > totals.inner * about
        with_it, without = totals.cut * max(1, boundary_without), cut_without * max(1, boundary)
        lowers_denominator = with_it * (1 + tie_share(totals)) < without
        if not (raises_numerator and lowers_denominator):
            boundary = boundary_without
            score = _chen_l(totals.inner - row.inward, totals.size - 1, cut_without, boundary)
            leave(frontier, at, score)


@kernel
def grow_by_l(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    weights: Weighting | None = None,
) -> Grown:
    """Chen's two phases. If the second drops a node of `start`, there are no members."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    totals, queue, rows = frontier.totals[0], frontier.queue, frontier.rows
    boundary = _start_boundary(frontier, start)
    highest = _chen_l(totals.inner, totals.size, totals.cut, boundary)
    while True:
        best, best_boundary, tie = int64(-1), 0, tie_share(totals)
        totals.work += totals.n_queued
        for place in range(totals.n_queued - 1, -1, -1):
            row = rows[queue[place]]
            # The numerator only rises, so a node that can't raise it has to gain a link first.
            if row.inside or row.inward * totals.size <= totals.inner * (1 + totals.rounding):
                unqueue(totals, queue, place, row)
                continue
            boundary_with = boundary + (row.degree > row.links) - row.tally
            cut_with = cut_after(totals, row)
            score = _chen_l(totals.inner + row.inward, totals.size + 1, cut_with, boundary_with)
            if beats(score, highest, tie, best >= 0 and row.node < rows[best].node):
                best, highest, best_boundary = queue[place], score, boundary_with
        if best < 0 or at_limit(totals, len(frontier.slot)):
            break
        boundary = best_boundary
        _join_and_tally(frontier, best, highest)
    if totals.n_inner + totals.n_cut:
        _examine(frontier, boundary)
    held = True
    for node in start:
        held &= rows[frontier.slot[node] - 1].inside
    members, moves, work, limited = close_frontier(frontier)
    return members[: len(members) if held else 0], moves, work, limited


@kernel
def _edges_buried_by(frontier: Frontier, row: Any) -> float:
    """The weight of the edges that would no longer touch the boundary if this row joined."""
    indptr, indices, slot = frontier.indptr, frontier.indices, frontier.slot
    rows, weights, totals = frontier.rows, frontier.weights, frontier.totals[0]
    twice = 0.0
    totals.work += row.degree
    for edge in range(indptr[row.node], indptr[row.node + 1]):
        if slot[indices[edge]] == 0:
            continue
        member = rows[slot[indices[edge]] - 1]
        if member.inside and member.degree - member.links == 1:
            twice += 2 * weight_at(weights, edge) * (row.links == row.degree)
            totals.work += member.degree
            for onward in range(indptr[member.node], indptr[member.node + 1]):
                other = rows[slot[indices[onward]] - 1]
                if other.inside and other.degree == other.links:
                    twice += 2 * weight_at(weights, onward)
                elif other.inside and other.degree - other.links == 1:
                    is_buried = has_edge(indptr, indices, int64(other.node), int64(row.node))
                    twice += is_buried * weight_at(weights, onward)
    return twice / 2


@kernel
def _clauset_r(inward: float, cut: float) -> float:
    return inward / (inward + cut) if cut else 1.0


@kernel
def grow_by_r(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    weights: Weighting | None = None,
) -> Grown:
    """Clauset's method. `inward` weighs the inner edges that touch the boundary."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    totals, queue, rows = frontier.totals[0], frontier.queue, frontier.rows
    _start_boundary(frontier, start)
    inward = 0.0
    for node in start:
        row = rows[frontier.slot[node] - 1]
        for edge in range(indptr[node], indptr[node + 1]):
            other = rows[frontier.slot[indices[edge]] - 1]
            exposed = row.degree > row.links or other.degree > other.links
            if other.inside and node < other.node and exposed:
                inward += weight_at(frontier.weights, edge)
    highest = _clauset_r(inward, totals.cut)
    while True:
        best, best_inward, tie = int64(-1), 0.0, tie_share(totals)
        totals.work += totals.n_queued
        for place in range(totals.n_queued - 1, -1, -1):
            row = rows[queue[place]]
            if row.inside:
                unqueue(totals, queue, place, row)
                continue
            inward_with, cut_with = inward + row.inward, cut_after(totals, row)
            if row.tally and _clauset_r(inward_with, cut_with) >= highest * (1 - tie):
                inward_with -= _edges_buried_by(frontier, row)
            score = _clauset_r(inward_with, cut_with)
            if beats(score, highest, tie, best >= 0 and row.node < rows[best].node):
                best, highest, best_inward = queue[place], score, inward_with
        if best < 0 or at_limit(totals, len(frontier.slot)):
            return close_frontier(frontier)
        inward = best_inward
        _join_and_tally(frontier, best, highest)
