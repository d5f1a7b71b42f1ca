"""SOLCD's test that every shortest path to a node falls in influence."""

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def judge_candidates(
    indptr: Counts,
    indices: Nodes,
    influence: Counts,
    layer: Nodes,
    distance: Nodes,
    seen: Nodes,
    candidates: Nodes,
    depth: int,
    radius: int,
    allowance: int,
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
                if steps == 1 and layer[other] == depth and influence[other] > influence[node]:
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
