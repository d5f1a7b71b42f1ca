"""PageRank, the heat kernel and the sweep, as the papers write them. A weight is 1 if absent."""

import math
from collections import defaultdict, deque

import networkx as nx


def strength(network, node):
    return network.degree(node, weight="weight")


def weight(network, node, other):
    return network[node][other].get("weight", 1)


def push(network, mass, alpha, epsilon):
    scores, residual = defaultdict(float), defaultdict(float, mass)
    queue = deque(mass)
    while queue:
        node = queue.popleft()
        if not network.degree(node):
            scores[node] = residual[node]
            continue
        scores[node] += (1 - alpha) * residual[node]
        residual[node] = alpha * residual[node] / 2
        for other in sorted(network[node]):
            before = residual[other]
            residual[other] += (
                residual[node] / strength(network, node) * weight(network, node, other)
            )
            if before < epsilon * strength(network, other) <= residual[other]:
                queue.append(other)
        if residual[node] >= epsilon * strength(network, node):
            queue.append(node)
    return dict(scores)


def heat_kernel(network, mass, t, epsilon, as_in_c_mlc=False):
    """Kloster and Gleich's hk-relax, scaled by e^-t so that the scores sum to about 1."""
    steps = max(2, math.ceil(2 * t * math.log(1 / epsilon)))
    divisor = 2 * steps
    if as_in_c_mlc:
        divisor = steps = math.floor(2 * t * math.log10(1 / epsilon))
    psi = [1.0] * (steps + 1)
    for j in reversed(range(steps)):
        psi[j] = 1 + psi[j + 1] * t / (j + 1)
    scores, residual = defaultdict(float), dict(mass)
    for j in range(steps + 1):
        following = defaultdict(float)
        for node, held in residual.items():
            degree = strength(network, node)
            if j == 0 or held >= math.exp(t) * epsilon * degree / (divisor * psi[j]):
                scores[node] += held * math.exp(-t)
                for other in network[node]:
                    following[other] += t * held / (j + 1) / degree * weight(network, node, other)
        residual = following
    return dict(scores)


def conductance(network, nodes):
    volume, total = nx.volume(network, nodes), 2 * network.number_of_edges()
    if volume in (0, total):
        return min(volume, 1)
    return nx.conductance(network, nodes, weight="weight")


def sweep(network, scores):
    """The order, and the conductance of each prefix."""
    order = sorted(scores, key=lambda node: (-scores[node] / (strength(network, node) or 1), node))
    return order, [conductance(network, order[: size + 1]) for size in range(len(order))]


def lowest_cut(network, scores):
    order, curve = sweep(network, scores)
    return set(order[: curve.index(min(curve)) + 1])
