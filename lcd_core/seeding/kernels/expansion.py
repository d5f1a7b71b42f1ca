"""Many seeds grown in one call, so that a cover on threads seldom needs the GIL."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.spreading import OUT_OF_ROOM, next_room, push
from lcd_core.kernels.sweep import first_dip, rank_and_sweep
from lcd_core.kernels.weighting import Weighting

MOST_VOLUME = 0.75
"""A cut past this share of the volume is low only because the small remainder is a community."""


@kernel
def _most_members(indptr: Counts, order: Nodes, weights: Weighting | None) -> int:
    """How many of the first nodes stay within `MOST_VOLUME`."""
    left = MOST_VOLUME * (indptr[-1] if weights is None else weights.total)
    for at in range(len(order)):
        node = order[at]
        left -= indptr[node + 1] - indptr[node] if weights is None else weights.strengths[node]
        if left < 0:
            return at
    return len(order)


@kernel
def grow_seeds(
    indptr: Counts,
    indices: Nodes,
    slot: Nodes,
    seeds: Nodes,
    epsilons: Floats,
    alpha: float,
    by_degree: bool,
    rise: float,
    max_work: int,
    sizes: Counts,
    endings: Counts,
    weights: Weighting | None = None,
) -> Nodes:
    """Push from each seed, sweep, and cut at the first dip from which conductance grows by `rise`.

    Returns the communities one after another, each with its seed but not sorted. `sizes` gets
    their sizes, and `endings` how each push ended.
    """
    members, used = np.empty(0, np.int32), 0
    mass = np.empty(1, np.float64)
    mass[0] = 1.0
    for i in range(len(seeds)):
        seed, epsilon = seeds[i : i + 1], epsilons[i]
        room, endings[i] = int64(0), OUT_OF_ROOM
        while endings[i] == OUT_OF_ROOM:
            room = next_room(room, epsilon, len(indices))
            nodes, scores, endings[i] = push(
                indptr, indices, slot, seed, mass, alpha, epsilon, max_work, room, weights
            )
        if stopped():
            break
        order, _, curve = rank_and_sweep(indptr, indices, slot, nodes, scores, by_degree, weights)
        size = first_dip(curve, rise, _most_members(indptr, order, weights))
        if used + size >= len(members):
            earlier, members = members, np.empty(2 * (used + size + 1), np.int32)
            for at in range(used):
                members[at] = earlier[at]
        members[used], sizes[i] = seeds[i], 1
        for at in range(size):
            if order[at] != seeds[i]:
                members[used + sizes[i]] = order[at]
                sizes[i] += 1
        used += sizes[i]
    return members[:used]
