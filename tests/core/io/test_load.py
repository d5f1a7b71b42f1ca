"""What `load` takes, what it notes, and its overrides."""

import gzip
import io
import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lcd_core as lcd
from lcd_core.graph.names import natural_key
from lcd_core.io.containers import documents, text
from tests.core.io.test_properties import edge_set
from tests.core.io.test_saved_files import INPUTS
from tests.core.io.writers import AWKWARD, WRITERS, by, random_network, table, workbook, zipped

WEIGHTED = nx.Graph(
    [("a", "b", {"weight": 3}), ("b", "c", {"weight": 0.5}), ("c", "a", {"weight": 2})]
)


def pairs(*texts):
    return {frozenset(pair.split("-")) for pair in texts}


@pytest.mark.parametrize(
    ("name", "counts"),
    {
        "karate": (34, 78, 2),
        "dolphins": (62, 159, 2),
        "football": (115, 613, 12),
        "polbooks": (105, 441, 3),
        "lesmis": (77, 254, 0),
        "netscience": (1589, 2742, 0),
    }.items(),
)
def test_samples_have_their_published_sizes(name, counts):
    graph = lcd.load(name)
    assert (graph.n_nodes, graph.n_edges, len(graph.truth)) == counts


def test_les_miserables_has_the_weights_that_networkx_records():
    graph, network = lcd.load("lesmis"), nx.les_miserables_graph()
    order = graph.labels.to_pylist()
    assert (graph.to_scipy() != nx.to_scipy_sparse_array(network, order)).nnz == 0


def test_a_scientist_s_weights_add_up_to_their_number_of_joint_papers():
    strengths = lcd.load("netscience").to_scipy().sum(axis=1)
    assert np.mean(np.isclose(strengths, strengths.round(), atol=1e-3)) > 0.95


def test_the_samples_known_groups_have_names():
    karate, football = lcd.load("karate"), lcd.load("football")
    assert (karate.truth_names, karate.weighted) == (["Mr. Hi", "Officer"], False)
    for name, members in zip(football.truth_names, football.truth, strict=True):
        assert {football.node(team).attributes["conference"] for team in members} == {name}


def test_the_lfr_sample_has_twelve_nodes_in_two_communities():
    assert np.bincount(np.bincount(lcd.load("lfr").true_sets.members)).tolist() == [0, 138, 12]


def test_a_sample_imports_no_reader():
    heavy = {"pandas", "scipy", "networkx", "pyarrow.compute", "lcd_core.io.formats.detection"}
    code = f"import sys, lcd_core; lcd_core.load('karate'); print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_python_objects_keep_their_own_names():
    network = nx.karate_club_graph()
    forms = [nx.DiGraph, nx.MultiGraph, nx.to_scipy_sparse_array, nx.to_numpy_array]
    forms += [nx.to_pandas_edgelist, nx.to_pandas_adjacency, nx.to_dict_of_lists]
    forms += [lambda g: g.edges, lambda g: np.array(g.edges), lambda g: pd.DataFrame(list(g.edges))]
    for form in forms:
        graph = lcd.load(form(network))
        assert graph.nodes == list(range(34))
        assert {type(name) for name in graph.nodes} == {int}
        assert edge_set(graph) == set(map(frozenset, network.edges))


def test_a_frame_with_a_missing_end_keeps_its_integers():
    graph = lcd.load(pd.DataFrame({"to": [2, 3, None], "from": [1, 2, 9]}))
    assert (list(map(repr, graph.nodes)), graph.n_edges) == (["1", "2", "3", "9"], 2)


def test_a_stored_zero_is_no_edge():
    assert lcd.load(scipy.sparse.coo_array(([1, 0], ([0, 1], [1, 2])), shape=(3, 3))).n_edges == 1


def test_open_files_of_every_kind(tmp_path):
    path = tmp_path / "edges.gz"
    path.write_bytes(gzip.compress(b"1 2\n2 3\n"))
    with path.open("rb") as packed, gzip.open(path, "rt") as lines:
        for source in (packed, packed, lines, io.StringIO("1 2\n2 3"), path, str(path)):
            assert edge_set(lcd.load(source)) == pairs("1-2", "2-3")


def test_text_names_are_in_natural_order():
    names = [*AWKWARD, "10", "9", "-3", "1e2", "+7", ".5", "b", "B"]
    rows = [("source", "target"), *nx.utils.pairwise(names)]
    assert lcd.load(table(rows)).nodes == sorted(names, key=natural_key)


