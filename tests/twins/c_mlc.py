"""C-MLC from the paper's text, with every neighbour taken."""

from fractions import Fraction

import networkx as nx

from tests.twins import diffusion


def similarity(network, u, v, beta=Fraction(1, 2)):
    common = set(network[u]) & set(network[v])
    pairs = len(common) * (len(common) - 1) // 2
    density = Fraction(network.subgraph(common).number_of_edges(), pairs) if pairs else 0
    jaccard = Fraction(len(common), len(set(network[u]) | set(network[v])))
    return beta * jaccard + (1 - beta) * density


def paths_by_centroid(network, query):
    groups = {}
    for start in sorted(network[query]):
        path = [query, start]
        while True:
            last = path[-1]
            step = max(sorted(network[last]), key=lambda other: similarity(network, last, other))
            if step in path:
                break
            path.append(step)
        centroid = max(path[-2:], key=lambda node: (network.degree(node), node))
        groups.setdefault(centroid, []).append(path)
    return groups


def communities(network, query, spread):
    found = set()
    for centroid, paths in paths_by_centroid(network, query).items():
        seeds = sorted(nx.utils.flatten(paths))
        mass = dict.fromkeys(seeds, 0.5 / len(set(seeds)))
        mass[query] += 0.3
        mass[centroid] += 0.2
        scores = spread(network, mass)
        found.add(frozenset({query, *diffusion.lowest_cut(network, scores)}))
    return found
