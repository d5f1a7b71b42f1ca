"""Split a part of a graph into groups, by moving nodes and by merging groups.

The kernels see the subgraph on that part, with the `degrees` and the `total` volume of the whole
graph, so an edge that leaves the part counts as leaving its group. `group` names each node's
group. Row g of `sums` holds group g's inner edge ends, volume and size, and is kept up to date.
With `weights`, which stand beside `indices`, every count of edges is a sum of weights.
"""

from math import log

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, Weights
from lcd_core.kernels.jit import kernel

INNER, VOLUME, SIZE = 0, 1, 2
MOST_PASSES = 20
TIE = 1e-9
"""Gains that differ by less are equal, and the one met first wins."""

SPARE_EDGES = 3
"""Added to both counts of leaving edges, so that their ratio means little when they are few."""
SEALED = 0.75
"""A merge that leaves no more than this share of the leaving edges need not improve the fit."""


@kernel
def x_log_x(x: float) -> float:
    return x * log(x) if x > 0 else 0.0


@kernel
def fit(inner: float, volume: float, total: float) -> float:
    """The log-likelihood ratio, in nats, of a group's inner edges against random wiring."""
    if inner * total <= volume * volume or volume >= total:
        return 0.0
    nats = inner * log(inner * total / (volume * volume))
    if volume > inner:
        nats += (volume - inner) * log((volume - inner) * total / (volume * (total - volume)))
    return nats / 2


@kernel
def split_evidence(inner_a: float, inner_b: float, between: float) -> float:
    """The log-likelihood ratio of two groups against one, from the edges among them alone."""
    if between * between >= inner_a * inner_b:
        return 0.0
    cells = x_log_x(inner_a) + x_log_x(inner_b) + 2 * x_log_x(between)
    margins = x_log_x(inner_a + between) + x_log_x(inner_b + between)
    return (cells + x_log_x(inner_a + inner_b + 2 * between)) / 2 - margins


@kernel
def weigh_merge(
    sums: Floats, a: int, b: int, between: float, total: float
) -> tuple[float, float, float, float]:
    """What speaks for and against merging groups a and b.

    Returns the evidence that they are two; the nats that it takes to say which node is in which;
    the union's conductance as a share of theirs; and the fit that merging loses.
    """
    inner_a, inner_b = sums[a, INNER], sums[b, INNER]
    size_a, size_b = sums[a, SIZE], sums[b, SIZE]
    volume = sums[a, VOLUME] + sums[b, VOLUME]
    cost = x_log_x(size_a + size_b) - x_log_x(size_a) - x_log_x(size_b)
    leaving = volume - inner_a - inner_b + SPARE_EDGES
    smaller = max(min(volume, total - volume), TIE)  # Rounding can leave less than nothing.
    leak = min(1.0, (leaving - 2 * between) / leaving * volume / smaller)
    apart = fit(inner_a, sums[a, VOLUME], total) + fit(inner_b, sums[b, VOLUME], total)
    loss = apart - fit(inner_a + inner_b + 2 * between, volume, total)
    return split_evidence(inner_a, inner_b, between), cost, leak, loss


@kernel
def price_for(sums: Floats, a: int, b: int, price: float) -> float:
    """The price for two groups: down to a half as they near being cliques.

    Evidence takes edges to be Poisson counts, which vary more than the edges of a dense group can.
    """
    pairs = sums[a, SIZE] * (sums[a, SIZE] - 1) + sums[b, SIZE] * (sums[b, SIZE] - 1)
    density = min(1.0, (sums[a, INNER] + sums[b, INNER]) / max(pairs, 1.0))
    return float(price * (1 - density / 2))


@kernel
def _worth(inner: float, volume: float, size: float, total: float, naming: float) -> float:
    worth = fit(inner, volume, total)
    return worth + naming * x_log_x(size) if naming else worth


