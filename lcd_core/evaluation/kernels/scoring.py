"""Scores for many answers in one call, so that a batch on threads seldom needs the GIL.

Set s is `members[starts[s]:starts[s + 1]]`. `evaluation/measures.py` has the definitions.
"""

from math import log

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def _information(count: int, n: int) -> float:
    return -count / n * log(count / n) if count > 0 else 0.0


@kernel
def _split_nmi(both: int, ours: int, theirs: int, n: int) -> float:
    if both == ours and both == theirs:
        return 1.0
    apart = _information(ours, n) + _information(n - ours, n)
    apart += _information(theirs, n) + _information(n - theirs, n)
    joint = _information(both, n) + _information(n - ours - theirs + both, n)
    joint += _information(ours - both, n) + _information(theirs - both, n)
    return max(0.0, 2 * (apart - joint) / apart)


@kernel
def _count_inside(inside: Nodes, nodes: Nodes, low: int, high: int) -> int:
    count = 0
    for at in range(np.uint64(low), np.uint64(high)):
        count += inside[np.uint32(nodes[at])]
    return count


@kernel
def score_answers(
    indptr: Counts,
    indices: Nodes,
    inside: Nodes,
    queries: Nodes,
    answers: Counts,
    starts: Counts,
    members: Nodes,
    true_starts: Counts,
    true_members: Nodes,
    holder_starts: Counts,
    holders: Nodes,
    sums: Floats,
) -> None:
    """Query q found the sets `answers[q]:answers[q + 1]`, and `holders` has each node's true sets.

    `sums[q]` gets, summed over the found sets, the size, the conductance, and the best precision,
    Jaccard index and NMI; then, summed over the true sets, the best recall and Jaccard index.
    """
    n = len(indptr) - 1
    for q in range(len(queries)):
        first = holder_starts[queries[q]]
        n_true = holder_starts[queries[q] + 1] - first
        best = np.zeros((n_true, 2), np.float64)
        for found in range(answers[q], answers[q + 1]):
            low, high = starts[found], starts[found + 1]
            for at in range(low, high):
                inside[members[at]] = 1
            volume = inner = 0
            for at in range(low, high):
                row, row_end = indptr[members[at]], indptr[members[at] + 1]
                volume += row_end - row
                inner += _count_inside(inside, indices, row, row_end)
            sums[q, 0] += high - low
            if inner < volume:
                sums[q, 1] += (volume - inner) / min(volume, len(indices) - volume)
            precision = jaccard = nmi = 0.0
            for true in range(n_true):
                number = holders[first + true]
                row, row_end = true_starts[number], true_starts[number + 1]
                both = _count_inside(inside, true_members, row, row_end)
                index = both / (high - low + row_end - row - both)
                precision, jaccard = max(precision, both / (high - low)), max(jaccard, index)
                nmi = max(nmi, _split_nmi(both, high - low, row_end - row, n))
                best[true, 0] = max(best[true, 0], both / (row_end - row))
                best[true, 1] = max(best[true, 1], index)
            sums[q, 2] += precision
            sums[q, 3] += jaccard
            sums[q, 4] += nmi
            for at in range(low, high):
                inside[members[at]] = 0
        for true in range(n_true):
            sums[q, 5] += best[true, 0]
            sums[q, 6] += best[true, 1]
