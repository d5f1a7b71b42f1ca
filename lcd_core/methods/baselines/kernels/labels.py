"""Two ways to label nodes: by their neighbours' labels, and by the density of points."""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import kernel, stopped
from lcd_core.kernels.weighting import ROUNDING, Weighting

NOISE = -1


@kernel
def propagate_labels(
    indptr: Counts, indices: Nodes, order: Nodes, most_rounds: int, weights: Weighting | None = None
) -> Nodes:
    """Each node in `order` takes its neighbours' commonest label, until none changes.

    Between equally common labels a node keeps its own, or else takes the one for which
    `order[node] ^ order[label]` is highest: a fixed order would let one label flood the graph.
    With `weights`, a neighbour's vote counts by the weight of its edge.
    """
    n = len(order)
    labels, votes = np.empty(n, np.int32), np.empty(n, np.float64)
    about = 1.0 if weights is None else 1 + ROUNDING
    for node in range(n):
        labels[node], votes[node] = node, 0
    for _ in range(most_rounds):
        changed = False
        for at in range(n):
            node = order[at]
            for edge in range(indptr[node], indptr[node + 1]):
                votes[labels[indices[edge]]] += 1.0 if weights is None else weights.edges[edge]
            own = best = labels[node]
            for edge in range(indptr[node], indptr[node + 1]):
                label = labels[indices[edge]]
                wins_tie = best != own and order[node] ^ order[label] > order[node] ^ order[best]
                if votes[label] > votes[best] * about or (
                    votes[label] * about >= votes[best] and wins_tie
                ):
                    best = label
            for edge in range(indptr[node], indptr[node + 1]):
                votes[labels[indices[edge]]] = 0
            labels[node] = best
            changed |= best != own
        if not changed:
            break
    return labels


@kernel
def _near(points: Floats, a: int, b: int, radius: float) -> bool:
    square = 0.0
    for axis in range(points.shape[1]):
        square += (points[a, axis] - points[b, axis]) ** 2
    return square <= radius * radius


@kernel
def dbscan(points: Floats, radius: float, least: int, max_work: int) -> tuple[Nodes, bool]:
    """A cluster number or `NOISE` for each row, and whether `max_work` comparisons fell short.

    Only unlabelled points are compared with a core point, so one wide cluster costs linear time.
    """
    n = len(points)
    labels, waiting, queue = np.empty(n, np.int32), np.empty(n, np.int64), np.empty(n + 1, np.int64)
    for point in range(n):
        labels[point], waiting[point] = NOISE, point
    n_waiting, clusters, work = n, 0, 0
    for start in range(n):
        queue[0], head, tail = start, 0, int(labels[start] == NOISE)
        while head < tail:
            if work > max_work or stopped():
                return labels, True
            point = queue[head]
            head += 1
            close = other = 0
            while other < n and close < least:
                close += _near(points, point, other, radius)
                other += 1
            work += other
            if close < least:
                continue
            kept = 0
            for at in range(n_waiting):
                if _near(points, point, waiting[at], radius):
                    labels[waiting[at]], queue[tail] = clusters, waiting[at]
                    tail += 1
                else:
                    waiting[kept] = waiting[at]
                    kept += 1
            work += n_waiting
            n_waiting = kept
        clusters += tail > 1
    return labels, False