def test_every_change_is_noted():
    graph = lcd.load("from,to,weight,why\na,b,1,x\nb,a,2,x\na,b,3,x\nc,c,4,x\n")
    assert (graph.nodes, graph.n_edges) == (["a", "b", "c"], 1)
    assert graph.notes == [
        "Ignored 1 column: 'why'.",
        "Folded directions: 1 edge went both ways.",
        "Merged 1 repeated edge.",
        "Dropped 1 self loop.",
        "Added up the weights of repeated edges.",
        "Added up the weights of the edges that went both ways.",
    ]


def test_a_clean_file_has_no_notes():
    assert lcd.load(INPUTS / "graphs/plain.txt").notes == []


def test_a_doubtful_header_is_told_and_can_be_changed():
    rows = "Ann,Bo\nCy,Di\nDi,Ed\nEd,Cy\n"
    assert "could be either" in lcd.load(rows).notes[0]
    assert lcd.load(rows, header=True).nodes == ["Cy", "Di", "Ed"]
    assert lcd.load(rows, header=False).nodes == ["Ann", "Bo", "Cy", "Di", "Ed"]


@pytest.mark.parametrize(
    "content",
    [
        "from,to,weight\n0,1,1\n1,2,1\n2,0,0\n",
        "Source,Target,Type,Id\n0,1,,0\n1,2,,1\n2,0,,2\n0,2,,3\n",
    ],
)
def test_an_edge_table_with_as_many_rows_as_columns_is_no_matrix(content):
    assert edge_set(lcd.load(content.encode())) == pairs("0-1", "1-2", "2-0")


def test_a_line_of_counts_is_no_edge():
    assert lcd.load("4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n").nodes == ["1", "2", "3", "4"]


def test_columns_separator_and_format_can_be_chosen():
    rows = "source,target,via\na,b,x\nb,c,y\n"
    assert edge_set(lcd.load(rows, columns=("VIA", 1))) == pairs("x-a", "y-b")
    assert edge_set(lcd.load("a b:c\nc:d e\n", separator=":")) == pairs("a b-c", "c-d e")
    assert lcd.load("1 2 3\n2 3 4\n", format="adjacency-list").n_edges == 4
    assert lcd.load("0 1 1\n1 0 1\n1 1 0\n", format="edges").n_edges == 1


@pytest.mark.parametrize(
    "dialect",
    [
        *("csv", "semicolons", "spaces, weights", "networkx", "matrix, pandas", "xlsx", "gml"),
        *(
            "graphml",
            "gexf",
            "pajek",
            "node-link",
            "node-link, positions",
            "cytoscape",
            "dict of dicts",
        ),
    ],
)
def test_a_threshold_drops_light_edges_and_keeps_their_nodes(dialect):
    network = WEIGHTED.copy()
    network.add_edge("c", "d", weight=1.75)
    graph = lcd.load(WRITERS[dialect].write(network), min_weight=2)
    assert (graph.nodes, edge_set(graph)) == (list("abcd"), pairs("a-b", "a-c"))


def test_any_column_or_attribute_can_be_the_weight():
    network = WEIGHTED.copy()
    nx.set_edge_attributes(network, {("a", "b"): 1, ("b", "c"): 9, ("a", "c"): 1}, "calls")
    frame = nx.to_pandas_edgelist(network)
    for source in (network, frame, frame.to_csv(), by(nx.write_graphml_xml)(network)):
        assert edge_set(lcd.load(source, weight="calls", min_weight=5)) == pairs("b-c")


@pytest.mark.parametrize(
    ("encoding", "names"),
    {
        "cp1250": ["Łukasz", "Paweł", "Małgorzata", "Dvořák"],
        "cp1251": ["Москва", "Самара", "Казань", "Тула"],
        "cp1253": ["Αθήνα", "Πάτρα", "Λάρισα", "Βόλος"],
        "cp932": ["東京", "さいたま", "大阪", "つくば"],
        "cp850": ["Müller", "Jörg", "André", "Bär"],
    }.items(),
)
def test_code_pages_are_guessed_and_the_guess_is_told(encoding, names):
    data = table([("from", "to"), *nx.utils.pairwise(names, cyclic=True)], encoding=encoding)
    assert lcd.load(data, encoding=encoding).nodes == sorted(names)
    guessed = lcd.load(data)
    assert guessed.nodes == sorted(names)
    assert "set the encoding" in guessed.notes[0]


def test_a_node_table_gives_labels_attributes_and_lone_nodes(tmp_path):
    nodes, edges = "Label;Id;age\nAnn;1;30\nBo;2;\nCy;3;41\n", "source,target\n1,2\n"
    (tmp_path / "a.csv").write_text(nodes)
    (tmp_path / "b.csv").write_text(edges)
    frame = pd.read_csv(tmp_path / "a.csv", sep=";", dtype={"age": "Int64"})
    for graph in (
        lcd.load(edges, nodes=nodes),
        lcd.load(sorted(tmp_path.iterdir())),
        lcd.load(pd.read_csv(tmp_path / "b.csv"), nodes=frame),
    ):
        assert graph.labels.to_pylist() == ["Ann", "Bo", "Cy"]
        assert graph.attributes["age"].to_pylist() == [30, None, 41]
        assert graph.search("cy") == [2]


