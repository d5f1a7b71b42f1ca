"""Local seeding straight from the paper's formulas, on networkx graphs with or without weights."""

from math import comb, sqrt

import networkx as nx
import numpy as np

from tests.twins.diffusion import conductance


def centrality(network, name):
    degree = network.degree(weight="weight")
    adjacency = nx.to_numpy_array(network, sorted(network))

    def closed(u):
        return {u, *network[u]}

    def extended(u):
        return degree[u] + sum(degree[v] for v in network[u])

    def mass(u):
        return network.subgraph(closed(u)).size("weight")

    def summed(similarity):
        return lambda u: sum(similarity(u, v) for v in network[u])

    formula = {
        "d": lambda u: degree[u],
        "extd": extended,
        "accd": lambda u: degree[u] + sum(map(extended, network[u])),
        "nm": mass,
        "ce": lambda u: -nx.cut_size(network, closed(u), weight="weight") / (extended(u) or 1),
        "de": lambda u: mass(u) / comb(degree[u] + 1, 2) if degree[u] > 1 else 0,
        "lcc": lambda u: nx.clustering(network, u),
        "coredc": summed(
            lambda u, v: len(closed(u) & closed(v)) / sqrt(len(closed(u)) * len(closed(v)))
        ),
        "coredj": summed(lambda u, v: len(closed(u) & closed(v)) / len(closed(u) | closed(v))),
        "coredp": summed(lambda u, v: np.corrcoef(adjacency[u], adjacency[v])[0, 1]),
        "coredpa": summed(lambda u, v: degree[u] * degree[v]),
    }[name]
    return [formula(u) for u in sorted(network)]


def seeds(network, values):
    chosen = []
    for u in sorted(network):
        if not any(v in chosen or values[v] > values[u] + 1e-10 for v in network[u]):
            chosen.append(u)
    return chosen


def cut(network, order, rise, most_volume):
    """Of the prefixes that are allowed, the best of those before the first clear rise."""
    total = nx.volume(network, network, "weight")
    prefixes = [order[:size] for size in range(1, len(order) + 1)]
    curve = [conductance(network, nodes) for nodes in prefixes]
    allowed = [
        at
        for at, nodes in enumerate(prefixes)
        if at == 0 or curve[at] == 0 or nx.volume(network, nodes, "weight") <= most_volume * total
    ]

    def best_before(end):
        return min((at for at in allowed if at < end), key=curve.__getitem__)

    rises = (at for at in range(1, len(order)) if curve[at] > rise * curve[best_before(at)])
    return prefixes[best_before(next(rises, len(order)))]


def merged(sets, overlap):
    while True:
        groups = []
        for members in sorted(sets, key=len, reverse=True):
            best = max(groups, key=lambda group: len(group & members), default=set())
            if best & members and len(best & members) / len(members) >= overlap:
                best |= members
            else:
                groups.append(set(members))
        if len(groups) == len(sets):
            return groups
        sets = groups
