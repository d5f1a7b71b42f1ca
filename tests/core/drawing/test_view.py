import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.drawing.forces import FRAME
from lcd_core.drawing.view import MOST_EDGES, MOST_NODES, hidden_neighbours, view_for, view_of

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


def share_of_frame(view, nodes):
    return np.ptp(view.points[view.places(nodes)], axis=0).prod() / FRAME.prod()


@pytest.mark.parametrize("name", ["football", "netscience"])
def test_the_answer_is_the_subject_after_any_number_of_clicks(name):
    graph, view, chance = lcd.load(name), None, np.random.default_rng(0)
    node = np.diff(graph.indptr).argmax()
    for _ in range(8):
        result = lcd.detect(graph, graph.nodes[int(node)], "m")
        view, members = view_for([result], previous=view), result.members[0]
        if len(members) >= 8:
            assert share_of_frame(view, members) > 0.2
            assert pdist(view.points[view.places(members)]).min() > 25
        assert (np.abs(view.points) <= FRAME / 2).all()
        node = chance.choice(view.nodes)


def test_a_clique_takes_the_room_that_its_size_needs():
    graph = lcd.load(nx.lollipop_graph(60, 400))
    view = view_of(graph, as_nodes([0]), [as_nodes(range(80))])
    assert share_of_frame(view, as_nodes(range(60))) > 0.1


def test_nothing_moves_while_the_answer_is_the_same(caves, karate):
    members = as_nodes(range(100, 110))
    before = view_of(caves, members[:1], [members])
    assert view_of(caves, members[1:2], [members], previous=before) is before
    assert view_of(karate, as_nodes([16]), [as_nodes([4, 5, 6, 10, 16])]) is view_of(karate)


def test_one_methods_flood_does_not_shrink_the_others(caves):
    small = lcd.detect(caves, 105, "m")
    flood = lcd.detect(caves, 105, "ppr", alpha=0.999, epsilon=1e-7, cut="lowest")
    assert len(flood.members[0]) > 100
    view = view_for([small, flood, small])
    assert np.array_equal(view.nodes[view.in_focus], small.members[0])


def test_a_thinned_picture_keeps_every_edge_of_the_query():
    graph, everyone = lcd.load(nx.complete_graph(100)), as_nodes(range(100))
    view = None
    for query in (7, 93):
        view = view_of(graph, as_nodes([query]), [everyone], previous=view)
        assert (view.edges == query).sum() == 99
        assert len(view.edges) + view.hidden_edges == 4950 > len(view.edges) == MOST_EDGES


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
    assert np.array_equal(after.points[after.locate(before.nodes)], before.points)
