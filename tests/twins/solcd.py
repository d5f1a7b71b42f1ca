"""SOLCD from its definitions, by listing every shortest path."""

from itertools import pairwise

import networkx as nx


def strength_cores(network):
    """For whole weights: at each s, delete the nodes of strength under s until none is left."""
    cores, left, level = dict.fromkeys(network, 0), nx.Graph(network), 0
    while left:
        level += 1
        while weak := [node for node, strength in left.degree(weight="weight") if strength < level]:
            left.remove_nodes_from(weak)
        cores.update(dict.fromkeys(left, level))
    return cores


def influences(network):
    cores = strength_cores(network) if nx.is_weighted(network) else nx.core_number(network)
    return {node: sum(cores[other] for other in network[node]) for node in network}


def may_and_must(network, query):
    influence = influences(network)
    may = {node for node in network[query] if influence[node] >= influence[query]}
    must = {
        node
        for node in nx.node_connected_component(network, query) - {query}
        if all(
            influence[here] > influence[there]
            for path in nx.all_shortest_paths(network, query, node)
            for here, there in pairwise(path)
        )
    }
    return may, must
