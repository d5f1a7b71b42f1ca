"""Weights and directions, from files and from Python objects."""

import io
import json
from types import SimpleNamespace

import igraph
import networkit as nk
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lcd_core as lcd

BANNER = "%%MatrixMarket matrix coordinate real"


def arcs(graph):
    """Each arc of a directed graph, or each edge, and its weight."""
    found = graph.to_networkx().edges(data="weight")
    return {f"{u}{'>' if graph.directed else '-'}{v}": weight for u, v, weight in found}


@pytest.mark.parametrize(
    ("source", "options", "expected"),
    [
        ("a b 2\na b 3\nb c 1\n", {}, {"a-b": 5, "b-c": 1}),
        ("a b 2\nb a 2\nb c 1\nc b 1\n", {}, {"a-b": 2, "b-c": 1}),
        ("a b 2\nb a 3\nb c 1\n", {}, {"a-b": 5, "b-c": 1}),
        ("a b 2\nb a 3\nb c 1\n", {"directed": True}, {"a>b": 2, "b>a": 3, "b>c": 1}),
        ("a b 2\nb c 3\n", {"weight": False}, {"a-b": None, "b-c": None}),
        ("a b\na b\nb c\n", {}, {"a-b": None, "b-c": None}),
        ("a b\nb a\nb c\n", {"count_repeats": True}, {"a-b": 2, "b-c": 1}),
        ("a b\nb a\na b\nb c\n", {"count_repeats": True, "min_weight": 3}, {"a-b": 3}),
        (
            "a b 0\nb c -1\nc d 2\nd e inf\ne f 4\n",
            {},
            {"a-b": 2, "b-c": 2, "c-d": 2, "d-e": 4, "e-f": 4},
        ),
        ("from,to,weight\na,b,1\nb,c,\nc,d,5\n", {}, {"a-b": 1, "b-c": 3, "c-d": 5}),
        ('from,to,weight\na,b,"1,200"\nb,c,30\n', {}, {"a-b": 1200, "b-c": 30}),
        ("from;to;weight\na;b;1.234.567,5\nb;c;0,5\n", {}, {"a-b": 1234567.5, "b-c": 0.5}),
        ("a b 1082040961\nb c 1082155839\n", {}, {"a-b": None, "b-c": None}),
        ("from,to,year\na,b,3\nb,c,4\n", {}, {"a-b": None, "b-c": None}),
        ("from,to,distance\na,b,3\nb,c,4\n", {"weight": "distance"}, {"a-b": 3, "b-c": 4}),
        ("# Directed graph\n1 2\n3 2\n", {}, {"1>2": None, "3>2": None}),
        ("# Directed graph\n1 2\n3 2\n", {"directed": False}, {"1-2": None, "2-3": None}),
        (
            "Source,Target,Type\na,b,Directed\nb,c,Undirected\n",
            {},
            dict.fromkeys(["a>b", "b>c", "c>b"]),
        ),
        ("*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3 2\n", {}, {"1>2": 5, "2>3": 2, "3>2": 2}),
        (f"{BANNER} symmetric\n3 3 2\n2 1 4\n3 2 5\n", {}, {"1-2": 4, "2-3": 5}),
        (f"{BANNER} general\n2 2 2\n2 1 4\n1 2 4\n", {}, {"1-2": 4}),
        (f"{BANNER} general\n2 2 2\n2 1 4\n1 2 3\n", {}, {"1>2": 3, "2>1": 4}),
        (",a,b,c\na,0,2,0\nb,0,0,3\nc,4,0,0\n", {}, {"a>b": 2, "b>c": 3, "c>a": 4}),
        (",a,b,c\na,0,2,0\nb,0,0,3\nc,0,0,0\n", {}, {"a-b": 2, "b-c": 3}),
        (
            "digraph { edge [weight=2] a -> b -> c; c -> d [dir=back, weight=3] }\n",
            {},
            {"a>b": 2, "b>c": 2, "d>c": 3},
        ),
        (np.array([[0, 2, 0], [0, 0, 3], [4, 0, 0]]), {}, {"0>1": 2, "1>2": 3, "2>0": 4}),
        (np.array([[0, 2, 0], [2, 0, 3], [0, 3, 0]]), {}, {"0-1": 2, "1-2": 3}),
        (
            nx.MultiGraph([(1, 2, {"weight": 2}), (2, 1, {"weight": 2}), (2, 3)]),
            {},
            {"1-2": 4, "2-3": 1},
        ),
        (np.array([[0, 1, 1], [1, 2, 3]]), {}, dict.fromkeys(["0-1", "1-2", "1-3"])),
        ([[0, 1, 1, 2], [1, 2, 3, 3]], {}, dict.fromkeys(["0-1", "1-2", "1-3", "2-3"])),
    ],
)
def test_rows_become_these_edges(source, options, expected):
    assert arcs(lcd.load(source, **options)) == expected


