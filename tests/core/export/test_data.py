import csv
import io
import json
from xml.etree import ElementTree

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.export.cells import safe_cell
from lcd_core.export.data import to_csv, to_gexf, to_graphml, to_json
from lcd_core.export.snippet import python_snippet
from tests.graphs import karate

HOSTILE = ["<img src=x onerror=alert(1)>", "**bold**", "=SUM(A1)", '"; --', "Zoë, 東京", "-5"]
ARCS = [("a", "b", 2), ("b", "a", 5), ("b", "c", 0.25), ("c", "a", 1)]
each_graph_format = pytest.mark.parametrize(
    ("write", "read"), [(to_graphml, nx.read_graphml), (to_gexf, nx.read_gexf)]
)


def clique_result(names):
    return lcd.detect(lcd.load(nx.complete_graph(names)), names[0], method="solcd")


def rows_of(result):
    return list(csv.DictReader(io.StringIO(to_csv(result).decode("utf-8-sig"))))


def printed_by(code):
    shown = []
    exec(code, {"print": shown.append})
    return shown[0]


def test_csv_has_a_row_for_each_membership():
    result = lcd.detect(lcd.load("karate"), 9, method="c-mlc")
    rows = rows_of(result)
    expected = [(str(at + 1), name) for at, each in enumerate(result.communities) for name in each]
    assert sorted((row["community"], row["node"]) for row in rows) == sorted(expected)
    assert all(int(row["degree"]) == karate().degree(int(row["node"])) for row in rows)
    assert {row["node"] for row in rows if row["is_query"] == "True"} == {"9"}


def test_csv_carries_the_scores_of_the_picture():
    rows = rows_of(lcd.detect(lcd.load("karate"), 27, method="solcd"))
    assert {row["node"]: float(row["Influence"]) for row in rows}.items() >= {
        ("27", 7),
        ("34", 48),
    }


def test_csv_names_stay_text():
    names = {row["node"] for row in rows_of(clique_result(HOSTILE))}
    assert names == {*HOSTILE, "'=SUM(A1)"} - {"=SUM(A1)"}


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "  =1", "\r1"])
def test_formulas_get_an_apostrophe(text):
    assert safe_cell(text) == f"'{text}"


@pytest.mark.parametrize("text", ["-5", "+1.5e3", "a=b", "", "O'Hara"])
def test_other_text_is_unchanged(text):
    assert safe_cell(text) == text


def test_json_is_enough_to_run_the_query_again():
    graph = lcd.load("dolphins")
    saved = json.loads(to_json(lcd.detect(graph, 8, method="c-mlc", omega=None, cut="first")))
    assert (saved["format"], saved["format_version"]) == ("lcd-result", 1)
    again = lcd.detect(graph, saved["query"], method=saved["method"], **saved["options"])
    assert again.communities == list(map(frozenset, saved["communities"]))


@each_graph_format
def test_subgraph_has_the_members_their_edges_and_memberships(write, read):
    result = lcd.detect(lcd.load("karate"), 9, method="c-mlc", cut="first")
    network = read(io.BytesIO(write(result)))
    expected = nx.relabel_nodes(karate(), str).subgraph(set().union(*result.communities))
    assert set(map(frozenset, network.edges)) == set(map(frozenset, expected.edges))
    for at, members in enumerate(result.communities, start=1):
        assert {name for name, inside in network.nodes(f"community_{at}") if inside} == members
    assert [name for name, is_query in network.nodes("is_query") if is_query] == ["9"]


@each_graph_format
def test_subgraph_names_stay_text_and_distinct(write, read):
    network = read(io.BytesIO(write(clique_result([*HOSTILE, "bell\x07", 1, "1"]))))
    assert set(network) == {*HOSTILE, r"bell\x07", "1", "1'"}


@each_graph_format
def test_subgraph_keeps_attributes_whose_names_are_taken(write, read):
    network = nx.complete_graph(3)
    nx.set_node_attributes(network, {node: {"degree": "PhD", "start": 1990} for node in network})
    exported = read(io.BytesIO(write(lcd.detect(lcd.load(network), 0, method="solcd")))).nodes["0"]
    assert (exported["degree"], exported["node_degree"]) == (2, "PhD")
    assert str(exported["node_start"]) == "1990"


