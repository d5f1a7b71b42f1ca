import networkx as nx
import pytest

import lcd_core as lcd
from lcd_app.session.limits import LINKED_NODES
from lcd_app.session.suggestions import offer_for


@pytest.fixture(scope="module")
def graph():
    network = nx.relabel_nodes(nx.ring_of_cliques(250, 5), "g{}".format)
    network.nodes["g7"]["note"] = "A subunit of the large ribosome, found in the cytoplasm"
    network.nodes["g8"]["note"], network.nodes["g9"]["note"] = "RPS31", "RPS3"
    groups = [["g0", "g1", "g2"], ["g10", "g11", "g12", "g13"]]
    return lcd.load(network).with_truth(groups, ["First team", "Ribosome"])


def entered(graph, text):
    return offer_for(graph, text, for_query=True, is_final=True)


def test_enter_takes_the_exact_name_in_any_case_among_longer_ones(graph):
    assert entered(graph, " G1 ").certain.nodes == [graph.index("g1")]
    assert entered(graph, "rps3").certain.nodes == [graph.index("g9")]


def test_a_hit_shows_the_attribute_that_matched_and_a_group_is_found_by_name(graph):
    node, group = offer_for(graph, "ribosome", for_query=True, is_final=False).suggestions
    assert node.label == "g7" and node.detail.startswith("note: …subunit of the large ribosome")
    assert (group.label, group.detail, group.choice.group) == ("Ribosome", "4 members", 1)
    assert graph.nodes[group.choice.nodes[0]] in graph.truth[1]


def test_a_list_tells_what_it_leaves_out(graph):
    assert entered(graph, "g1 g2 g0x").certain.problem == "Not found: g0x."
    nothing = entered(graph, "x1, x2")
    assert (nothing.certain, nothing.problem) == (None, "Not found: x1 and x2.")
    long = entered(graph, "\n".join(graph.nodes)).certain
    assert len(long.nodes) == LINKED_NODES and f"first {LINKED_NODES} nodes" in long.problem


def test_only_a_large_graph_offers_places_to_start(graph):
    headings = {place.heading for place in entered(graph, "").suggestions}
    assert headings == {"Good seeds", "Hubs", "Known groups"}
    assert entered(lcd.load("karate"), "").suggestions == []