def test_an_undirected_edge_among_arcs_weighs_once():
    graph = lcd.load("*Vertices 3\n*Arcs\n1 2 5\n2 1 1\n*Edges\n2 3 2\n")
    assert graph.weights.tolist() == [6, 6, 2, 2]


def test_graphml_defaults_and_directions_of_single_edges():
    graph = lcd.load("""<graphml>
        <key id="w" for="edge" attr.name="weight"><default>7</default></key>
        <graph edgedefault="undirected"><edge source="a" target="b" directed="true"/>
        <edge source="b" target="c"><data key="w">2</data></edge></graph></graphml>""")
    assert arcs(graph) == {"a>b": 7, "b>c": 2, "c>b": 2}


@pytest.mark.parametrize("rows", ["1 2\n2 3\n", "1 2 1\n2 3 1\n", "0 1 1\n1 0 0\n1 0 0\n"])
def test_an_unweighted_graph_has_only_its_neighbours(rows):
    graph = lcd.load(rows)
    assert (graph.weights, graph.arcs, graph.indices.nbytes) == (None, None, 8 * graph.n_edges)


@pytest.mark.parametrize("third", [range(100, 112), [2001, 1999, 2010] * 4])
def test_a_third_column_like_times_is_doubted_and_can_be_chosen(third):
    rows = "".join(f"{at % 5} {(2 * at + 1) % 7} {value}\n" for at, value in enumerate(third))
    graph, told = lcd.load(rows), lcd.load(rows, weight=3)
    assert not graph.weighted
    assert "weight=3" in graph.doubts[0]
    assert (told.weighted, told.doubts) == (True, [])


def test_a_matrix_gives_one_graph_in_any_sparse_form():
    entries = scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    saved = io.BytesIO()
    scipy.sparse.save_npz(saved, entries)
    for matrix in (entries, entries.tocsr(), entries.toarray(), saved):
        assert arcs(lcd.load(matrix, min_weight=2)) == {"0>1": 2}
    assert entries.nnz == 3


def test_signed_and_unsigned_ids_stay_whole():
    ends = {"from": np.array([2**60 + 1, 5]), "to": np.array([2**60 + 2, 2**63 + 1], np.uint64)}
    assert lcd.load(pd.DataFrame(ends)).nodes == [5, 2**60 + 1, 2**60 + 2, 2**63 + 1]


def test_igraph_brings_names_attributes_weights_and_directions():
    network = igraph.Graph([(0, 1), (2, 1)], directed=True, edge_attrs={"weight": [2, 3]})
    assert arcs(lcd.load(network)) == {"0>1": 2, "2>1": 3}
    network.vs["name"], network.vs["age"] = ["c", "b", "a"], [1, None, 3]
    graph = lcd.load(network)
    assert arcs(graph) == {"c>b": 2, "a>b": 3}
    assert graph.attributes["age"].to_pylist() == [3, None, 1]


def test_networkit_keeps_its_numbers_around_a_removed_node():
    network = nk.Graph(5, weighted=True)
    network.addEdge(0, 3, 2.5)
    network.addEdge(3, 2, 4)
    network.removeNode(1)
    graph = lcd.load(network)
    assert (graph.nodes, arcs(graph)) == ([0, 2, 3, 4], {"0-3": 2.5, "2-3": 4})


def test_geometric_data_lists_an_undirected_edge_twice():
    ends, weights = np.array([[0, 1, 1, 3], [1, 0, 3, 1]]), np.array([2, 2, 3, 3.0])
    data = SimpleNamespace(
        edge_index=ends, edge_weight=weights, num_nodes=4, y=np.array([0, 0, 1, 1])
    )
    graph = lcd.load(data, truth="y")
    assert (arcs(graph), graph.truth) == ({"0-1": 2, "1-3": 3}, [{0, 1}, {2, 3}])
    assert arcs(lcd.load(SimpleNamespace(edge_index=ends[:, 1:3]))) == {"1>0": None, "1>3": None}


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_graph_that_is_already_read_can_lose_light_edges_weights_or_directions(
    is_saved, tmp_path
):
    source = lcd.load([("a", "b", 2), ("b", "a", 3), ("c", "b", 1)], directed=True)
    if is_saved:
        lcd.convert(source, tmp_path / "graph.lcd")
        source = tmp_path / "graph.lcd"

    def rows(**overrides):
        return lcd.load(source, **overrides).to_frame().values.tolist()

    assert rows(min_weight=4) == [["a", "b", 2], ["b", "a", 3]]
    assert rows(directed=False) == [["a", "b", 5], ["b", "c", 1]]
    assert rows(weight=False) == [["a", "b"], ["b", "a"], ["c", "b"]]
    with pytest.raises(lcd.OptionError, match="does not apply"):
        rows(weight="score")


def test_cytoscape_s_json_keeps_its_directions():
    text = json.dumps(nx.cytoscape_data(nx.DiGraph([("b", "a"), ("b", "c")])))
    assert lcd.load(text).to_frame().values.tolist() == [["b", "a"], ["b", "c"]]
