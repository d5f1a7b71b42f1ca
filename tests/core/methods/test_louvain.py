import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.methods.louvain.method import clustering_of


@pytest.mark.parametrize("resolution", [0.5, 1, 3])
@pytest.mark.parametrize("weight", [None, "weight"])
def test_modularity_is_networkxs_and_as_high_as_its_louvains(weight, resolution):
    plain = nx.les_miserables_graph()
    graph = lcd.load(plain)
    options = {"weights": bool(weight), "resolution": resolution}
    results = [lcd.detect(graph, node, "louvain", **options) for node in plain]
    clusters = {result.communities[0] for result in results}
    score = nx.community.modularity(plain, clusters, weight, resolution)
    assert results[0].details.modularity == pytest.approx(score, abs=1e-6)
    assert results[0].details.n_clusters == len(clusters)
    peers = [nx.community.louvain_communities(plain, weight, resolution, seed=s) for s in range(5)]
    least = min(nx.community.modularity(plain, peer, weight, resolution) for peer in peers)
    assert score >= least - 0.005


def test_it_has_modularitys_resolution_limit():
    # Pairs of 5-cliques beat single ones in a ring of more than 22 (Fortunato and Barthelemy).
    def sizes(cliques, **options):
        graph = lcd.load(nx.ring_of_cliques(cliques, 5))
        return {len(lcd.detect(graph, q, "louvain", **options).communities[0]) for q in graph}

    assert sizes(20) == sizes(30, resolution=2) == {5}
    assert 10 in sizes(30)


def test_a_graph_is_clustered_once():
    graph = lcd.load("karate")
    assert clustering_of(graph, 1.0) is clustering_of(graph, 1.0)
