import networkx as nx

import lcd_core as lcd
from lcd_app.session.several import MOST_STARTS, detect_several
from lcd_core.arrays import as_nodes


def clique(number):
    return set(range(5 * number, 5 * number + 5))


def test_a_one_node_method_runs_once_for_each_group_of_the_nodes():
    graph = lcd.load(nx.ring_of_cliques(6, 5))
    result = detect_several(graph, as_nodes([2, 12, 13, 14]), "max-clique", {})
    assert result.communities == [clique(2), clique(0)]
    assert result.query == [2, 12, 13, 14]
    assert "takes one node, so it ran from 12 and 2." in result.notes[0]
    assert result.why(3).startswith("In the run from 2:")
    assert len(result.to_dict()["details"]) == 2


def test_the_runs_are_bounded_and_say_so():
    graph = lcd.load(nx.ring_of_cliques(MOST_STARTS + 3, 5))
    result = detect_several(graph, as_nodes(range(2, graph.n_nodes, 5)), "max-clique", {})
    assert len(result.communities) == MOST_STARTS
    assert result.limited and f"3 of your {MOST_STARTS + 3} nodes" in result.notes[0]
