import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lcd_core as lcd
from lcd_app.cli import main
from lcd_core.arrays import as_nodes
from lcd_core.insight import profile, starts

EDGES = "from,to\n" + "".join(f"n{u},n{v}\n" for u, v in nx.ring_of_cliques(4, 5).edges)
PLACES = ["core"] * 6 + ["rim"] * 12 + [""] * 2
NODES = "id\tlabel\tplace\ttags\tlevel\n" + "".join(
    f"n{i}\tGene{i}\t{place}\tx{i % 2}; all\t{i % 7 + 0.5}\n" for i, place in enumerate(PLACES)
)
FIRST = [f"n{i}" for i in range(5)]
GMT = "=first\tnote\tGENE0\tgene1\tn2\tabsent\nothers\t\tGene3\tGene8\tGene9\tGene10\n"


@pytest.fixture(scope="module")
def graph():
    return lcd.load(EDGES, nodes=NODES)


def test_attribute_values_are_tested_against_the_nodes_that_have_the_attribute(graph):
    table = lcd.describe(graph, FIRST).set_index("term")
    assert list(table) == ["count", "size", "fold", "p", "p_adjusted"]
    assert table.index[0] == "place: core"
    assert table.iloc[0].tolist()[:4] == pytest.approx([5, 6, 3, stats.hypergeom.sf(4, 18, 6, 5)])
    assert table.loc["tags: x0", "p"] == pytest.approx(stats.hypergeom.sf(2, 20, 10, 5))


def test_terms_that_no_member_has_count_as_tests(graph):
    table = lcd.describe(graph, FIRST)
    with_rim = stats.false_discovery_control([*table["p"], 1])
    assert table["p_adjusted"].tolist() == pytest.approx(with_rim[:-1])


def test_sets_match_names_and_labels_in_any_case(graph):
    table = lcd.describe(graph, FIRST, GMT)
    assert table.attrs == {"names": 8, "matched": 7}
    assert table[["term", "count", "size"]].to_numpy().tolist() == [
        ["=first", 3, 3],
        ["others", 1, 4],
    ]
    assert table["p"][0] == pytest.approx(stats.hypergeom.sf(2, 7, 3, 4))


def test_a_background_and_sizes_can_be_given(graph):
    table = lcd.describe(graph, FIRST, GMT, background=graph.nodes, max_size=3)
    assert table["p_adjusted"].tolist() == pytest.approx([stats.hypergeom.sf(2, 20, 3, 5)])


@pytest.mark.parametrize(
    ("members", "sets", "message"),
    [
        ("n1", None, "collection of nodes"),
        (["nobody"], None, "no node 'nobody'"),
        (FIRST, {"s": ["x", "y"]}, "No member of the sets"),
        (FIRST, {"s": "n1"}, "must be a collection"),
        (FIRST, "a,b,c\nd,e,f\n", "has no tab"),
        (FIRST, 5, "GMT file"),
    ],
)
def test_bad_input_names_its_cause(graph, members, sets, message):
    with pytest.raises(lcd.LcdError, match=message):
        lcd.describe(graph, members, sets)


def test_the_command_writes_the_same_table(graph, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in {"edges.csv": EDGES, "nodes.csv": NODES, "sets.gmt": GMT}.items():
        (tmp_path / name).write_text(text)
    flags = "--node-table nodes.csv --sets sets.gmt --method m --output terms.csv"
    assert main(f"describe edges.csv Gene2 {flags}".split()) == 0
    expected = lcd.describe(graph, FIRST, GMT).replace("=first", "'=first")
    pd.testing.assert_frame_equal(pd.read_csv("terms.csv"), expected, check_dtype=False)
    assert "=first" in capsys.readouterr().out


def test_numbers_are_contrasted_as_by_scipy(graph):
    members = as_nodes(sorted(map(graph.index, FIRST)))
    levels = np.array(graph.attributes["level"].to_pylist())
    ours, rest = levels[members], np.delete(levels, members)
    peer = stats.mannwhitneyu(ours, rest, method="asymptotic")
    [found] = profile.contrasts(graph, members)
    assert (found.median, found.median_rest) == (np.median(ours), np.median(rest))
    assert (found.above, found.p) == pytest.approx((peer.statistic / 75, peer.pvalue))


def test_the_centre_and_the_bridge_of_the_instructors_five(karate):
    found = profile.ties(karate, as_nodes(map(karate.index, [5, 6, 7, 11, 17])))
    assert karate.nodes.take(found.central(2).members) == ["6", "7"]
    assert karate.nodes.take(found.bridges().members) == ["6", "7", "5", "11"]


def test_the_neighbours_of_a_clique_in_a_ring_are_the_two_beside_it():
    ring = lcd.load(nx.ring_of_cliques(6, 5))
    found = profile.neighbours(ring, as_nodes(range(5)), lambda n: lcd.detect(ring, n, "m").members)
    assert [(each.members.tolist(), each.n_edges) for each in found] == [
        ([5, 6, 7, 8, 9], 1),
        ([25, 26, 27, 28, 29], 1),
    ]


def test_places_to_start(karate):
    assert karate.nodes.take(starts.hubs(karate, 3)) == ["34", "1", "33"]
    assert {karate.nodes[starts.group_centre(karate, number)] for number in (0, 1)} == {"1", "34"}
    cliques = starts.good_seeds(lcd.load(nx.ring_of_cliques(6, 5))) // 5
    assert sorted(cliques) == list(range(6))
