"""Where label propagation must end, and DBSCAN with nothing saved."""

import networkx as nx
import numpy as np
from scipy.spatial.distance import cdist


def is_settled(network, labels):
    """Whether no label weighs more among a node's neighbours than its own, however ties went."""

    def support(node, label):
        edges = network.edges(node, data="weight", default=1)
        return sum(weight for _, other, weight in edges if labels[other] == label)

    return all(support(u, labels[u]) >= support(u, labels[v]) for u in network for v in network[u])


def dbscan(points, radius, least):
    """Clusters are numbered by their first core point; a border point joins the first."""
    near = cdist(points, points) <= radius
    cores = np.flatnonzero(near.sum(axis=1) >= least)
    parts = sorted(nx.connected_components(nx.from_numpy_array(near).subgraph(cores)), key=min)
    labels = np.full(len(points), -1)
    for number, part in enumerate(parts):
        labels[(labels == -1) & near[list(part)].any(axis=0)] = number
    return labels.tolist()
