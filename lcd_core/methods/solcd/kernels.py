"""Core numbers, and SOLCD's test that every shortest path to a node falls in influence."""

from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import heap_pop, heap_push
from lcd_core.kernels.weighting import Weighting


@kernel
def core_numbers(indptr: Counts, indices: Nodes) -> Nodes:
    """For each node, the largest k for which it lies in a subgraph of least degree k.

    This is Batagelj and Zaversnik's bucket peeling.
    """
    n = len(indptr) - 1
    core, order, place = np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    highest = 0
    for node in range(n):
        core[node] = indptr[node + 1] - indptr[node]
        highest = max(highest, core[node])
    bucket_start = np.empty(highest + 1, np.int64)
    for degree in range(highest + 1):
        bucket_start[degree] = 0
    for node in range(n):
        bucket_start[core[node]] += 1
    for degree in range(highest):
        bucket_start[degree + 1] += bucket_start[degree]
    for node in range(n):
        bucket_start[core[node]] -= 1
        place[node] = bucket_start[core[node]]
        order[place[node]] = node
    for at in range(n):
        if stopped():
            break
        peeled = core[order[at]]
        for edge in range(indptr[order[at]], indptr[order[at] + 1]):
            node = indices[edge]
            if core[node] > peeled:
                front = bucket_start[core[node]]
                other = order[front]
                order[front], order[place[node]] = node, other
                place[other], place[node] = place[node], front
                bucket_start[core[node]] += 1
                core[node] -= 1
    return core


@kernel
def strength_cores(indptr: Counts, indices: Nodes, weights: Weighting) -> Floats:
    """For each node, the largest s for which it lies in a subgraph of least strength s."""
    n = len(indptr) - 1
    core, is_peeled = weights.strengths.copy(), np.zeros(n, np.bool_)
    room = n + len(indices) // 2
    keys, items, size = np.empty(room, np.float64), np.empty(room, np.int32), int64(0)
    for node in range(n):
        size = heap_push(keys, items, size, -core[node], node)
    level = 0.0
    while size and not stopped():
        weakest = items[0]
        size = heap_pop(keys, items, size)
        if is_peeled[weakest]:
            continue
        is_peeled[weakest] = True
        level = core[weakest] = max(level, core[weakest])
        for edge in range(indptr[weakest], indptr[weakest + 1]):
            node = int64(indices[edge])
            if not is_peeled[node]:
                core[node] -= weights.edges[edge]
                size = heap_push(keys, items, size, -core[node], node)
    return core


@register_jitable
def falls(higher: Any, lower: Any, rounding: float) -> Any:
    """Whether influence falls strictly, for numbers or arrays of them."""
    return higher > lower * (1 + rounding) if rounding else higher > lower


@kernel
def judge_candidates(
    indptr: Counts,
    indices: Nodes,
    influence: NDArray[Any],
    layer: Nodes,
    distance: Nodes,
    seen: Nodes,
    candidates: Nodes,
    depth: int,
    radius: int,
    allowance: int,
    rounding: float = 0.0,
) -> tuple[NDArray[np.bool_], int]:
    """Verdicts on as many candidates for layer `depth` as `allowance` edge visits pay for.

    `layer` and `distance` are 1 at the query, 0 where unknown; distances are known up to `radius`
    steps. A candidate passes unless a rival neighbour (one that is not a more influential member
    of the layer before) is within `depth - 1` steps of the query. The search goes back from the
    rivals just far enough to meet the known distances. Also returns the visits made.
    """
    verdicts = np.empty(len(candidates), np.bool_)
    queue = np.empty(min(allowance, len(influence)) + 1, np.int32)
    work = 0
    for at in range(len(candidates)):
        candidate = candidates[at]
        queue[0], seen[candidate] = candidate, 1
        head, tail, passes, paid = 0, 1, True, True
        while head < tail and passes:
            node = queue[head]
            head += 1
            steps = seen[node]
            paid = work + indptr[node + 1] - indptr[node] <= allowance
            if not paid:
                break
            work += indptr[node + 1] - indptr[node]
            for edge in range(indptr[node], indptr[node + 1]):
                other = indices[edge]
                is_before = steps == 1 and layer[other] == depth
                if is_before and falls(influence[other], influence[node], rounding):
                    continue
                if distance[other] > 0:
                    passes = False
                    break
                if steps + radius < depth and seen[other] == 0:
                    queue[tail], seen[other] = other, steps + 1
                    tail += 1
        for i in range(tail):
            seen[queue[i]] = 0
        if not paid:
            return verdicts[:at], work
        verdicts[at] = passes
    return verdicts[: len(candidates)], work
