"""A community that grows node by node, with its inner edges, cut and frontier kept up to date.

A greedy method opens a `Frontier` on a start, lets nodes `join` and `leave` by its own formula,
and closes it. Each node that the community has touched has a row, numbered in order of contact.

Edges are both counted and weighed. The measures go by the weights, which are ones if there are
none, and the counts tell exactly which nodes have an edge that leaves.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes, Weights, frozen
from lcd_core.kernels.borrowing import borrowed
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.weighting import ROUNDING, Weighting

Records = NDArray[Any]

# Why a node moved. A move of a negative kind takes the node out.
START, FOLLOWED, GAINED, ATTACHED, DROPPED = 0, 1, 2, 3, -1

ROW = np.dtype(
    [
        ("node", "i4"),
        ("degree", "i4"),
        ("links", "i4"),  # Its edges into the community.
        ("inside", "?"),
        ("queued", "?"),
        ("strength", "f8"),  # The weight of all its edges.
        ("inward", "f8"),  # The weight of its links.
        ("tally", "i4"),  # This and the rest are the method's own, and start at 0.
        ("mark", "i4"),
        ("score", "f8"),
        ("bound", "f8"),
    ],
    align=True,
)
MOVE = np.dtype(
    [("node", "i4"), ("kind", "i4"), ("links", "i8"), ("inward", "f8"), ("score", "f8")]
)
TOTALS = np.dtype(
    [
        ("size", "i8"),
        ("inner", "f8"),  # The weight of the edges inside, each once.
        ("cut", "f8"),
        ("n_inner", "i8"),
        ("n_cut", "i8"),
        ("rounding", "f8"),  # Sums of weights that differ by less than this share are equal.
        ("n_rows", "i8"),
        ("n_queued", "i8"),
        ("n_moves", "i8"),
        ("work", "i8"),
        ("max_work", "i8"),
        ("max_size", "i8"),
        ("limited", "i8"),
    ]
)
_ROW_WORDS, _MOVE_WORDS, _TOTALS_WORDS = (kind.itemsize // 4 for kind in (ROW, MOVE, TOTALS))
_MOVES_A_NODE = 4

_NO_WEIGHTS, _NO_STRENGTHS = frozen(np.empty(0), np.float32), frozen(np.empty(0), np.float64)
_LEAST_CUT = 1e-30
"""What a cut weighs when its edges are so light that they were lost in the rounding."""


class Outcome(NamedTuple):
    """`members` are sorted, and `limited` tells that a bound ended the growth."""

    members: Nodes
    moves: Records
    work: int
    limited: bool


Grown = tuple[Nodes, Records, int, bool]
"""An `Outcome` as kernels return it. numba takes longer to hand back a named tuple."""


class Frontier(NamedTuple):
    """`slot[node] - 1` is a node's row. `queue` holds the rows outside that are worth a look.

    A method may take any row off the queue; it comes back when it gains a link. Without
    weights, `weights` and `strengths` are empty, so that one compiled form serves both.
    """

    indptr: Counts
    indices: Nodes
    slot: Nodes
    queue: Nodes
    rows: Records
    moves: Records
    totals: Records
    weights: Weights = _NO_WEIGHTS
    strengths: Floats = _NO_STRENGTHS


def memory_words(n_nodes: int) -> int:
    """The length of the zeroed int32 array that a frontier lives in. Little of it is touched."""
    return _TOTALS_WORDS + n_nodes * (2 + _ROW_WORDS + _MOVES_A_NODE * _MOVE_WORDS)


@kernel
def open_frontier(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    start: Nodes,
    max_size: int,
    max_work: int,
    weights: Weighting | None = None,
) -> Frontier:
    """The community that consists of `start`. The caller must keep the arrays alive."""
    indptr, indices, memory = borrowed(indptr), borrowed(indices), borrowed(memory)
    count = len(indptr) - 1
    rows_at = _TOTALS_WORDS + 2 * count
    moves_at = rows_at + count * _ROW_WORDS
    frontier = Frontier(
        indptr,
        indices,
        memory[_TOTALS_WORDS : _TOTALS_WORDS + count],
        memory[_TOTALS_WORDS + count : rows_at],
        np.frombuffer(memory[rows_at:moves_at], ROW),
        np.frombuffer(memory[moves_at:], MOVE),
        np.frombuffer(memory[:_TOTALS_WORDS], TOTALS),
        _NO_WEIGHTS if weights is None else borrowed(weights.edges),
        _NO_STRENGTHS if weights is None else borrowed(weights.strengths),
    )
    totals = frontier.totals[0]
    totals.size = totals.n_inner = totals.n_cut = totals.work = totals.limited = 0
    totals.n_rows = totals.n_queued = totals.n_moves = 0
    totals.inner = totals.cut = 0.0
    totals.rounding = 0.0 if weights is None else ROUNDING
    totals.max_size, totals.max_work = max_size, max_work
    for node in start:
        if frontier.slot[node] == 0:
            degree = indptr[node + 1] - indptr[node]
            strength = float(degree) if weights is None else weights.strengths[node]
            _fill(frontier.rows[totals.n_rows], node, degree, strength)
            totals.n_rows += 1
            frontier.slot[node] = totals.n_rows
        join(frontier, int64(frontier.slot[node] - 1), int64(START), np.nan)
    return frontier


@kernel
def _fill(row: Any, node: int, degree: int, strength: float) -> None:
    row.node, row.degree, row.strength = node, degree, strength
    row.links = row.tally = row.mark = 0
    row.inside = row.queued = False
    row.inward = row.score = row.bound = 0.0


@kernel
def weight_at(weights: Weights, edge: int) -> float:
    """The weight of an entry of `indices`, from a frontier's `weights`."""
    return float(weights[edge]) if len(weights) else 1.0


