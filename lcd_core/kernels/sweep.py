"""Rank nodes by score, give the conductance of every prefix, and find its first dip."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.conductance import conductance
from lcd_core.kernels.jit import kernel
from lcd_core.kernels.primitives import heap_pop, heap_push
from lcd_core.kernels.weighting import Weighting

compiled_conductance = kernel(conductance)

_LEAST_CUT = 1e-12
"""A lighter cut, as a share of the volume, would be lost in the rounding of the sums."""


@kernel
def rank_and_sweep(
    indptr: Counts,
    indices: Nodes,
    slot: Nodes,
    nodes: Nodes,
    scores: Floats,
    by_degree: bool,
    weights: Weighting | None = None,
) -> tuple[Nodes, Floats, Floats]:
    """Nodes by falling key (ties to the first node), their keys, and the prefixes' conductances.

    The key is the score, over the degree or strength if `by_degree`. The whole graph is no cut,
    and gets 1.
    """
    count = len(nodes)
    heap_keys, heap_nodes = np.empty(count, np.float64), np.empty(count, np.int32)
    for i in range(count):
        node = nodes[i]
        strength = indptr[node + 1] - indptr[node] if weights is None else weights.strengths[node]
        key = scores[i] / strength if by_degree and strength > 0 else scores[i]
        heap_push(heap_keys, heap_nodes, i, key, node)
    order, keys = np.empty(count, np.int32), np.empty(count, np.float64)
    for i in range(count):
        order[i], keys[i] = heap_nodes[0], heap_keys[0]
        heap_pop(heap_keys, heap_nodes, count - i)
    conductances = np.empty(count, np.float64)
    total = float(len(indices)) if weights is None else weights.total
    n_ends = n_inner = 0  # Edges are counted with weights too, to know exactly when none leaves.
    volume = inner = 0.0
    for i in range(count):
        node = order[i]
        for edge in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            is_inner = slot[np.uint32(indices[edge])]
            n_inner += is_inner
            if weights is not None:
                inner += is_inner * weights.edges[edge]
        slot[node] = 1
        n_ends += indptr[node + 1] - indptr[node]
        cut = float(n_ends - 2 * n_inner)
        if weights is None:
            volume = float(n_ends)
        else:
            volume += weights.strengths[node]
            cut = max(volume - 2 * inner, _LEAST_CUT * volume) if cut else 0.0
        is_whole = 0 < n_ends == len(indices)
        conductances[i] = 1.0 if is_whole else compiled_conductance(cut, volume, total)
    for i in range(count):
        slot[order[i]] = 0
    return order, keys, conductances


@kernel
def first_dip(conductances: Floats, rise: float, most: int) -> int:
    """The size of the best prefix before conductance first rises to `rise` times the best so far.

    A prefix of more than `most` nodes counts only if no edge leaves it.
    """
    best = 0
    for at in range(len(conductances)):
        if conductances[at] > rise * conductances[best]:
            break
        if conductances[at] < conductances[best] and (at < most or conductances[at] == 0):
            best = at
    return best + 1
