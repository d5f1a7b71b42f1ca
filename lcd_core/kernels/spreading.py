"""Personalised PageRank by pushes, and the heat kernel by relaxation.

Both pass over the same edges many times. So they number the nodes as they meet them, and copy a
node's row in those numbers the first time that it spreads: after that, all their reads are close
together. `room` is the number of row entries that may be copied.

With weights, a node's strength takes the place of its degree, and a neighbour's share goes by the
weight of its edge.
"""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.weighting import Weighting

FINISHED, OUT_OF_WORK, OUT_OF_ROOM = 0, 1, 2


@register_jitable
def next_room(room: int, threshold: float, n_entries: int) -> int:
    """The room to try after `room`, or first if that is 0, for nodes that spread at `threshold`."""
    return min(4 * room if room else int(min(2 / threshold + 1024, 2.0**20)), n_entries)


@kernel
def _number(
    new: Nodes, slot: Nodes, nodes: Nodes, count: int, rows: NDArray[np.uint32], used: int
) -> int:
    """Write the local numbers of `new` to `rows[used:]`. Returns how many nodes have a number."""
    for i in range(len(new)):
        node = new[i]
        number = slot[node]
        unseen = number == 0
        nodes[count] = node
        count += unseen
        number = count if unseen else number
        slot[node] = number
        rows[used + i] = number - 1
    return count


@kernel
def _scored(slot: Nodes, nodes: Nodes, scores: Floats, count: int) -> tuple[Nodes, Floats]:
    """Clear `slot`, and keep the nodes with a score."""
    kept = 0
    for i in range(count):
        slot[nodes[i]] = 0
        if scores[i] > 0:
            nodes[kept], scores[kept] = nodes[i], scores[i]
            kept += 1
    kept_nodes, kept_scores = np.empty(kept, np.int32), np.empty(kept, np.float64)
    for i in range(kept):
        kept_nodes[i], kept_scores[i] = nodes[i], scores[i]
    return kept_nodes, kept_scores


@kernel
def push(
    indptr: Counts,
    indices: Nodes,
    slot: Nodes,
    seeds: Nodes,
    mass: Floats,
    alpha: float,
    epsilon: float,
    max_work: int,
    room: int,
    weights: Weighting | None = None,
) -> tuple[Nodes, Floats, int]:
    """The lazy push, first in first out. Returns nodes, their scores, and how it ended."""
    size = room + 2 * len(seeds) + 1
    nodes, row_at = np.empty(size, np.int32), np.empty(size, np.int64)
    rows, degree = np.empty(size, np.uint32), np.empty(size, np.int64)
    scores, residual = np.empty(size, np.float64), np.empty(size, np.float64)
    enough = np.empty(size, np.float64)
    # One round of the queue is read from one half while the next is written to the other.
    queue = np.empty(2 * size, np.uint32)
    count = len(seeds)
    for i in range(count):
        nodes[i], slot[seeds[i]], queue[i] = seeds[i], i + 1, i
        degree[i] = indptr[seeds[i] + 1] - indptr[seeds[i]]
        scores[i], residual[i], row_at[i] = 0.0, mass[i], -1
        enough[i] = epsilon * (degree[i] if weights is None else weights.strengths[seeds[i]])
    first, last, used, work, ending = 0, count, 0, 0, FINISHED
    while first < last and ending == FINISHED:
        next_first = size - first
        tail = np.uint64(next_first)
        for at in range(first, last):
            u = queue[at]
            if degree[u] == 0:
                scores[u] = residual[u]
                continue
            if work > max_work or stopped():
                ending = OUT_OF_WORK
                break
            if row_at[u] < 0:
                if used + degree[u] > room:
                    ending = OUT_OF_ROOM
                    break
                known, start = count, indptr[nodes[u]]
                count = _number(indices[start : start + degree[u]], slot, nodes, count, rows, used)
                for i in range(known, count):
                    degree[i] = indptr[nodes[i] + 1] - indptr[nodes[i]]
                    strength = degree[i] if weights is None else weights.strengths[nodes[i]]
                    scores[i], residual[i], row_at[i], enough[i] = 0.0, 0.0, -1, epsilon * strength
                row_at[u] = used
                used += degree[u]
            work += degree[u]
            scores[u] += (1 - alpha) * residual[u]
            residual[u] = alpha * residual[u] / 2
            unit = residual[u] / (degree[u] if weights is None else weights.strengths[nodes[u]])
            to_graph = np.uint64(indptr[nodes[u]] - row_at[u])
            for edge in range(np.uint64(row_at[u]), np.uint64(row_at[u] + degree[u])):
                v = rows[edge]
                share = unit if weights is None else unit * weights.edges[edge + to_graph]
                before = residual[v]
                residual[v] = before + share
                queue[tail] = v
                tail += np.uint64((before < enough[v]) & (before + share >= enough[v]))
            queue[tail] = u
            tail += np.uint64(residual[u] >= enough[u])
        first, last = next_first, int64(tail)  # type: ignore[assignment]
    kept_nodes, kept_scores = _scored(slot, nodes, scores, count)
    return kept_nodes, kept_scores, ending


