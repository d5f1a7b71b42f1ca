"""Natural order, and finding nodes by name, label and search."""

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest

import lcd_core as lcd
from lcd_core.errors import NodeError
from lcd_core.graph.names import IntegerNames, ObjectNames, TextNames, natural_key

IN_ORDER = ["-3", "2", "7", "007", "9.5", "10", "1e3", "B", "a", "a10", "é"]


def labelled(labels):
    network = nx.path_graph(len(labels))
    nx.set_node_attributes(network, dict(enumerate(labels)), "label")
    return lcd.load(network)


def test_numbers_come_by_value_and_then_text():
    backwards = IN_ORDER[::-1]
    assert sorted(backwards, key=natural_key) == IN_ORDER


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (IntegerNames(np.array([-3, 0, 7, 10])), ["-3", "0", "7", "10"]),
        (TextNames(pa.array(IN_ORDER)), IN_ORDER),
        (ObjectNames([7, "a", (1, 2)]), [7, "a", (1, 2)]),
    ],
)
def test_every_store_is_a_sequence_of_its_names(names, expected):
    assert names == expected
    assert (names[-1], names[1:]) == (expected[-1], expected[1:])
    assert [names.find(name) for name in expected] == list(range(len(expected)))
    assert names.find(7) == names.find("7") is not None
    assert [names.find(name) for name in ("07", "zebra", "", 10**30)] == [None] * 4
    assert names.as_text().to_pylist() == list(map(str, expected))


def test_a_name_wins_over_a_label():
    graph = labelled(["1", "Ada", "0"])
    assert [graph.index(text) for text in ("1", "Ada", " Ada ")] == [1, 1, 1]


def test_a_shared_label_lists_the_names():
    with pytest.raises(NodeError, match=r"2 nodes have the label 'Ada'.*'0', '2'"):
        labelled(["Ada", "Bo", "Ada"]).index("Ada")


@pytest.mark.parametrize("size", [50, 5_000])
def test_a_mistyped_name_gets_a_suggestion(size):
    graph = lcd.load(nx.path_graph([*(f"gene{at}" for at in range(size)), "Valjean"]))
    for typed in ("valjean", "Valjaen", "Waljean"):
        with pytest.raises(NodeError, match="Did you mean 'Valjean'"):
            graph.index(typed)


def test_search_puts_the_start_of_a_label_before_its_middle():
    graph = labelled(["Joanna", "Bo", "anna", "Annabel"])
    assert graph.search("ann") == [2, 3, 0]
    assert graph.search("ann", most=1) == [2]
    assert graph.search(".*") == graph.search(" ") == []