def triangle_result():
    """a <-> b with weights 2 and 5, b -> c with 0.25, c -> a with 1."""
    network = nx.DiGraph()
    network.add_weighted_edges_from(ARCS)
    return lcd.detect(lcd.load(network), "a", method="solcd")


@each_graph_format
def test_subgraph_has_weights_and_directions(write, read):
    network = read(io.BytesIO(write(triangle_result())))
    assert network.is_directed()
    assert sorted(network.edges(data="weight")) == ARCS


def test_tables_have_weights_and_directions():
    titles = ("weighted_degree", "in_degree", "out_degree")
    rows = {row["node"]: [float(row[t]) for t in titles] for row in rows_of(triangle_result())}
    assert rows == {"a": [8, 2, 1], "b": [7.25, 1, 2], "c": [1.25, 1, 1]}
    saved = json.loads(to_json(triangle_result()))
    assert (saved["directed"], list(map(tuple, saved["edges"]))) == (True, ARCS)


def test_graphml_follows_its_schema():
    root = ElementTree.fromstring(to_graphml(triangle_result()))
    kinds = [element.tag.partition("}")[2] for element in root.find("{*}graph")]
    assert kinds == ["data"] * 4 + ["node"] * 3 + ["edge"] * 4
    truths = {key.get("id") for key in root.findall("{*}key[@attr.type='boolean']")}
    values = {data.text for data in root.findall(".//{*}data") if data.get("key") in truths}
    assert values == {"true", "false"}


def test_gexf_follows_its_schema_and_tells_the_method():
    result = lcd.detect(lcd.load("karate"), 9, method="ppr", alpha=0.8)
    root = ElementTree.fromstring(to_gexf(result))
    assert root.find("{*}graph").attrib == {"defaultedgetype": "undirected", "mode": "static"}
    facts = json.loads(root.findtext("{*}meta/{*}description"))
    assert (facts["method"], json.loads(facts["options"])) == ("ppr", result.options)


def test_a_figures_setting_is_refused_for_a_table(tmp_path):
    with pytest.raises(lcd.OptionError, match="no figure, so it takes no 'title'"):
        triangle_result().save(tmp_path / "members.csv", title="Mine")
    with pytest.raises(lcd.OptionError, match="titel"):
        triangle_result().save(tmp_path / "figure.svg", titel="Mine")
    assert list(tmp_path.iterdir()) == []


def test_json_and_snippet_keep_weights_steering_and_scale():
    graph = lcd.load("lesmis")
    result = lcd.detect(graph, "Valjean", weights=True, keep=["Myriel"], drop=["Javert"], scale=2)
    saved = json.loads(to_json(result))
    rulings = {key: saved[key] for key in ("keep", "drop")}
    again = lcd.detect(graph, saved["query"], saved["method"], **rulings, **saved["options"])
    assert again.communities == printed_by(python_snippet(result, "lesmis")) == result.communities
    assert (again.options["weights"], again.options["scale"]) == (True, 2)
    assert saved["p_values"] == result.p_values


def test_json_and_snippet_keep_a_moved_cut_and_the_snippet_a_least_weight():
    graph = lcd.load("lesmis").with_min_weight(3)
    result = lcd.detect(graph, "Valjean", "ppr").with_cut(7)
    assert json.loads(to_json(result))["cuts"] == {"1": 7}
    assert printed_by(python_snippet(result, "lesmis", min_weight=3)) == result.communities


@pytest.mark.parametrize("method", lcd.methods())
def test_snippet_gives_the_same_result(method):
    result = lcd.detect(lcd.load("dolphins"), 8, method=method)
    assert printed_by(python_snippet(result, "dolphins")) == result.communities


def test_snippet_names_only_changed_options():
    result = lcd.detect(lcd.load("karate"), [1, 2], method="ppr", alpha=0.9, cut="first")
    code = python_snippet(result, "karate")
    assert "lcd.detect(graph, ['1', '2'], method='ppr', cut='first')" in code
    assert printed_by(code) == result.communities


@pytest.mark.parametrize("name", HOSTILE)
def test_snippet_quotes_names(tmp_path, name):
    path = tmp_path / "it's.graphml"
    nx.write_graphml(nx.complete_graph(HOSTILE), path)
    result = lcd.detect(lcd.load(path), name, method="solcd")
    assert printed_by(python_snippet(result, path)) == [set(HOSTILE)]
