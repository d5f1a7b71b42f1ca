"""Kith's groups, worked out anew from a networkx graph at every step."""

from math import log

import networkx as nx
from scipy.stats import chi2_contingency, entropy


def sums(graph, members):
    inner = 2 * graph.subgraph(members).size("weight")
    return inner, nx.volume(graph, members, "weight"), len(members)


def fit(graph, members):
    """Half the volume times the divergence of the inner share from the share by chance."""
    inner, volume, _ = sums(graph, members)
    if not volume:
        return 0
    share, chance = inner / volume, volume / (2 * graph.size("weight"))
    if share <= chance:
        return 0
    outer = (1 - share) * log((1 - share) / (1 - chance)) if share < 1 else 0
    return volume * (share * log(share / chance) + outer) / 2


def moved(graph, order, passes=20):
    """Each node's group after local moves from singletons."""
    group, at_rest = {node: node for node in graph}, set()
    for _ in range(passes):
        for node in order:
            if node in at_rest:
                continue
            at_rest.add(node)
            best, best_gain = None, float("-inf")
            for g in [group[node], *(group[other] for other in sorted(graph[node]))]:
                members = {other for other in graph if group[other] == g} - {node}
                gain = fit(graph, members | {node}) - fit(graph, members)
                if gain > best_gain + 1e-9:
                    best, best_gain = g, gain
            if best != group[node]:
                group[node] = best
                at_rest -= {other for other in graph[node] if group[other] != best}
    return group


def may_merge(graph, a, b, price):
    """Step 3 of docs/kith.md."""
    (inner_a, volume_a, _), (inner_b, volume_b, _) = sums(graph, a), sums(graph, b)
    between, volume = nx.cut_size(graph, a, b, "weight"), volume_a + volume_b
    table, evidence = [[inner_a, between], [between, inner_b]], 0
    if between**2 < inner_a * inner_b:
        evidence = chi2_contingency(table, False, "log-likelihood").statistic / 4
    cost = len(a | b) * entropy([len(a), len(b)])
    smaller = min(volume, 2 * graph.size("weight") - volume)
    theirs = (leaving(graph, a) + leaving(graph, b) + 3) / volume
    leak = min(1, (leaving(graph, a | b) + 3) / smaller / theirs) if smaller > 1e-6 else 1
    pairs = len(a) * (len(a) - 1) + len(b) * (len(b) - 1)
    density = min(1, (inner_a + inner_b) / pairs) if pairs else 0
    loss = fit(graph, a) + fit(graph, b) - fit(graph, a | b)
    return evidence * leak <= price * (1 - density / 2) * cost and (loss < cost or leak <= 0.75)


def leaving(graph, members):
    return nx.cut_size(graph, members, weight="weight")


def merged(graph, group, price):
    """The groups, by name, after passes in which each joins the best neighbour that it may."""
    sets = {name: {node for node in graph if group[node] == name} for name in set(group.values())}
    volume = lambda name: nx.volume(graph, sets[name], "weight")  # noqa: E731
    while True:
        before = len(sets)
        for a in sorted(sorted(sets), key=volume):
            shares = {
                b: between / (leaving(graph, sets[a]) + leaving(graph, sets[b]))
                for b in sorted(sets)
                if b != a and volume(b) >= volume(a)
                if (between := nx.cut_size(graph, sets[a], sets[b], "weight"))
                if may_merge(graph, sets[a], sets[b], price)
            }
            if shares:
                best = max(shares, key=shares.get)
                sets[best] |= sets.pop(a)
        if len(sets) == before:
            return sets
