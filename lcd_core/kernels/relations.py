"""Each node's nearest node of greater centrality (NGC), and its fuzzy relation to it.

The searches run on an induced subgraph, whose nodes are numbered from 0.
"""

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import first_at_least, heap_pop, heap_push


@kernel
def step_strengths(
    indptr: Counts,
    indices: Nodes,
    marks: Nodes,
    nodes: Nodes,
    sub_indptr: Counts,
    sub_indices: Nodes,
    max_work: int,
) -> tuple[Floats, int]:
    """(1 + common neighbours) / d(x), in the whole graph, for each step x -> y; and the work.

    An edge's end of higher degree marks its neighbours, and the other counts the marks among its
    own. Past `max_work`, nothing more is counted.
    """
    strengths = np.empty(len(sub_indices), np.float64)
    work = 0
    for x in range(len(nodes)):
        first, end = indptr[nodes[x]], indptr[nodes[x] + 1]
        for at in range(first, end):
            marks[indices[at]] = 1
        for edge in range(sub_indptr[x], sub_indptr[x + 1]):
            y = sub_indices[edge]
            degree = indptr[nodes[y] + 1] - indptr[nodes[y]]
            if degree > end - first or (degree == end - first and y > x):
                continue
            shared = 1
            if work <= max_work and not stopped():
                work += degree
                for at in range(indptr[nodes[y]], indptr[nodes[y] + 1]):
                    shared += marks[indices[at]]
            back = first_at_least(sub_indices, sub_indptr[y], sub_indptr[y + 1], x)
            strengths[edge], strengths[back] = shared / (end - first), shared / degree
        for at in range(first, end):
            marks[indices[at]] = 0
    return strengths, work


@kernel
def nearest_greater(
    indptr: Counts,
    indices: Nodes,
    strengths: Floats,
    centrality: Counts,
    by_rank: Nodes,
    max_work: int,
) -> tuple[Nodes, Floats, int, bool]:
    """Each node's NGC, or -1, and the strength of the best path to it; the work; whether limited.

    `by_rank` lists the nodes by falling centrality, which settles ties. Past `max_work`, a search
    looks only at the node's own neighbours.
    """
    count = len(by_rank)
    rank, reached_by = np.empty(count, np.int32), np.empty(count, np.int32)
    leaders, relations = np.empty(count, np.int32), np.zeros(count, np.float64)
    for place in range(count):
        rank[by_rank[place]] = place
        leaders[place] = reached_by[place] = -1
    best = np.empty(count, np.float64)
    keys, items = np.empty(len(indices) + 1, np.float64), np.empty(len(indices) + 1, np.int32)
    work, limited = 0, False
    for source in by_rank[::-1]:
        if centrality[source] == centrality[by_rank[0]]:
            break
        reached_by[source], best[source] = source, 1.0
        size, floor = heap_push(keys, items, int64(0), 1.0, int64(rank[source])), 0.0
        while size:
            strength, node = keys[0], by_rank[items[0]]
            size = heap_pop(keys, items, size)
            if centrality[node] > centrality[source]:
                leaders[source], relations[source] = node, strength
                break
            if strength < best[node]:
                continue
            if (work > max_work or stopped()) and node != source:
                limited = True
                continue
            work += indptr[node + 1] - indptr[node]
            for edge in range(indptr[node], indptr[node + 1]):
                other, through = indices[edge], strength * strengths[edge]
                if through >= floor and (reached_by[other] != source or through > best[other]):
                    reached_by[other], best[other] = source, through
                    size = heap_push(keys, items, size, through, int64(rank[other]))
                    work += 8  # About the depth of the heap.
                    if centrality[other] > centrality[source]:
                        floor = through  # No weaker path can end the search.
    return leaders, relations, work, limited


@kernel
def follower_rates(indptr: Counts, indices: Nodes, centrality: Counts, leaders: Nodes) -> Floats:
    """The share of each node's neighbours whose chain of NGC links reaches it."""
    rates = np.zeros(len(leaders), np.float64)
    for node in range(len(leaders)):
        followers = 0
        for edge in range(indptr[node], indptr[node + 1]):
            link = indices[edge]
            while link >= 0 and centrality[link] < centrality[node]:
                link = leaders[link]
            followers += link == node
        if followers:
            rates[node] = followers / (indptr[node + 1] - indptr[node])
    return rates