@kernel
def cut_after(totals: Any, row: Any) -> float:
    """The cut if this row changed sides."""
    sign = -1 if row.inside else 1
    if totals.n_cut + sign * (row.degree - 2 * row.links) == 0:
        return 0.0
    return float(max(totals.cut + sign * (row.strength - 2 * row.inward), _LEAST_CUT))


@kernel
def tie_share(totals: Any) -> float:
    """Scores closer than this share are tied. One node's part in a score shrinks with the size."""
    return float(totals.rounding / max(totals.size, 1))


@kernel
def beats(score: float, highest: float, tie: float, wins_tie: bool) -> bool:
    return score >= highest * (1 - tie) if wins_tie else score > highest * (1 + tie)


@kernel
def _record(totals: Any, move: Any, row: Any, kind: int, score: float) -> None:
    """Book a row's move into the community, or out of it."""
    sign = -1 if kind < 0 else 1
    totals.cut = cut_after(totals, row)
    row.inside = kind >= 0
    totals.size += sign
    totals.n_inner += sign * row.links
    totals.n_cut += sign * (row.degree - 2 * row.links)
    totals.inner = totals.inner + sign * row.inward if totals.n_inner else 0.0
    totals.work += row.degree
    totals.n_moves += 1
    move.node, move.kind, move.score = row.node, kind, score
    move.links, move.inward = row.links, row.inward


@kernel
def join(frontier: Frontier, at: int, kind: int, score: float) -> None:
    """Take the node of row `at` in. `kind` and `score` are only noted, to explain the move."""
    indptr, indices, slot, queue, rows, moves, all_totals, weights, strengths = frontier
    totals, is_weighted = all_totals[0], len(weights) > 0
    _record(totals, moves[totals.n_moves], rows[at], kind, score)
    n_rows, n_queued = totals.n_rows, totals.n_queued
    for edge in range(indptr[rows[at].node], indptr[rows[at].node + 1]):
        neighbour = indices[edge]
        if slot[neighbour] == 0:
            degree = indptr[neighbour + 1] - indptr[neighbour]
            strength = strengths[neighbour] if is_weighted else float(degree)
            _fill(rows[n_rows], neighbour, degree, strength)
            n_rows += 1
            slot[neighbour] = n_rows
        other = rows[slot[neighbour] - 1]
        other.links += 1
        other.inward += weights[edge] if is_weighted else 1.0
        if not (other.inside or other.queued):
            other.queued = True
            queue[n_queued] = slot[neighbour] - 1
            n_queued += 1
    totals.n_rows, totals.n_queued = n_rows, n_queued


@kernel
def leave(frontier: Frontier, at: int, score: float) -> None:
    """Put the member of row `at` out."""
    indptr, indices, slot, queue, rows, moves, all_totals, weights, _ = frontier
    totals, row = all_totals[0], rows[at]
    _record(totals, moves[totals.n_moves], row, int64(DROPPED), score)
    for edge in range(indptr[row.node], indptr[row.node + 1]):
        other = rows[slot[indices[edge]] - 1]
        other.links -= 1
        other.inward = other.inward - weight_at(weights, edge) if other.links else 0.0
    if not row.queued:
        row.queued = True
        queue[totals.n_queued] = at
        totals.n_queued += 1


@kernel
def unqueue(totals: Any, queue: Nodes, place: int, row: Any) -> None:
    """Take the row at `place` off the queue. The last one fills the gap, so scan backwards."""
    row.queued = False
    totals.n_queued -= 1
    queue[place] = queue[totals.n_queued]


@kernel
def at_limit(totals: Any, n_nodes: int) -> bool:
    """Whether a bound forbids going on, which is then noted. Ask only with more to do."""
    if (
        totals.size >= totals.max_size
        or totals.work > totals.max_work
        or totals.n_moves + totals.size >= _MOVES_A_NODE * n_nodes  # Room for all to leave.
        or stopped()
    ):
        totals.limited = True
    return bool(totals.limited)


@kernel
def sorted_members(frontier: Frontier) -> Nodes:
    totals, rows = frontier.totals[0], frontier.rows
    members, found = np.empty(totals.size, np.int32), 0
    for at in range(totals.n_rows):
        if rows[at].inside:
            members[found] = rows[at].node
            found += 1
    _shell_sort(members)
    return members


@kernel
def close_frontier(frontier: Frontier) -> Grown:
    """Hand over the outcome, and leave the memory ready for the next growth."""
    totals, members = frontier.totals[0], sorted_members(frontier)
    for at in range(totals.n_rows):
        frontier.slot[frontier.rows[at].node] = 0
    moves = np.empty(totals.n_moves, MOVE)
    for at in range(totals.n_moves):
        moves[at] = frontier.moves[at]
    return members, moves, totals.work, totals.limited != 0


@kernel
def _shell_sort(values: Nodes) -> None:
    gap = len(values)
    while gap > 1:
        gap = max(1, gap * 5 // 13)
        for at in range(gap, len(values)):
            value, place = values[at], at
            while place >= gap and values[place - gap] > value:
                values[place] = values[place - gap]
                place -= gap
            values[place] = value
