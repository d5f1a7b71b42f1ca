"""The greedy methods, straight from their formulas. Each returns its set of members.

An edge without a weight has 1. Whole weights give exact fractions, and so exact ties.
"""

import math
from fractions import Fraction

import networkx as nx


def weight(network, u, v):
    return network[u][v].get("weight", 1)


def strength(network, node):
    return network.degree(node, "weight")


def inner_edges(network, nodes):
    return sum(weight(network, u, v) for u in nodes for v in network[u] if v in nodes) // 2


def cut_edges(network, nodes):
    return sum(weight(network, u, v) for u in nodes for v in network[u] if v not in nodes)


def rim(network, nodes):
    """Sorted, so that `max` breaks ties by natural order."""
    return sorted(nx.node_boundary(network, nodes))


def boundary(network, nodes):
    return {node for node in nodes if not nodes.issuperset(network[node])}


def common(network, u, v):
    return len(set(network[u]) & set(network[v]))


def local_m(network, nodes):
    cut = cut_edges(network, nodes)
    return Fraction(inner_edges(network, nodes), cut) if cut else math.inf


def _best_addition(network, members, measure, allowed=lambda node: True):
    options = filter(allowed, rim(network, members))
    return max(options, key=lambda node: measure(network, members | {node}), default=None)


def _prune(network, members, start, measure):
    while loose := sorted(members - start):
        worst = max(loose, key=lambda node: measure(network, members - {node}))
        if measure(network, members - {worst}) <= measure(network, members):
            break
        members = members - {worst}
    return members


def m_method(network, start, prune=False):
    members = set(start)
    while (best := _best_addition(network, members, local_m)) is not None:
        if local_m(network, members | {best}) < local_m(network, members):
            break
        members.add(best)
    return _prune(network, members, set(start), local_m) if prune else members


def dmf(network, start):
    members = set(start)

    def two_steps(node):
        return {far for middle in network[node] for far in network[middle]}

    def omega_1(node):
        return max(
            (common(network, node, member) + 1) / network.degree(member)
            + 0.1 * ((len(two_steps(node) & two_steps(member)) + 1) / len(two_steps(member)))
            for member in members.intersection(network[node])
        )

    def omega_3(node):
        inside = members.intersection(network[node])
        closest = max(common(network, node, member) + 1 for member in inside)
        return max(closest, len(inside)) / network.degree(node)

    while (now := local_m(network, members)) < 1:
        harmless = [v for v in rim(network, members) if local_m(network, members | {v}) >= now]
        if not harmless:
            break
        members.add(max(harmless, key=omega_1))
    members = m_method(network, members)
    while close := [node for node in rim(network, members) if omega_3(node) > 0.5]:
        members.add(close[0])
    return members


def clauset_r(network, nodes):
    touching = list(network.edges(boundary(network, nodes)))
    inward = sum(weight(network, *edge) for edge in touching if nodes.issuperset(edge))
    return Fraction(inward, sum(weight(network, *edge) for edge in touching)) if touching else 1


def clauset(network, start):
    members = set(start)
    while (best := _best_addition(network, members, clauset_r)) is not None:
        if clauset_r(network, members | {best}) <= clauset_r(network, members):
            break
        members.add(best)
    return members


def l_inner(network, nodes):
    return Fraction(2 * inner_edges(network, nodes), max(1, len(nodes)))


def l_outer(network, nodes):
    return Fraction(cut_edges(network, nodes), max(1, len(boundary(network, nodes))))


def chen_l(network, nodes):
    outer = l_outer(network, nodes)
    return l_inner(network, nodes) / outer if outer else math.inf


def chen(network, start):
    """The members that are left, which need not hold `start`."""
    members, order = set(start), sorted(start)

    def densifies(node):
        return l_inner(network, members | {node}) > l_inner(network, members)

    while (best := _best_addition(network, members, chen_l, densifies)) is not None:
        if chen_l(network, members | {best}) <= chen_l(network, members):
            break
        members.add(best)
        order.append(best)
    return examine(network, order[::-1])


def examine(network, order):
    members = set(order)
    for node in order:
        rest = members - {node}
        if not (
            l_inner(network, members) > l_inner(network, rest)
            and l_outer(network, members) < l_outer(network, rest)
        ):
            members = rest
    return members


