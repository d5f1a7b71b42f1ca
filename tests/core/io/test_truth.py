import gzip
import json

import networkx as nx
import pandas as pd
import pytest

import lcd_core as lcd
from tests.core.io.writers import by, table, workbook, zipped

NUMBERS = [str(number) for number in range(1, 13)]
WORDS = [
    "ash",
    "beech",
    "cork",
    "date",
    "elm",
    "fig",
    "gum",
    "holly",
    "ivy",
    "judas",
    "kauri",
    "lime",
]
SPACED = [f"{word.title()} Tree" for word in WORDS]


def partition(names):
    return [names[:5], names[5:9], names[9:]]


def cover(names):
    return [names[:6], names[4:10], names[9:]]


def labelled(sets, labels=("red", "green", "blue")):
    return sorted(
        (node, label) for members, label in zip(sets, labels, strict=True) for node in members
    )


def numbered(sets):
    return labelled(sets, "012")


def by_node(sets):
    found = {}
    for node, label in numbered(sets):
        found.setdefault(node, []).append(label)
    return found


def as_sets(communities):
    return sorted(sorted(map(str, members)) for members in communities)


LAYOUTS = {
    "tabs": lambda sets: table(sets, "\t"),
    "commas": lambda sets: table(sets, encoding="utf-16"),
    "padded by a spreadsheet": lambda sets: table(
        [[*row, *[""] * (7 - len(row))] for row in sets], ";"
    ),
    "gzip and comments": lambda sets: gzip.compress(b"# found in May\n" + table(sets, "\t")),
    "circles": lambda sets: table([[f"circle{at}", *row] for at, row in enumerate(sets)], "\t"),
    "colons": lambda sets: "".join(
        f"Community {at}: {', '.join(row)}\n" for at, row in enumerate(sets)
    ).encode(),
    "printed sets": lambda sets: "\n".join(
        repr(row).replace("[", "{").replace("]", "}") for row in sets
    ).encode(),
    "printed lists": lambda sets: "\n".join(map(repr, sets)).encode(),
    "json lists": lambda sets: json.dumps(sets).encode(),
    "json, wrapped": lambda sets: json.dumps({"method": "x", "communities": sets}).encode(),
    "json by community": lambda sets: json.dumps(dict(zip("abc", sets, strict=True))).encode(),
    "json by node": lambda sets: json.dumps(by_node(sets)).encode(),
    "pairs": lambda sets: table(numbered(sets), "\t"),
    "pairs, words": lambda sets: table(labelled(sets)),
    "pairs, label first": lambda sets: table([row[::-1] for row in labelled(sets)]),
    "header": lambda sets: table([("Node", "Community"), *numbered(sets)], ";"),
    "header, label first": lambda sets: table(
        [("cluster", "gene"), *(row[::-1] for row in numbered(sets))]
    ),
    "header, own words": lambda sets: table([("Baum", "Sorte"), *numbered(sets)]),
    "header in a comment": lambda sets: b"# node\tgroup\n" + table(labelled(sets), "\t"),
    "title": lambda sets: table([["Teams of 2024", ""], ["", ""], ["id", "team"], *labelled(sets)]),
    "pandas": lambda sets: pd.DataFrame(labelled(sets), columns=["name", "team"]).to_csv().encode(),
    "several labels a cell": lambda sets: table(
        [("id", "groups"), *((n, ";".join(of)) for n, of in by_node(sets).items())]
    ),
    "several labels a row": lambda sets: table(
        [[node, *of] for node, of in by_node(sets).items()], "\t"
    ),
    "members in a cell": lambda sets: table(
        [("community", "members"), *((at, ", ".join(row)) for at, row in enumerate(sets))]
    ),
    "indicators": lambda sets: table(
        [("node", "x", "y", "z"), *([n, *(int(n in row) for row in sets)] for n in by_node(sets))]
    ),
    "xlsx": lambda sets: workbook({"Sheet1": [("Name", "Class"), *labelled(sets)]}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_communities(layout):
    for names in (NUMBERS, WORDS, SPACED):
        for sets in (partition(names), cover(names)):
            data = LAYOUTS[layout](sets)
            assert as_sets(lcd.load(nx.cycle_graph(names), truth=data).truth) == as_sets(sets), data
            assert as_sets(lcd.load_communities(data)) == as_sets(sets), data


def test_members_that_the_graph_lacks_are_reported():
    graph = lcd.load("1 2\n2 3\n", truth="1 2 77\n3 88 2\n")
    assert as_sets(graph.truth) == [["1", "2"], ["2", "3"]]
    assert "2 members are not in the graph and left out: '77', '88'" in graph.notes[-1]


def test_truth_of_another_graph_is_refused():
    with pytest.raises(lcd.LcdError, match="No member of the ground truth is in the graph"):
        lcd.load("karate", truth="x y z\nu v w\n")


def test_pairs_are_ambiguous_so_the_guess_is_told_and_can_be_changed():
    edges, pairs = "1 2\n2 3\n3 4\n", "1 4\n2 4\n3 1\n"
    guessed = lcd.load(edges, truth=pairs)
    assert as_sets(guessed.truth) == [["1", "2"], ["3"]]
    assert "a node and then its communities" in guessed.notes[-1]
    told = lcd.load(edges, truth=pairs, truth_layout="lines")
    assert as_sets(told.truth) == [["1", "3"], ["1", "4"], ["2", "4"]]


@pytest.mark.parametrize(
    "write", [nx.write_gml, nx.write_graphml_xml, nx.write_gexf, nx.write_pajek]
)
@pytest.mark.filterwarnings("ignore:Node attribute")
def test_any_node_attribute_can_be_the_truth(write):
    network = nx.karate_club_graph()
    graph = lcd.load(by(write)(network), truth="Club")
    instructors = {node for node, club in network.nodes(data="club") if club == "Mr. Hi"}
    assert as_sets(graph.truth) == as_sets([instructors, set(network) - instructors])


def test_an_attribute_may_list_several_communities_or_none():
    network = nx.path_graph(4)
    nx.set_node_attributes(network, {0: {1}, 1: {1, 2}, 2: [2]}, "of")
    assert lcd.load(network, truth="of").truth == [{0, 1}, {1, 2}]


def test_an_unknown_attribute_suggests_the_near_one():
    with pytest.raises(lcd.LcdError, match="Did you mean 'club'"):
        lcd.load("karate", truth="clubs")


def test_python_objects_are_truth_too():
    labels = {0: "a", 1: "a", 2: "b"}
    frame = pd.DataFrame({"node": [0, 1, 2], "group": list("aab")})
    for truth in (labels, pd.Series(labels), frame, {"a": [0, 1], "b": [2]}, [[0, 1], [2]]):
        assert lcd.load(nx.path_graph(3), truth=truth).truth == [{0, 1}, {2}]


def test_members_may_go_by_label():
    graph = lcd.load("dolphins", truth="Beak,Fish,Grin\nZig,Ripplefluke,Gallatin\n")
    assert sorted(graph.at.label(node) for node in graph.true_sets[0]) == ["Beak", "Fish", "Grin"]


def test_a_pajek_partition_goes_by_vertex_number():
    network = '*Vertices 3\n1 "z"\n2 "y"\n3 "x"\n*Edges\n1 2\n2 3\n'
    clusters = "*Vertices 3\n1\n1\n2\n"
    assert lcd.load(network, truth=clusters).truth == [{"z", "y"}, {"x"}]
    project = f"*Network n\n{network}*Partition side.clu\n{clusters}"
    assert lcd.load(project, truth="side").truth == [{"z", "y"}, {"x"}]


def test_one_label_a_line_follows_the_nodes():
    assert lcd.load("0 1\n1 2\n2 3\n", truth="5\n5\n7\n7\n").truth == [{"0", "1"}, {"2", "3"}]


def test_an_archive_brings_the_truth_of_the_chosen_graph():
    parts = {"0.edges": "1 2\n2 3\n1 3\n", "0.circles": "circle0\t1\t2\n"}
    parts |= {"7.edges": "4 5\n5 6\n", "7.circles": "circle0\t5\t6\n"}
    assert lcd.load(zipped(parts)).truth == [{"1", "2"}]
    assert lcd.load(zipped(parts), part="7.edges").truth == [{"5", "6"}]


@pytest.mark.parametrize("text", ["source,target\n1,2\n2,3\n", "graph [\n node [ id 1 ] ]\n"])
def test_a_graph_is_not_taken_for_truth(text):
    with pytest.raises(lcd.LcdError, match="It is a graph"):
        lcd.load_communities(text)


@pytest.mark.parametrize(
    "text",
    [
        "0 0 1 2\n1 3 4\n2 5 6\n",
        "3 0 1 2\n2 3 4\n2 5 6\n",
        "3\n0 1 2\n3 4\n5 6\n",
        "[frozenset({0, 1, 2}), frozenset({3, 4}), frozenset({5, 6})]\n",
        "[0 0 0 1\n 1 2 2]\n",
        "Clustering with 7 elements and 3 clusters\n[0] 0, 1,\n    2\n[1] 3, 4\n[2] 5, 6\n",
        "1 1 1 0 0 0 0\n0 0 0 1 1 0 0\n0 0 0 0 0 1 1\n",
        '[{"name": "x", "members": [0, 1, 2]}, {"name": "y", "members": [3, 4]},\n'
        '{"name": "z", "members": [5, 6]}]',
    ],
)
def test_what_programs_print(text):
    graph = lcd.load("".join(f"{node} {node + 1}\n" for node in range(6)), truth=text)
    assert (as_sets(graph.truth), graph.doubts) == ([list("012"), list("34"), list("56")], [])
