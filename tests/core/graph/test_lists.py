"""Pasted lists, and what a search says that it matched."""

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.graph.lists import read_list
from lcd_core.graph.lookup import Hit, hits

PEOPLE = {
    "p0": ("MED10", "x1", "north"),
    "p1": ("MED1", "x2", "north"),
    "p2": ("Smith, John", "x3", "south"),
    "p3": ("New York", "x4", "south"),
    "p4": ("York", "x5", "south"),
    "p5": ("Twin", "x6", "east"),
    "p6": ("Twin", "x7", "east"),
    "p7": ("ade", "x8", "east"),
    "p8": ("ADE", "x9", "east"),
}


@pytest.fixture(scope="module")
def graph():
    network = nx.path_graph(PEOPLE)
    for name, (label, alias, side) in PEOPLE.items():
        network.nodes[name].update(label=label, alias=alias, side=side)
    return lcd.load(network)


@pytest.mark.parametrize(
    ("text", "nodes", "missing", "ambiguous"),
    [
        ("med1, Med10", [1, 0], [], []),
        ("P0\r\np1\n\np0\n", [0, 1], [], []),
        ("med1 nope p4 never", [1, 4], ["nope", "never"], []),
        ("['MED1', \"York\", 'nope']", [1, 4], ["nope"], []),
        ("smith, john\nnew york\nJane Doe\nyork", [2, 3, 4], ["Jane Doe"], []),
        ("med1 new york med10", [1, 3, 0], [], []),
        ("twin; ADE; ade; Ade", [8, 7], [], ["twin", "Ade"]),
        ("X4\tnorth", [3], ["north"], []),
        (" , ", [], [], []),
    ],
)
def test_a_list_gives_its_nodes_and_tells_the_rest(graph, text, nodes, missing, ambiguous):
    found = read_list(graph, text)
    assert (found.nodes, found.missing, found.ambiguous) == (nodes, missing, ambiguous)


def test_numbers_are_names_and_not_positions():
    assert read_list(lcd.load("karate"), "1 34 0").nodes == [0, 33]


def test_an_exact_match_comes_first_in_any_case(graph):
    assert [hit.value for hit in hits(graph, "med1", 5)] == ["MED1", "MED10"]
    assert [hit.value for hit in hits(graph, "york", 1)] == ["York"]
    assert [hit.value for hit in hits(graph, "ADE", 5)] == ["ADE", "ade"]


def test_a_hit_tells_what_matched(graph):
    assert hits(graph, "nort", 5) == [Hit(0, "side", "north"), Hit(1, "side", "north")]
    assert hits(graph, "p3", 5) == [Hit(3, "name", "p3")]