def lfm(network, start, alpha=1.0):
    def fitness(network, nodes):
        return 2 * inner_edges(network, nodes) / nx.volume(network, nodes, "weight") ** alpha

    members = set(start)
    while (best := _best_addition(network, members, fitness)) is not None:
        if fitness(network, members | {best}) <= fitness(network, members):
            break
        members = _prune(network, members | {best}, set(start), fitness)
    return members


def cosine(network, u, v, own_weight):
    a, b = ({n: own_weight} | {x: weight(network, n, x) for x in network[n]} for n in (u, v))
    squares = [sum(value**2 for value in row.values()) for row in (a, b)]
    return sum(a[x] * b[x] for x in a if x in b) / math.sqrt(math.prod(squares))


def lte(network, start, alpha=1.0):
    members, mean = set(start), network.size("weight") / network.size()

    def weight(nodes, inward):
        edges = [(u, v) for u in nodes for v in network[u] if (v in members) == inward]
        return sum(cosine(network, *edge, mean) for edge in edges)

    untried = set(rim(network, members))
    while untried:
        best = max(sorted(untried), key=lambda node: round(weight([node], True), 9))
        untried.remove(best)
        inner, inward = weight(members, True), weight([best], True)
        looseness = weight(members, False) / inner if inner else math.inf
        if looseness - (alpha * weight([best], False) - inward) / (2 * inward) > 1e-9:
            members.add(best)
            untried |= set(network[best]) - members
    return members


def tce(network, start, prune=True):
    members = set(start)

    def edge_score(u, v):
        shared = nx.common_neighbors(network, u, v)
        lesser = sum(min(weight(network, u, x), weight(network, v, x)) for x in shared)
        weaker = min(strength(network, u), strength(network, v))
        return Fraction(weight(network, u, v) + lesser, weaker)

    def score(node):
        inside = members.intersection(network[node])
        return sum(edge_score(member, node) for member in inside) / network.degree(node)

    def leaving(nodes):
        return Fraction(cut_edges(network, nodes), nx.volume(network, nodes, "weight"))

    untried = set(rim(network, members))
    while untried:
        best = max(sorted(untried), key=score)
        untried.remove(best)
        if leaving(members | {best}) < leaving(members):
            members.add(best)
            untried |= set(network[best]) - members
    for node in sorted(members) if prune else []:
        if len(members) > 1 and leaving(members - {node}) < leaving(members):
            members.remove(node)
    return members


def clusterone(network, start, min_density, keep_query=True):
    """From one node. No members if the result is discarded."""
    members, weights = set(start), [weight(network, *edge) for edge in network.edges]
    mean = Fraction(sum(weights), len(weights))
    unit = max(weights) if max(weights) <= 4 * mean else mean

    def cohesiveness(nodes):
        inner = inner_edges(network, nodes)
        return Fraction(inner, inner + cut_edges(network, nodes) + 2 * unit * len(nodes))

    def is_dense(nodes):
        pairs = math.comb(len(nodes), 2)
        return Fraction(inner_edges(network, nodes), unit * pairs) >= Fraction(str(min_density))

    while True:
        moves = [v for v in rim(network, members) if len(members) < 4 or is_dense(members | {v})]
        loose = members - set(start) if keep_query else members
        moves += [
            v
            for v in loose
            if len(members) > 1 and nx.is_connected(network.subgraph(members - {v}))
        ]
        scores = {node: cohesiveness(members ^ {node}) for node in moves}
        if max(scores.values(), default=0) <= cohesiveness(members):
            return members if len(members) > 2 and is_dense(members) else set()
        best = {node for node in moves if scores[node] == max(scores.values())}
        members ^= best & members or best


def rtlcd(network, query):
    def edges(nodes):
        return network.subgraph(nodes).number_of_edges()

    closed = {node: {node, *network[node]} for node in network}
    mass = {node: edges(closed[node]) for node in network}
    parent = {
        u: max(
            (v for v in sorted(network[u]) if mass[v] > mass[u]),
            key=lambda v: (edges(closed[u] & closed[v]), mass[v]),
            default=None,
        )
        for u in network
    }
    while parent[query] is not None:
        query = parent[query]
    members = {query}
    while joining := [
        v
        for v in rim(network, members)
        if parent[v] in members or edges(closed[v] & members | {v}) > edges(closed[v] - members)
    ]:
        members.update(joining)
    return members
