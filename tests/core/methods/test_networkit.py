"""Our answers are NetworKit's, up to ties.

We settle a tie between nodes by their order, so renumbering a graph settles it in other ways.
With random real weights there are no ties, and the answers must be the same.
"""

import random

import networkit as nk
import networkx as nx
import pytest

import lcd_core as lcd
from tests.graphs import each_random_graph, with_weights
from tests.twins import growth


def peer_and_queries(network):
    nk.setSeed(0, False)
    peer = nk.Graph(len(network))
    for edge in network.edges:
        peer.addEdge(*edge)
    linked = [node for node in network if network.degree(node)]
    return peer, [*([node] for node in linked[::6]), linked[:2]]


def under_renumberings(network, query, method, **options):
    """The members, for each of many orders."""
    chance = random.Random(0)
    for _ in range(300):
        order = chance.sample(list(network), len(network))
        number = {node: place for place, node in enumerate(order)}
        graph = lcd.load(nx.relabel_nodes(network, number))
        result = lcd.detect(graph, [number[node] for node in query], method, **options)
        yield {order[place] for members in result.communities for place in members}


def can_end_at(wanted, network, start, prune):
    """Whether growth by M can, if ties go any way and a move that leaves M level is optional."""

    def choices(members, moved):
        scores = {nodes: growth.local_m(network, nodes) for nodes in [members, *moved]}
        return [nodes for nodes, score in scores.items() if score == max(scores.values())]

    def following(members, phase):
        if phase == "add":
            moved = [members | {node} for node in growth.rim(network, members)]
            return [(new, "end" if new == members else "drop") for new in choices(members, moved)]
        moved = [members - {node} for node in members - start if prune]
        return [(new, "add" if new == members else "drop") for new in choices(members, moved)]

    seen, waiting = set(), {(start, "add")}
    while waiting and (wanted, "end") not in waiting:
        nearest = min(waiting, key=lambda state: (len(state[0] ^ wanted), sorted(state[0])))
        seen.add(nearest)
        waiting = (waiting | set(following(*nearest) if nearest[1] != "end" else [])) - seen
    return bool(waiting)


@each_random_graph
@pytest.mark.parametrize("method", ["m", "lfm"])
def test_m_and_lfm_differ_only_in_ties_and_level_moves(network, method):
    graph, (peer, queries) = lcd.load(network), peer_and_queries(network)
    theirs = nk.scd.GCE(peer, "M") if method == "m" else nk.scd.LFMLocal(peer)
    for query in queries:
        ours = lcd.detect(graph, query, method).communities[0]
        answers = {ours, frozenset(theirs.expandOneCommunity(query))}
        if len(answers) > 1:
            assert all(can_end_at(end, network, frozenset(query), method != "m") for end in answers)


@each_random_graph
@pytest.mark.parametrize(
    ("method", "detector", "alpha"),
    [
        ("lfm", nk.scd.LFMLocal, 0.9),
        ("lte", nk.scd.LocalTightnessExpansion, 1.0),
        ("lte", nk.scd.LocalTightnessExpansion, 1.5),
    ],
)
def test_lfm_and_lte_differ_only_in_ties(network, method, detector, alpha):
    peer, queries = peer_and_queries(network)
    for query in queries:
        ours = under_renumberings(network, query, method, alpha=alpha)
        assert detector(peer, alpha).expandOneCommunity(query) in ours


def a_run_by_l(network, query, chance):
    """Chen's method with ties, level moves and the order of the examination left to chance."""
    members, grown = None, frozenset(query)
    while grown != members:
        members, inner = grown, growth.l_inner(network, grown)
        moved = [members | {node} for node in sorted(growth.rim(network, members))]
        moved = [members, *(new for new in moved if growth.l_inner(network, new) > inner)]
        scores = [growth.chen_l(network, nodes) for nodes in moved]
        grown = chance.choices(moved, [score == max(scores) for score in scores])[0]
    kept = growth.examine(network, chance.sample(sorted(members), len(members)))
    return kept if kept.issuperset(query) else set()


@each_random_graph
def test_chen_differs_only_in_ties_level_moves_and_the_order_of_the_examination(network):
    graph, (peer, queries) = lcd.load(network), peer_and_queries(network)
    chance = random.Random(0)
    for query in queries:
        ours = set().union(*lcd.detect(graph, query, "chen").communities)
        for answer in (ours, nk.scd.TwoPhaseL(peer).expandOneCommunity(query)):
            assert answer in (a_run_by_l(network, query, chance) for _ in range(300))


@each_random_graph
def test_the_clique_start_is_as_large_as_networkit_s(network):
    graph, (peer, queries) = lcd.load(network), peer_and_queries(network)
    for query in queries:
        ours = lcd.detect(graph, query, "lte", clique=True).details.start
        assert len(ours) == len(nk.scd.CliqueDetect(peer).expandOneCommunity(query))


def without_ties(network):
    """Our graph and the peer's with the same real weights, of mean 1, and the linked nodes."""
    network = with_weights(network, lambda chance: chance.uniform(0.2, 5))
    mean = network.size("weight") / network.size()
    peer = nk.Graph(len(network), weighted=True)
    for u, v, weight in network.edges(data="weight"):
        peer.addEdge(u, v, weight / mean)
    return lcd.load(network), peer, [node for node in network if network.degree(node) > 1]


@each_random_graph
@pytest.mark.parametrize(
    ("method", "options", "detector"),
    [
        ("m", {}, lambda peer: nk.scd.GCE(peer, "M")),
        ("lfm", {}, nk.scd.LFMLocal),
        ("lfm", {"alpha": 0.9}, lambda peer: nk.scd.LFMLocal(peer, 0.9)),
        ("lte", {}, nk.scd.LocalTightnessExpansion),
        ("lte", {"alpha": 1.5}, lambda peer: nk.scd.LocalTightnessExpansion(peer, 1.5)),
        ("tce", {}, lambda peer: nk.scd.TCE(peer, refine=True)),
        ("tce", {"prune": False}, lambda peer: nk.scd.TCE(peer, refine=False)),
    ],
)
def test_without_ties_every_answer_is_the_same(network, method, options, detector):
    graph, peer, queries = without_ties(network)
    ours = lcd.detect_many(graph, queries, method, weights=True, **options).communities
    assert ours == [[detector(peer).expandOneCommunity(query)] for query in queries]


@each_random_graph
def test_without_ties_chen_differs_only_in_the_order_of_the_examination(network):
    graph, peer, queries = without_ties(network)
    for query in queries:
        details = lcd.detect(graph, query, "chen", weights=True).details
        grown, theirs = {query, *details.joined}, nk.scd.TwoPhaseL(peer).expandOneCommunity(query)
        assert theirs < grown if details.dropped else theirs == grown


@each_random_graph
def test_without_ties_the_clique_start_is_the_same(network):
    graph, peer, queries = without_ties(network)
    for query in queries:
        ours = lcd.detect(graph, query, "lfm", clique=True, weights=True).details.start
        assert set(ours) == nk.scd.CliqueDetect(peer).expandOneCommunity(query)


@each_random_graph
def test_weighted_pagerank_is_the_same_within_the_tolerance(network):
    graph, peer, queries = without_ties(network)
    for query in queries[::10]:
        ours = lcd.detect(graph, query, "ppr", epsilon=1e-7, weights=True).details.scores
        for node, score in nk.scd.ApproximatePageRank(peer, 0.1, 1e-7).run(query):
            assert ours.get(node, 0) == pytest.approx(score / peer.weightedDegree(node), abs=2e-7)
