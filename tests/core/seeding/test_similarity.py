import networkx as nx
import numpy as np

import lcd_core as lcd
from lcd_core.seeding import similarity


def test_blocks_and_threads_change_no_digit(monkeypatch):
    network = nx.powerlaw_cluster_graph(200, 3, 0.6, seed=0)
    network.add_nodes_from([-1, 200])
    graph = lcd.load(network)
    whole = similarity.similarities(graph)
    assert (whole[:, 0] / 2).tolist() == [nx.triangles(network, node) for node in graph]
    monkeypatch.setattr(similarity, "_ENTRIES_A_BLOCK", 16)
    assert np.array_equal(similarity.similarities(graph, threads=2), whole)
