"""A wrong reading leaves general signs. Each is told, with overrides that settle it."""

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.io.loading import read
from lcd_core.io.reading import Reading
from tests.core.io.test_properties import edge_set
from tests.core.io.test_saved_files import GRAPHS, INPUTS
from tests.core.io.writers import table

KARATE = list(nx.karate_club_graph().edges)
RING = "a,b\nb,c\nc,d\nd,e\ne,a\na,c\n"


def rows(pattern, edges=KARATE):
    return "".join(pattern.format(u=u, v=v, i=i) + "\n" for i, (u, v) in enumerate(edges))


@pytest.mark.parametrize(
    ("content", "sign"),
    [
        (rows("{i} {u} {v}"), "most alike"),
        (rows("u{u} v{v}"), "share no name"),
        (rows("0.{u}1,1.{v}1"), "measurements"),
        (rows("{i} 9{i}9"), "No name occurs twice"),
        (rows("{u} {v}") + "the end\n", "all other names are numbers"),
        (rows("{u},{v}") + "3,NA\n4,NA\n", "missing name"),
        (RING + "".join(f"{name},unknown\n" for name in "abcdeabcde"), "many edges"),
        ("from,to\n" + RING + "Smith, John,a\n", "more cells"),
        ("from,to\n" + RING + "a;d\n", "another separator"),
        ("from,to\n" + RING + 'a,"c, d"\na,"b, e"\n', "lists of other nodes"),
        ("from,to\nAnn,Bob\nBob,Cyd\nann,Cyd\n", "letter case"),
        ("from,to\nZoë,Bob\nBob,Cyd\nZoe\u0308,Cyd\n", "invisible"),
        ("from,to\n1,2.0\n2,3.0\n3,1.0\n", "whole numbers"),
        ("from,to,weight\na,b,1\nb,c,strong\n", "no number"),
        ("buyer_id,shop_id\n1,2\n2,1\n2,3\n", "share numbers"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nd,1,1,0\n", "only some of the same"),
        ("id,label\n1,a\n2,b\nsource,target\n1,2\n", "looks like a header"),
        ("1 a\n2 b\n3 c\n1 2\n2 3\n3 1\n", "between words and numbers"),
        (" ".join(rows("{u} {v}").split()) + "\n", "Only two of its 156 columns"),
        (rows("x[{u} {v})"), "half of a pair"),
        ("from,to\nTP53,1-Mar\nTP53,EGFR\n", "spreadsheet"),
        ("id1,id2,from,to\n" + rows("{u},{v},2001,2005"), "share no name"),
        ("".join(f"{node} {node % 3}\n" for node in range(20)), "as labels do"),
        ("0 1 2 3 7\n4 5 6\n8 30 32 33\n23 24\n", "could be groups"),
        ("".join(f"{u} {v}\n" for u in range(5) for v in range(12) if (u + v) % 3), "by chance"),
        ("[nodes]\na\nb\n[edges]\na b\nb c\nc a\n", "headings"),
        (rows("  ({u}, {v})\t1"), "sparse matrix"),
        ("from,to,weight\n" + rows("{u},{v},0") + "0,33,1\n1,32,1\n", "the weight 0"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_sign_is_told_and_each_choice_settles_it(content, sign):
    reading = Reading()
    graph = read(content, reading)
    assert sign in graph.doubts[0]
    assert graph.doubts[0] in graph.notes
    assert reading.doubts[0].choices
    for _, overrides in reading.doubts[0].choices:
        assert sign not in " ".join(lcd.load(content, **overrides).doubts)


@pytest.mark.parametrize("name", [name for name in GRAPHS if "error" not in GRAPHS[name]])
def test_a_clean_file_has_no_doubts(name):
    assert lcd.load(INPUTS / "graphs" / name).doubts == []


@pytest.mark.parametrize("pattern", ["{u} {v} 3", "17000{i:05} {u} {v}", "{u} {v} 17000{i:05}"])
def test_a_long_sorted_file_is_judged_by_all_its_rows(pattern):
    network = nx.barabasi_albert_graph(1500, 3, seed=1)
    graph = lcd.load(rows(pattern, sorted(network.edges)))
    assert edge_set(graph) == {frozenset(map(str, edge)) for edge in network.edges}
    assert graph.doubts == []


def test_a_line_of_counts_above_a_long_file_is_no_edge():
    network = nx.barabasi_albert_graph(1500, 3, seed=1)
    graph = lcd.load(f"1500 {len(network.edges)}\n" + rows("{u} {v}", network.edges))
    assert (graph.n_nodes, graph.n_edges) == (1500, len(network.edges))


def test_a_melted_matrix_can_be_settled_as_its_graph():
    network = nx.path_graph(6)
    melted = nx.to_pandas_adjacency(network).stack().rename("weight").reset_index()
    assert "min_weight=1.0 (0 means no edge)" in lcd.load(melted).doubts[0]
    assert nx.utils.edges_equal(lcd.load(melted, min_weight=1).to_networkx().edges, network.edges)


def test_two_lists_of_three_numbers_could_be_either_way_up():
    assert "NumPy array" in lcd.load([[0, 1, 2], [1, 2, 3]]).doubts[0]
    assert lcd.load([(0, 1, 2), (1, 2, 3)]).doubts == []


@pytest.mark.parametrize(("opening", "kind"), [("@startuml", "PlantUML"), ("graph TD", "Mermaid")])
def test_a_diagram_is_refused_by_name(opening, kind):
    with pytest.raises(lcd.ReadError, match=kind):
        lcd.load(f"{opening}\n" + rows("n{u} --> n{v} : uses"))


def test_two_kinds_of_node_are_told_apart_by_an_attribute():
    graph = lcd.load("from,to\n1,1\n1,2\n2,2\n", two_mode=True)
    assert edge_set(graph) == {frozenset(e.split()) for e in ("L1 R1", "L1 R2", "L2 R2")}
    assert graph.attributes["side"].to_pylist() == ["left", "left", "right", "right"]
    events = nx.davis_southern_women_graph()
    graph = lcd.load(table([("person", "event"), *events.edges]))
    assert (graph.node("E1").attributes, graph.doubts) == ({"side": "event"}, [])


@pytest.mark.parametrize(
    ("truth", "sign"),
    [
        ("".join(f"{node + 1} {node % 2}\n" for node in range(34)), "count from another"),
        ("".join(f"{node} {node % 3 - 1}\n" for node in range(34)), "no known community"),
        ("".join(f"0.{node % 7 + 1} 0.5\n" for node in range(34)), "shares"),
        ("".join(f"{node % 5} 3 7 7 7 3\n" for node in range(34)), "features"),
        (rows("{u} {v}"), "list of edges"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_doubts_about_ground_truth(truth, sign):
    assert sign in lcd.load(rows("{u} {v}"), truth=truth).doubts[0]


def test_a_command_prints_a_doubt_with_its_flags(capsys):
    path = str(INPUTS / "misread/two_mode_shared_ids.csv")
    assert main(["info", path]) == 0
    assert "--two-mode (they are two kinds) or --no-two-mode" in capsys.readouterr().err
    assert main(["info", path, "--no-two-mode"]) == 0
    assert capsys.readouterr().err == ""


def test_a_number_with_a_point_is_no_stray_among_numbers():
    (doubt,) = lcd.load("1.0 2\n1 3\n2 3\n3 4\n4 5\n").doubts
    assert "Both spellings" in doubt
