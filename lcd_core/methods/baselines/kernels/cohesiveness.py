"""ClusterONE's growth, by the cohesiveness inner / (inner + cut + penalty x members).

A row's `score` is the cohesiveness if it changed sides, or -1 if it may not or would gain
nothing. Its `tally` is 1 if it must stay.
"""

from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Nodes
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
    tie_share,
)
from lcd_core.kernels.jit import int64, kernel
from lcd_core.kernels.weighting import Weighting

FREE_SIZE = 4
"""A smaller community may grow whatever its density."""
SLACK = 1e-12


@kernel
def _cohesiveness(inner: float, cut: float, size: int, penalty: float) -> float:
    return inner / (inner + cut + penalty * size) if inner > 0 else 0.0


@kernel
def _after_move(totals: Any, row: Any, penalty: float) -> float:
    sign = -1 if row.inside else 1
    inner, size = totals.inner + sign * row.inward, totals.size + sign
    return _cohesiveness(inner, cut_after(totals, row), size, penalty)


@kernel
def _holds_together_without(frontier: Frontier, lost: Any) -> bool:
    indptr, indices, slot, rows = frontier.indptr, frontier.indices, frontier.slot, frontier.rows
    totals = frontier.totals[0]
    reached = np.empty(totals.size, np.int32)
    reached[0], lost.mark = lost.node, 1
    head, tail = 0, 1
    while head < tail:
        totals.work += indptr[reached[head] + 1] - indptr[reached[head]]
        for edge in range(indptr[reached[head]], indptr[reached[head] + 1]):
            row = rows[slot[indices[edge]] - 1]
            if row.inside and not row.mark:
                reached[tail], row.mark = row.node, 1
                tail += 1
                if head == 0:  # The search starts from just one of the lost node's neighbours.
                    break
        head += 1
    for at in range(tail):
        rows[slot[reached[at]] - 1].mark = 0
    return bool(tail == totals.size)


@kernel
def _score_moves(frontier: Frontier, penalty: float, min_density: float) -> tuple[float, float]:
    """Set each row's score. Returns the best of an addition and of a removal that gains, or -1."""
    totals = frontier.totals[0]
    now = _cohesiveness(totals.inner, totals.cut, totals.size, penalty)
    enough = now * (1 + tie_share(totals))
    pairs = totals.size * (totals.size + 1) / 2 if totals.size >= FREE_SIZE else 0.0
    least_inner = min_density * pairs * (1 - max(totals.rounding, SLACK))
    best_addition = best_removal = -1.0
    totals.work += totals.n_rows
    for at in range(totals.n_rows):
        row = frontier.rows[at]
        score, row.score = _after_move(totals, row, penalty), -1.0
        if score <= enough:
            continue
        if not row.inside:
            if row.links and totals.inner + row.inward >= least_inner:
                row.score, best_addition = score, max(best_addition, score)
        elif score >= now + SLACK and not row.tally and _holds_together_without(frontier, row):
            row.score, best_removal = score, max(best_removal, score)
    return best_addition, best_removal


@kernel
def _climb(frontier: Frontier, penalty: float, min_density: float) -> None:
    """Make the best move while one gains. Tied nodes move together, and a removal wins a tie."""
    totals = frontier.totals[0]
    while totals.n_cut + totals.n_inner:
        best_addition, best_removal = _score_moves(frontier, penalty, min_density)
        tied = max(best_addition, best_removal) * (1 - tie_share(totals))
        if tied < 0:
            return
        removing = best_removal >= tied
        for at in range(totals.n_rows):
            row = frontier.rows[at]
            if row.inside == removing and row.score >= tied:
                if at_limit(totals, len(frontier.slot)):
                    return
                if removing:
                    leave(frontier, at, _after_move(totals, row, penalty))
                else:
                    join(frontier, at, int64(GAINED), _after_move(totals, row, penalty))


@kernel
def grow_by_cohesiveness(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    keep_start: bool,
    penalty: float,
    min_density: float,
    weights: Weighting | None,
) -> Grown:
    """`penalty` and `min_density` are in the unit of the weights."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    for node in start:
        frontier.rows[frontier.slot[node] - 1].tally = keep_start
    _climb(frontier, penalty, min_density)
    return close_frontier(frontier)