@kernel
def relax(
    indptr: Counts,
    indices: Nodes,
    slot: Nodes,
    seeds: Nodes,
    mass: Floats,
    weights: Floats,
    thresholds: Floats,
    max_work: int,
    room: int,
    edge_weights: Weighting | None = None,
) -> tuple[Nodes, Floats, int]:
    """Sum `weights[j]` times the walk after j steps, dropping shares under the step's threshold."""
    size = room + len(seeds) + 1
    nodes, row_at = np.empty(size, np.int32), np.empty(size, np.int64)
    rows, degree = np.empty(size, np.uint32), np.empty(size, np.float64)
    strength = degree if edge_weights is None else np.empty(size, np.float64)
    scores, walk = np.empty(size, np.float64), np.empty(size, np.float64)
    active, active_mass = np.empty(size, np.uint32), np.empty(size, np.float64)
    count = n_active = len(seeds)
    for i in range(count):
        nodes[i], slot[seeds[i]], active[i], active_mass[i] = seeds[i], i + 1, i, mass[i]
        degree[i] = indptr[seeds[i] + 1] - indptr[seeds[i]]
        scores[i], walk[i], row_at[i] = 0.0, 0.0, -1
        if edge_weights is not None:
            strength[i] = edge_weights.strengths[seeds[i]]
    step, used, work, ending = 0, 0, 0, FINISHED
    while n_active > 0 and step < len(weights) and ending == FINISHED:
        for at in range(n_active):
            u = active[at]
            length = int(degree[u])
            if length == 0:
                scores[u] = active_mass[at]
                continue
            if row_at[u] < 0:
                if used + length > room:
                    ending = OUT_OF_ROOM
                    break
                known, start = count, indptr[nodes[u]]
                count = _number(indices[start : start + length], slot, nodes, count, rows, used)
                for i in range(known, count):
                    degree[i] = indptr[nodes[i] + 1] - indptr[nodes[i]]
                    scores[i], walk[i], row_at[i] = 0.0, 0.0, -1
                    if edge_weights is not None:
                        strength[i] = edge_weights.strengths[nodes[i]]
                row_at[u] = used
                used += length
            work += length
            scores[u] += weights[step] * active_mass[at]
            unit = active_mass[at] / strength[u]
            to_graph = np.uint64(indptr[nodes[u]] - row_at[u])
            for edge in range(np.uint64(row_at[u]), np.uint64(row_at[u] + length)):
                share = unit if edge_weights is None else unit * edge_weights.edges[edge + to_graph]
                walk[rows[edge]] += share
        step += 1
        threshold, n_active = thresholds[min(step, len(weights) - 1)], 0
        for i in range(count):
            active[n_active], active_mass[n_active] = i, walk[i]
            n_active += (walk[i] >= threshold * strength[i]) & (strength[i] > 0)
            walk[i] = 0.0
        if (work > max_work or stopped()) and ending == FINISHED:
            ending = OUT_OF_WORK
    kept_nodes, kept_scores = _scored(slot, nodes, scores, count)
    return kept_nodes, kept_scores, ending
