"""Growth by the fitness 2 x inner edges / volume^alpha: LFM, and with alpha = 1 the M method.

M = inner edges / cut is f / (2 - 2f) for that fitness f, so both rank all moves alike.
"""

from typing import Any

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.frontier import (
    GAINED,
    Frontier,
    Grown,
    at_limit,
    beats,
    close_frontier,
    join,
    leave,
    open_frontier,
    tie_share,
    unqueue,
)
from lcd_core.kernels.jit import int64, kernel
from lcd_core.kernels.weighting import Weighting


@kernel
def fitness_after(totals: Any, links: float, degree: float, alpha: float) -> float:
    """The fitness with that much more weight inside and that much more volume."""
    volume = float(2 * totals.inner + totals.cut + degree)
    scale = volume if alpha == 1 else volume**alpha
    return float(2 * (totals.inner + links) / scale) if volume else 0.0


@kernel
def lowers_m(totals: Any, row: Any) -> bool:
    """Whether the row's share of edges inside is below the community's inner edges / volume."""
    volume = 2 * totals.inner + totals.cut
    return bool(row.inward * volume < row.strength * totals.inner * (1 - totals.rounding))


@kernel
def _best_addition(frontier: Frontier, alpha: float) -> tuple[int, float]:
    """The row that gives the highest fitness, or -1; with alpha = 1, none that lowers it."""
    totals, queue, rows = frontier.totals[0], frontier.queue, frontier.rows
    totals.work += totals.n_queued
    best, highest, best_node, best_inward, best_strength = -1, -1.0, 0, 0.0, 0.0
    tie, about = tie_share(totals), 1 + totals.rounding
    for place in range(totals.n_queued - 1, -1, -1):
        row = rows[queue[place]]
        # M only rises, so a node that would lower it has no chance until it gains a link.
        if row.inside or row.links == 0 or (alpha == 1 and lowers_m(totals, row)):
            unqueue(totals, queue, place, row)
        elif row.inward > best_inward or row.strength <= best_strength * about:
            fitness = fitness_after(totals, row.inward, row.strength, alpha)
            if beats(fitness, highest, tie, row.node < best_node):
                best, highest, best_node = queue[place], fitness, row.node
                best_inward, best_strength = row.inward, row.strength
    return best, highest


@kernel
def _prune(frontier: Frontier, n_start: int, alpha: float) -> None:
    """While a member's leaving raises the fitness, drop the best to lose. The start stays."""
    totals, slot, rows, moves = frontier.totals[0], frontier.slot, frontier.rows, frontier.moves
    while True:
        totals.work += totals.n_moves
        worst, highest = int64(-1), fitness_after(totals, 0.0, 0.0, alpha)
        tie = tie_share(totals)
        for step in range(n_start, totals.n_moves):
            at = slot[moves[step].node] - 1
            row = rows[at]
            if row.inside:
                fitness = fitness_after(totals, -row.inward, -row.strength, alpha)
                if beats(fitness, highest, tie, worst >= 0 and row.node < rows[worst].node):
                    worst, highest = at, fitness
        if worst < 0:
            return
        leave(frontier, worst, highest)


@kernel
def raise_m(frontier: Frontier) -> None:
    """Add the neighbour that gives the highest M, while M does not fall."""
    while True:
        best, fitness = _best_addition(frontier, 1.0)
        if best < 0 or at_limit(frontier.totals[0], len(frontier.slot)):
            return
        join(frontier, best, int64(GAINED), fitness)


@kernel
def grow_by_m(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    weights: Weighting | None = None,
) -> Grown:
    """The M method."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    raise_m(frontier)
    return close_frontier(frontier)


@kernel
def grow_by_m_and_prune(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    weights: Weighting | None = None,
) -> Grown:
    """LWP. It stands apart so that LOCD does not wait for the pruning to compile."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    raise_m(frontier)
    _prune(frontier, len(start), 1.0)
    return close_frontier(frontier)


@kernel
def grow_by_fitness(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    alpha: float,
    weights: Weighting | None = None,
) -> Grown:
    """LFM: add the best neighbour and prune, while the fitness rises."""
    frontier = open_frontier(indptr, indices, memory, start, max_size, max_work, weights)
    totals = frontier.totals[0]
    while True:
        best, fitness = _best_addition(frontier, alpha)
        no_gain = fitness <= fitness_after(totals, 0.0, 0.0, alpha) * (1 + tie_share(totals))
        if no_gain or at_limit(totals, len(frontier.slot)):
            return close_frontier(frontier)
        join(frontier, best, int64(GAINED), fitness)
        _prune(frontier, len(start), alpha)