@pytest.mark.parametrize(("file", "name"), [("yed.graphml", "n1"), ("desktop.cyjs", "62")])
def test_labels_are_kept_beside_ids(file, name):
    graph = lcd.load(INPUTS / "graphs" / file)
    assert graph.nodes[graph.index("birch")] == name


def test_graphml_defaults_and_xgmml_attributes():
    graphml = """<graphml><key id="k" for="node" attr.name="side"><default>left</default></key>
        <graph><node id="a"/><node id="b"><data key="k">right</data></node></graph></graphml>"""
    xgmml = """<graph label="x"><node id="a"><att name="side" value="left"/></node>
        <node id="b"><att name="side" value="right"/></node><edge source="a" target="b"/></graph>"""
    for document in (graphml, xgmml):
        assert lcd.load(document).attributes["side"].to_pylist() == ["left", "right"]


def test_one_of_several_sheets_is_read_and_another_can_be_chosen():
    sheets = {"2023": [("from", "to"), "ab", "bc"], "2024": [("from", "to"), "xy"]}
    assert "Choose the part" in lcd.load(workbook(sheets)).notes[0]
    assert lcd.load(workbook(sheets), part="2024").nodes == ["x", "y"]


def test_two_mode_files_keep_their_sides_apart():
    assert edge_set(lcd.load("% bip unweighted\n1 1\n2 1\n")) == pairs("L1-R1", "L2-R1")


@pytest.mark.parametrize(
    "dialect",
    ["csv, notes of two lines", "utf-16", "old mac", "snap", "matrix", "pajek", "graphml", "gzip"],
)
def test_the_ends_of_blocks_change_nothing(dialect, monkeypatch):
    network = random_network(0, "spaced")
    monkeypatch.setattr(documents, "BLOCK_BYTES", 61)
    monkeypatch.setattr(text, "_HEAD_BYTES", 333)
    assert edge_set(lcd.load(WRITERS[dialect].write(network))) == set(map(frozenset, network.edges))


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("karat", {}, "Did you mean 'karate'"),
        ("no/such.csv", {}, "no file at"),
        (INPUTS, {}, "folder"),
        (7, {}, "Give a sample"),
        (np.ones((3, 4)), {}, "square"),
        (pickle.dumps(WEIGHTED), {}, "pickle"),
        (gzip.compress(b"1 2\n" * 999, mtime=0)[:-9], {}, "cut short"),
        (zipped({}), {}, "empty"),
        ("# only\n# comments\n", {}, "no edges"),
        ("source,target\n", {}, "no edges"),
        ("name\nAnn Lee\nBo Chen\nCy\n", {}, "one column"),
        ("digraph G {\n a -> b\n", {}, "DOT is cut short"),
        ("3 2\n2\n1 4\n2\n", {"format": "metis"}, "METIS"),
        ("graph [\n node [ id 1 ]\n edge [ source 1", {}, "cut short"),
        ('{"nodes": [{"id": 1}],\n "links": [{"sou', {}, "JSON is cut short"),
        ('{"error": "Not found"}\n', {}, "no graph"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 5\n1 2\n", {}, "cut short"),
        ('*Vertices 3\n1 "a"\n', {}, "cut short"),
        ("from,to\na,b\n", {"columns": ("from", "too")}, "Did you mean 'to'"),
        ("from,to\na,b\n", {"min_weight": 1}, "no weights"),
        ("from,to\na,b\n", {"seperator": ","}, "Did you mean 'separator'"),
        ("from,to\na,b\n", {"encoding": "klingon"}, "no encoding"),
        ("from,to\na,b\n", {"nodes": "id,label\nx,X\n"}, "belong together"),
        ("karate", {"header": True}, "does not apply"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_mistake_names_its_cause(source, options, cause):
    with pytest.raises(lcd.LcdError, match=cause):
        lcd.load(source, **options)


@pytest.mark.parametrize("ending", ["", "\n", "\n\n# the end\n"])
@pytest.mark.parametrize("off_by", [-1, 0, 1, 10**9])
def test_a_long_files_first_row_is_a_count_only_if_it_is_exact(tmp_path, off_by, ending):
    n = 400_000
    ring = "\n".join(f"{node} {(node + 1) % n}" for node in range(n))
    path = tmp_path / "ring.txt"
    path.write_text(f"{n + 5} {n + off_by}\n{ring}{ending}")
    assert lcd.load(path).n_edges == (n if off_by == 0 else n + 1)