@kernel
def move_nodes(
    indptr: Counts,
    indices: Nodes,
    degrees: Floats,
    total: float,
    order: Counts,
    group: Counts,
    sums: Floats,
    naming: float,
    weights: Weights | None = None,
) -> None:
    """Move each node in `order` to the neighbouring group where it adds most to the fit.

    `naming` weighs the cost of naming each node's group, which is less for a large group. A node
    is looked at again only after a neighbour has moved to a group that is not its own.
    """
    count = len(degrees)
    links, worth = np.zeros(count, np.float64), np.zeros(count, np.float64)
    met, at_rest = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    for g in range(count):
        worth[g] = _worth(sums[g, INNER], sums[g, VOLUME], sums[g, SIZE], total, naming)
    for _ in range(MOST_PASSES):
        moved = False
        for at in range(count):
            node = order[at]
            if at_rest[node]:
                continue
            at_rest[node], n_met = 1, 0
            start, end = np.uint64(indptr[node]), np.uint64(indptr[node + 1])
            for edge in range(start, end):
                other = np.uint64(group[np.uint32(indices[edge])])
                met[n_met] = other
                n_met += links[other] == 0
                links[other] += 1.0 if weights is None else weights[edge]
            home = best = group[node]
            sums[home, INNER] -= 2 * links[home]
            sums[home, VOLUME] -= degrees[node]
            sums[home, SIZE] -= 1
            without = _worth(sums[home, INNER], sums[home, VOLUME], sums[home, SIZE], total, naming)
            best_gain, best_links = worth[home] - without, links[home]
            worth[home] = without
            for i in range(n_met):
                g = met[i]
                if g != home:
                    inner, volume = sums[g, INNER] + 2 * links[g], sums[g, VOLUME] + degrees[node]
                    gain = _worth(inner, volume, sums[g, SIZE] + 1, total, naming) - worth[g]
                    if gain > best_gain + TIE:
                        best, best_gain, best_links = g, gain, links[g]
                links[g] = 0
            sums[best, INNER] += 2 * best_links
            sums[best, VOLUME] += degrees[node]
            sums[best, SIZE] += 1
            worth[best] += best_gain
            if best != home:
                group[node], moved = best, True
                for edge in range(start, end):
                    neighbour = np.uint32(indices[edge])
                    at_rest[neighbour] &= group[neighbour] == best
        if not moved:
            break


@kernel
def merge_groups(
    indptr: Counts,
    indices: Nodes,
    total: float,
    order: Counts,
    group: Counts,
    sums: Floats,
    price: float,
    weights: Weights | None = None,
) -> int:
    """Merge each group in `order` into a neighbour of no less volume. Returns how many merged.

    Two groups may merge when evidence * leak <= `price_for` * cost, in the terms of `weigh_merge`,
    and the merge either loses less fit than it saves in cost or seals the union. Of several such
    neighbours, the one wins whose shared edges are the largest part of the pair's leaving edges.
    """
    count = len(group)
    links, met = np.zeros(count, np.float64), np.zeros(count + 1, np.int64)
    # Each group's nodes as a linked list, numbered from 1 so that 0 ends it.
    first, following = np.zeros(count, np.int64), np.zeros(count, np.int64)
    for node in range(count):
        following[node], first[group[node]] = first[group[node]], node + 1
    merged = 0
    for at in range(len(order)):
        a = order[at]
        n_met, node = 0, first[a] - 1
        while node >= 0:
            for edge in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
                other = np.uint64(group[np.uint32(indices[edge])])
                met[n_met] = other
                n_met += links[other] == 0
                links[other] += 1.0 if weights is None else weights[edge]
            node = following[node] - 1
        best, best_share, best_links = a, 0.0, 0.0
        for i in range(n_met):
            b = met[i]
            between, links[b] = links[b], 0
            if b == a or sums[b, VOLUME] < sums[a, VOLUME]:
                continue
            share = between / (sums[a, VOLUME] - sums[a, INNER] + sums[b, VOLUME] - sums[b, INNER])
            if share > best_share or (share == best_share and b < best):
                evidence, cost, leak, loss = weigh_merge(sums, a, b, between, total)
                needed = price_for(sums, a, b, price) * cost
                if evidence * leak <= needed and (loss < cost or leak <= SEALED):
                    best, best_share, best_links = b, share, between
        if best != a:
            merged += 1
            sums[best, INNER] += 2 * best_links
            for column in range(3):
                sums[best, column] += sums[a, column]
                sums[a, column] = 0
            while first[a]:
                node = first[a] - 1
                first[a], group[node] = following[node], best
                following[node], first[best] = first[best], node + 1
    return merged
