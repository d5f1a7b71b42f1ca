"""The largest or heaviest clique of a small graph, by branch and bound on bit sets.

A colouring gives the bound: a clique has at most one node of each colour.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.weighting import ROUNDING

Bits = Counts
"""A set of nodes, 64 to a word; or a table with one such set a row."""


class CliqueWeights(NamedTuple):
    """The small graph's rows, each with its heaviest edge first.

    `running[i]` is the sum of `edges[:i]`. `pulls` has each node's weight to the query, and the
    search adds to it the weight to the nodes that it has chosen.
    """

    indptr: Counts
    indices: Nodes
    edges: Floats
    running: Floats
    pulls: Floats


@kernel
def adjacency_bits(indptr: Counts, indices: Nodes, number: Nodes, count: int) -> Bits:
    """Each node's neighbours, renumbered by `number`. Numbers from `count` up are left out."""
    adjacency = np.zeros((count, (count + 63) >> 6), np.int64)
    for node in range(len(number)):
        for edge in range(indptr[node], indptr[node + 1]):
            other = number[indices[edge]]
            if number[node] < count and other < count:
                adjacency[number[node], other >> 6] |= 1 << (other & 63)
    return adjacency


@kernel
def _colour(adjacency: Bits, open_nodes: Bits, order: Nodes, colours: Nodes, end: int) -> int:
    """Colour the nodes greedily, append them by rising colour at `end`, and return the new end."""
    words = len(open_nodes)
    left, allowed = open_nodes.copy(), np.empty(words, np.int64)
    colour, first = 0, -1
    while first != end:
        colour, first = colour + 1, end
        for word in range(words):
            allowed[word] = left[word]
        for word in range(words):
            while allowed[word]:
                bit: int = trailing_zeros(allowed[word])  # type: ignore[call-arg]
                node = 64 * word + bit
                left[word] ^= 1 << bit
                allowed[word] ^= 1 << bit
                for later in range(word, words):
                    allowed[later] &= ~adjacency[node, later]
                order[end], colours[end] = node, colour
                end += 1
    return end


@kernel
def _is_held(held: Bits, chosen: Bits, open_nodes: Bits) -> bool:
    """Whether one of the sets holds all chosen and all open nodes."""
    for row in range(len(held)):
        outside = 0
        for word in range(len(chosen)):
            outside |= (chosen[word] | open_nodes[word]) & ~held[row, word]
        if outside == 0:
            return True
    return False


@kernel
def _pull(weights: CliqueWeights, node: int, sign: float) -> int:
    """Add a chosen node's edges to `pulls`, or take them off. Returns the work."""
    for edge in range(weights.indptr[node], weights.indptr[node + 1]):
        weights.pulls[weights.indices[edge]] += sign * weights.edges[edge]
    return int(weights.indptr[node + 1] - weights.indptr[node])


@kernel
def _bound_gains(
    weights: CliqueWeights, order: Nodes, colours: Nodes, gains: Floats, first: int, end: int
) -> None:
    """`gains[i]` gets a bound on the weight that the nodes of `order[first:i + 1]` can add.

    A node adds its pull, and half of its edges to one node of each other colour at most.
    """
    earlier_colours = this_colour = 0.0
    for at in range(first, end):
        if at > first and colours[at] != colours[at - 1]:
            earlier_colours, this_colour = earlier_colours + this_colour, 0.0
        row, row_end = weights.indptr[order[at]], weights.indptr[order[at] + 1]
        heaviest = weights.running[min(row + colours[end - 1] - 1, row_end)] - weights.running[row]
        this_colour = max(this_colour, weights.pulls[order[at]] + heaviest / 2)
        gains[at] = earlier_colours + this_colour


@kernel
def largest_clique(
    adjacency: Bits, held: Bits, volume: int, max_work: int, weights: CliqueWeights | None = None
) -> tuple[Nodes, int, bool]:
    """The largest clique that no set in `held` holds whole, or no nodes; the work; whether limited.

    `volume` is at least the sum of the degrees. Past `max_work`, it is the largest found so far.
    With `weights`, a clique's value is the weight of its edges and not its size.
    """
    count, words = adjacency.shape
    open_nodes = np.zeros((count + 1, words), np.int64)  # At each depth, those that could extend.
    for node in range(count):
        open_nodes[0, node >> 6] |= 1 << (node & 63)
    chosen, path, best = np.zeros(words, np.int64), np.empty(count, np.int32), np.empty(0, np.int32)
    # The untried branches of depth d are order[ends[d]:ends[d + 1]].
    order, colours = np.empty(count + volume, np.int32), np.empty(count + volume, np.int32)
    ends = np.zeros(count + 2, np.int64)
    ends[1] = _colour(adjacency, open_nodes[0], order, colours, int64(0))
    gains = np.empty(0 if weights is None else count + volume, np.float64)
    if weights is not None:
        _bound_gains(weights, order, colours, gains, int64(0), ends[1])
    values, to_beat = np.zeros(count + 1, np.float64), 0.0  # A value for each depth.
    about = 1.0 if weights is None else 1 + ROUNDING
    depth, work = 0, count * words
    while depth >= 0:
        top = ends[depth + 1] - 1
        if top < ends[depth] or (
            values[depth] + (colours[top] if weights is None else gains[top]) <= to_beat
        ):
            depth -= 1
            if depth >= 0:
                chosen[path[depth] >> 6] ^= 1 << (path[depth] & 63)
                if weights is not None:
                    _pull(weights, path[depth], -1.0)
            continue
        if work > max_work or stopped():
            return (path[:depth] if values[depth] > to_beat and not len(held) else best), work, True
        node, ends[depth + 1] = order[top], top
        open_nodes[depth, node >> 6] ^= 1 << (node & 63)
        chosen[node >> 6] ^= 1 << (node & 63)
        path[depth] = node
        values[depth + 1] = values[depth] + (1 if weights is None else weights.pulls[node])
        depth += 1
        for word in range(words):
            open_nodes[depth, word] = open_nodes[depth - 1, word] & adjacency[node, word]
        ends[depth + 1] = top
        if not _is_held(held, chosen, open_nodes[depth]):
            ends[depth + 1] = _colour(adjacency, open_nodes[depth], order, colours, top)
            if ends[depth + 1] == top and values[depth] > to_beat:
                best, to_beat = path[:depth].copy(), values[depth] * about
        if weights is not None:
            work += _pull(weights, node, 1.0)
            _bound_gains(weights, order, colours, gains, top, ends[depth + 1])
        work += 32 + words * (len(held) + ends[depth + 1] - top)
    return best, work, False
