"""Many seeds grown in one call, so that a cover on threads seldom needs the GIL."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import int64, kernel
from lcd_core.kernels.spreading import OUT_OF_ROOM, push
from lcd_core.kernels.sweep import rank_and_sweep

MOST_VOLUME = 0.75
"""A cut past this share of the edge ends is low only because the small remainder is a community."""


@kernel
def _size_at_dip(indptr: Counts, order: Nodes, conductances: Floats, rise: float) -> int:
    best = volume = 0
    for at in range(len(order)):
        volume += indptr[order[at] + 1] - indptr[order[at]]
        if conductances[at] > rise * conductances[best]:
            break
        is_fair = volume <= MOST_VOLUME * indptr[-1] or conductances[at] == 0
        if is_fair and conductances[at] < conductances[best]:
            best = at
    return best + 1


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
) -> Nodes:
    """Push from each seed, sweep, and cut at the first dip from which conductance grows by `rise`.

    Returns the communities one after another, each with its seed but not sorted. `sizes` gets
    their sizes, and `endings` how each push ended.
    """
    members, used = np.empty(0, np.int32), 0
    mass = np.empty(1, np.float64)
    mass[0] = 1.0
    for i in range(len(seeds)):
        room, endings[i] = int64(min(2 / epsilons[i], 2.0**20)) + 1024, OUT_OF_ROOM
        while endings[i] == OUT_OF_ROOM:
            room = min(room, len(indices))
            nodes, scores, endings[i] = push(
                indptr, indices, slot, seeds[i : i + 1], mass, alpha, epsilons[i], max_work, room
            )
            room *= 4
        order, _, conductances = rank_and_sweep(indptr, indices, slot, nodes, scores, by_degree)
        size = _size_at_dip(indptr, order, conductances, rise)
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
