import csv
import io

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.export.collection import NamedCommunity, to_csv, to_gmt, to_graphml
from lcd_core.insight.gene_sets import read_gmt

NOTE = "<b>two</b>\r\nlines\tand a tab"
KEPT = [
    NamedCommunity("=Left", "#ff0000", NOTE, as_nodes([0, 1])),
    NamedCommunity("Right", "#0000ff", "", as_nodes([1, 2, 3])),
]


@pytest.fixture(scope="module")
def path():
    """a - b - c - d - e, where c and d share a label."""
    network = nx.path_graph("abcde")
    labels = {"a": "MED1", "c": "twin", "d": "twin"}
    nx.set_node_attributes(network, labels, "label")
    nx.set_node_attributes(network, "own", "note")
    nx.set_edge_attributes(network, 2, "weight")
    return lcd.load(network)


def test_the_table_has_a_row_for_each_membership_and_no_formula(path):
    rows = list(csv.DictReader(io.StringIO(to_csv(path, KEPT).decode(), newline="")))
    assert [(row["community"], row["node"], row["also_in"]) for row in rows] == [
        ("'=Left", "a", ""),
        ("'=Left", "b", "Right"),
        ("Right", "b", "'=Left"),
        ("Right", "c", ""),
        ("Right", "d", ""),
    ]
    assert (rows[0]["colour"], rows[0]["note"], rows[0]["node_note"]) == ("#ff0000", NOTE, "own")


def test_gmt_has_a_line_for_each_community_with_labels_where_they_are_unique(path):
    assert read_gmt(to_gmt(path, [*KEPT, KEPT[1]])) == {
        "'=Left": ["MED1", "b"],
        "Right": ["b", "c", "d"],
        "Right'": ["b", "c", "d"],
    }


def test_graphml_has_memberships_names_colours_and_notes(path):
    network = nx.read_graphml(io.BytesIO(to_graphml(path, KEPT)))
    assert list(network.edges(data="weight")) == [("a", "b", 2), ("b", "c", 2), ("c", "d", 2)]
    shared = network.nodes["b"]
    assert (shared["community_names"], shared["colour"]) == ("=Left; Right", "#ff0000")
    assert network.graph["community_1_note"] == NOTE


def test_an_empty_collection_gives_empty_files(path):
    assert (to_csv(path, []).count(b"\n"), to_gmt(path, [])) == (1, b"")
    assert len(nx.read_graphml(io.BytesIO(to_graphml(path, [])))) == 0
