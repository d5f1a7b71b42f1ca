"""What each format has of its own, and the files that come with a graph."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import lcd_core as lcd
from lcd_core.io.catalogue import CATALOGUE, function
from tests.core.io.test_load import pairs
from tests.core.io.test_properties import edge_set
from tests.core.io.test_saved_files import INPUTS
from tests.core.io.writers import zipped

PATH = scipy.sparse.csr_array(np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]))
EDGES = "protein1,protein2,score\np1,p2,3\np2,p3,4\np3,p4,5\n"
PROTEINS = "protein_id,preferred_name,code\np1,MED1,k\np2,MED2,l\np3,RPL1,m\np4,RPL2,n\n"


def saved(save, *arguments, **keywords):
    file = io.BytesIO()
    save(file, *arguments, **keywords)
    return file.getvalue()


def named(name, content):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def test_every_entry_names_its_functions():
    assert all(callable(function(name)) for e in CATALOGUE for name in (e.reader, e.fits) if name)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("% made\n4 2 11\n7 2 5\n8 1 5 4 6\n9\n1 2 6\n", "1-2 2-4"),
        ("4 2\n2\n1 4\n\n2\n\n\n", "1-2 2-4"),
        ('graph { a:p:n -- {b; "c"} # note\n "x" + "y" -- 1.5 }\n', "a-b a-c xy-1.5"),
        ("DL n=3 format=edgelist1\nlabels embedded:\ndata:\na b\nb c 2\n", "a-b b-c"),
        ("dl n 3 format=nl1\ndata:\n1 2 3\n", "1-2 1-3"),
        ("dl n=3\nlabels embedded\ndata:\na b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a-b b-c"),
        ("dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 1\n", "1-2 2-3"),
        ("dl n=2 nm=2\nlevel labels:\nx\ny\ndata:\n0 0 0 0\n0 1 1 0\n", "1-2"),
        ("dl nr=1 nc=2\nrow labels:\na\ncolumn labels:\nx y\ndata:\n1 1\n", "a-x a-y"),
        ("1 First one\n2 Second\n3\n#\n1 2 knows\n2 3\n", "1-2 2-3"),
        ("1 2 2 3\n2 1 1\n3 2 1 4\n4 1 3\n", "1-2 1-3 3-4"),
        ("0 1 0 0 1\n0 1 0 0\n0 0 0\n0 0\n0\n", "0-1 1-2 0-4"),
        ("[[0, 1, 1, 2], [1, 2, 3, 3]]\n", "0-1 1-2 1-3 2-3"),
        ("edge(a, b).\nedge(b, c).\n", "a-b b-c"),
        ("'a','b'\n'b','c'\n", "a-b b-c"),
        ("name,pick 1,pick 2,pick 3\na,b,c,\nb,c,d,a\n", "a-b a-c b-c b-d"),
        ("{1: [2, 3], 2: [1]}\n", "1-2 1-3"),
        ("*Intra\n1 1 2 0.5\n2 2 3 1\n*Inter\n1 2 2 1\n", "1-2 2-3"),
        (
            '{"type":"node","id":"0","properties":{"name":"A"}}\n{"type":"node","id":"1"}\n'
            '{"type":"relationship","id":"0","start":{"id":"0"},"end":{"id":"1"}}\n',
            "0-1",
        ),
        (saved(scipy.sparse.save_npz, PATH), "0-1 1-2"),
        (saved(scipy.sparse.save_npz, PATH.todia()), "0-1 1-2"),
        (saved(np.save, PATH.toarray()), "0-1 1-2"),
        (saved(np.savez, edge_index=[[0, 1, 1], [1, 2, 3]]), "0-1 1-2 1-3"),
        (saved(scipy.io.savemat, {"W": PATH.toarray()}, do_compression=True), "1-2 2-3"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) or "\n" in value else value,
)
def test_a_form_of_a_format(content, expected):
    graph = lcd.load(content)
    assert edge_set(graph) == pairs(*expected.split())
    assert graph.doubts == []


def test_dot_clusters_and_labels():
    content = 'graph { subgraph cluster_0 { label="Left"; a [label="Ann"]; b } b -- c }\n'
    graph = lcd.load(content, truth="cluster")
    assert (graph.truth, graph.truth_names, graph.node("Ann").name) == ([{"a", "b"}], ["Left"], "a")


def test_arrays_beside_a_matrix_describe_its_nodes():
    parts = {f"adj_{key}": getattr(PATH, key) for key in ("data", "indices", "indptr", "shape")}
    graph = lcd.load(saved(np.savez, **parts, labels=[5, 5, 6]), truth="labels")
    assert (graph.truth, graph.truth_names) == ([{"0", "1"}, {"2"}], ["5", "6"])
    groups = scipy.sparse.csc_array(np.array([[1, 0], [1, 1], [0, 1]]))
    graph = lcd.load(saved(scipy.io.savemat, {"network": PATH, "group": groups}), truth="group")
    assert graph.truth == [{"1", "2"}, {"2", "3"}]


def test_an_array_of_objects_is_never_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    trap = np.array([Trap()], dtype=object)
    with pytest.raises(lcd.LcdError, match="pickle"):
        lcd.load(saved(np.save, trap))
    assert lcd.load(saved(np.savez, A=PATH.toarray(), extra=trap)).n_edges == 2
    assert not (tmp_path / "ran").exists()


def test_parquet_serves_as_a_node_table_too():
    nodes = pd.DataFrame({"teams": [["x"], ["x", "y"]]}, index=["a", "b"]).to_parquet()
    assert lcd.load("from,to\na,b\n", nodes=nodes, truth="teams").truth == [{"a", "b"}, {"b"}]


@pytest.mark.parametrize(
    "truth",
    [
        ("c.gmt", "MED complex\tx\tMED1\tMED2\nRPL\tx\tRPL1\tRPL2\n"),
        ("c.csv", "protein,complex\np1,MED complex\np2,MED complex\np3,RPL\np4,RPL\n"),
        ("c.txt", "MED complex: k, l\nRPL: m, n\n"),
        ("c.json", '{"MED complex": ["p1", "p2"], "RPL": ["p3", "p4"]}'),
    ],
    ids=lambda truth: truth[0],
)
def test_files_chosen_together_are_all_used_and_names_survive(truth, tmp_path):
    files = [named(*truth), named("a.csv", PROTEINS), named("b.csv", EDGES)]
    graph = lcd.convert(files, tmp_path / "all.lcd")
    assert (graph.truth, graph.doubts) == ([{"p1", "p2"}, {"p3", "p4"}], [])
    assert graph.truth_names == ["MED complex", "RPL"]
    assert graph.node("MED2").name == "p2"


def test_the_label_can_be_chosen():
    graph = lcd.load(EDGES, nodes=PROTEINS, label="code")
    assert (graph.node("p1").label, list(graph.attributes)) == ("k", ["preferred_name"])
    with pytest.raises(lcd.LcdError, match="Did you mean 'code'"):
        lcd.load(EDGES, nodes=PROTEINS, label="cod")


@pytest.mark.parametrize(
    "extra",
    [("nodes.csv", "id,label\nx,X\n"), ("truth.txt", "x y z\n"), ("x.png", b"\x89PNG"), ("y", "")],
)
def test_an_extra_part_never_blocks_the_graph(extra):
    packed = lcd.load(zipped(dict([extra, ("edges.csv", EDGES)])))
    chosen = lcd.load([named(*extra), named("edges.csv", EDGES)])
    assert (packed.n_edges, packed.doubts, chosen.n_edges) == (3, [], 3)
    assert extra[0] in chosen.doubts[0]


def test_a_nodexl_workbook_brings_its_groups():
    assert lcd.load(INPUTS / "misread/nodexl.xlsx").truth_names == ["G1", "G2"]


def test_a_mark_that_the_header_lacks_is_no_separator():
    nodes = "id,tags,level\n" + "".join(f"p{at},x{at}; all,0.5\n" for at in range(1, 5))
    assert lcd.load(EDGES, nodes=nodes).node("p1").attributes == {"tags": "x1; all", "level": 0.5}


def test_a_node_table_with_semicolons_has_decimal_commas():
    graph = lcd.load("from,to\na,b\n", nodes="id;level;groups\na;0,5;1,2\nb;2;2\n")
    assert graph.node("a").attributes == {"level": 0.5, "groups": "1,2"}


def test_truth_finds_a_name_whose_accent_is_typed_another_way():
    assert lcd.load("from,to\nZo\u00eb,Bo\n", truth="Zoe\u0308 Bo\n").truth == [{"Zo\u00eb", "Bo"}]
