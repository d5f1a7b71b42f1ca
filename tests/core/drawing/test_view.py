import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.drawing.layout import FRAME
from lcd_core.drawing.view import MOST_NODES, hidden_neighbours, view_for, view_of

NODE_WIDTH = 0.72
"""A member's diameter at its largest, as a share of the view's spacing."""


@pytest.mark.parametrize("name", ["karate", "dolphins", "football", "polbooks", "lesmis"])
def test_a_sample_is_drawn_whole_with_no_two_nodes_touching(name):
    graph = lcd.load(name)
    view = view_of(graph)
    assert (len(view.nodes), len(view.edges)) == (graph.n_nodes, graph.n_edges)
    assert pdist(view.points).min() > NODE_WIDTH * view.spacing > 25
    assert (np.abs(view.points) <= FRAME / 2).all()


@pytest.mark.parametrize(
    "shape",
    [
        nx.empty_graph(1),
        nx.empty_graph(2),
        nx.empty_graph(40),
        nx.path_graph(2),
        nx.path_graph(60),
        nx.star_graph(300),
        nx.complete_graph(30),
        nx.disjoint_union_all([nx.cycle_graph(3)] * 20 + [nx.empty_graph(5)]),
    ],
    ids=str,
)
def test_awkward_graphs_get_a_place_for_every_node(shape):
    view = view_of(lcd.load(shape))
    assert np.isfinite(view.points).all()
    assert len(shape) == 1 or pdist(view.points).min() > NODE_WIDTH * view.spacing > 8


def test_a_layout_repeats():
    assert np.array_equal(*(view_of(lcd.load("dolphins")).points for _ in range(2)))


def test_a_large_graph_shows_the_result_and_its_rim(caves):
    members = as_nodes(range(100, 110))
    view = view_of(caves, members[:1], [members])
    rim = {int(other) for node in members for other in caves.at.adjacent(node)}
    assert rim | set(members) <= set(view.nodes)
    assert view.what_is_hidden([members]) == f"Showing {len(view.nodes)} of 3,000 nodes"


def test_a_node_that_stays_visible_stays_where_it_was(caves):
    before = view_for([lcd.detect(caves, 105, "ppr")])
    after = view_for([lcd.detect(caves, 125, "ppr")], previous=before)
    common = np.intersect1d(before.nodes, after.nodes)
    assert 0 < len(common) < len(after.nodes)
    assert np.array_equal(before.points[before.locate(common)], after.points[after.locate(common)])


def test_a_flood_is_cut_down_and_says_so(caves):
    everyone = as_nodes(range(caves.n_nodes))
    view = view_of(caves, everyone[:1], [everyone])
    assert len(view.nodes) <= MOST_NODES
    assert f"{3000 - len(view.nodes):,} members hidden" in view.what_is_hidden([everyone])


def test_a_hubs_neighbours_open_a_few_at_a_time():
    star, hub = lcd.load(nx.star_graph(5000)), as_nodes([0])
    before = view_of(star, hub)
    more = hidden_neighbours(before, 0)
    after = view_of(star, hub, opened=more, previous=before)
    assert len(after.nodes) - len(before.nodes) == len(more) == 40
