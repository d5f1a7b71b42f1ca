"""The library as a notebook user meets it."""

import pickle
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import networkx as nx
import numpy as np
import pytest
from nbclient import NotebookClient
from traitlets.config import Config

import lcd_core as lcd
from lcd_core import evaluation

ROOT = Path(__file__).parents[2]


def is_listening(url):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0


def test_the_example_notebook_runs_in_a_kernel(tmp_path):
    notebook = nbformat.read(ROOT / "docs/example.ipynb", as_version=4)
    loopback = Config({"KernelManager": {"ip": "127.0.0.1"}})
    place = {"metadata": {"path": tmp_path}}
    NotebookClient(notebook, timeout=600, resources=place, config=loopback).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    figures = [data["image/svg+xml"] for data in shown if "image/svg+xml" in data]
    assert ["Enjolras" in figure for figure in figures] == [True, True]
    assert (tmp_path / "enjolras.svg").read_text(encoding="utf-8") == figures[0]
    assert any("?node=Enjolras" in data.get("text/html", "") for data in shown)


def test_the_explorer_ends_when_its_notebook_is_killed():
    script = "import lcd_core as lcd; print(lcd.explore('karate', browser=False).url); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-u", "-c", script], text=True, **pipes) as notebook:
        url = notebook.stdout.readline().strip()
        assert is_listening(url)
        notebook.kill()
    for _ in range(600):
        if not is_listening(url):
            break
        time.sleep(0.05)
    assert not is_listening(url)


def test_a_figure_needs_no_streamlit():
    script = "import sys, lcd_core as lcd; lcd.detect('karate', 9, 'm')._repr_svg_(); "
    script += "print({'streamlit', 'lcd_app'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_completion_offers_the_public_names_and_no_traps(karate):
    assert all(getattr(lcd, name) for name in dir(lcd))
    assert [name for name in dir(lcd) if name.startswith("lo")] == ["load", "load_communities"]
    assert {"degree", "label", "conductance", "node", "at"} & {*dir(karate)} == {"node", "at"}
    assert len(repr(lcd.methods())) < 1500


def test_a_method_that_takes_a_position_still_works_and_warns(karate):
    with pytest.warns(DeprecationWarning, match=r"graph\.node\(name\)"):
        assert karate.degree(1) == karate.node(2).degree == 9


def test_a_node_is_found_by_name_or_label():
    graph = lcd.load("from,to\na,b\nb,c\n", nodes="id,label,age\na,Ann,31\nb,Bo,\nc,Bo,5\n")
    assert graph.node("Ann") == lcd.Node("a", "Ann", 1, {"age": 31})
    assert graph.node("b") == lcd.Node("b", "Bo", 2, {})
    assert [name in graph for name in ("a", "Ann", "Bo", "z", [1])] == [True] * 2 + [False] * 3
    assert graph.to_frame("nodes")["age"].tolist()[::2] == [31, 5]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_graph_goes_back_as_it_came(kind, weighted):
    network = nx.gnm_random_graph(12, 40, seed=1, directed=kind is nx.DiGraph)
    for number, (*_, facts) in enumerate(network.edges(data=True)):
        facts.update({"weight": 0.1 + number} if weighted else {})
    graph = pickle.loads(pickle.dumps(lcd.load(network)))
    assert (graph.weighted, graph.directed) == (weighted, kind is nx.DiGraph)
    from_frame = nx.from_pandas_edgelist(
        graph.to_frame(), edge_attr=weighted or None, create_using=kind
    )
    for back in (graph.to_networkx(), from_frame):
        assert (type(back), back.adj) == (kind, network.adj)
    assert np.array_equal(graph.to_scipy().toarray(), nx.to_numpy_array(network))


def test_a_result_goes_to_pandas_and_networkx():
    network = nx.karate_club_graph()
    result = lcd.detect(network, 16, "m")
    five = [4, 5, 6, 10, 16]
    frame, subgraph = result.to_frame(), result.to_networkx()
    assert frame[["node", "community", "club"]].to_numpy().tolist() == [
        [n, 1, "Mr. Hi"] for n in five
    ]
    assert subgraph.adj == network.subgraph(five).adj
    assert subgraph.nodes[16] == {"club": "Mr. Hi", "is_query": True, "communities": [1]}


def test_a_failed_save_leaves_the_old_file(karate, tmp_path):
    result = lcd.detect(karate, 17, "m")
    assert result.save(tmp_path / "five.csv").read_text().count("\n") == 6
    for name, message in (("five.docx", "End it with"), ("no/five.csv", "Can't write")):
        with pytest.raises(lcd.LcdError, match=message):
            result.save(tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["five.csv"]


@pytest.mark.parametrize("method", ["m", "ppr"])
def test_a_batch_pickles(karate, method):
    batch = pickle.loads(pickle.dumps(lcd.detect_many(karate, karate, method, threads=2)))
    expected = [lcd.detect(karate, node, method).communities for node in karate]
    assert batch.communities == [result.communities for result in batch] == expected


def test_truth_in_integers_matches_names_in_text(karate):
    found = lcd.detect(karate, 17, "m").communities
    for truth in (
        [{5, 6, 7, 11, 17}],
        [np.array([5, 6, 7, 11, 17])],
        [{5.0, 6.0, 7.0, 11.0, 17.0}],
    ):
        assert evaluation.jaccard_f1(found, truth) == evaluation.recall(truth, found) == 1


def test_steering_a_method_that_has_none_names_one_that_has(karate):
    with pytest.raises(lcd.OptionError, match="can't be steered"):
        lcd.detect(karate, 9, "ppr", keep=[31])


def test_weights_that_go_unused_are_told(karate):
    assert "no weights" in lcd.detect(karate, 9, "ppr", weights=True).notes[-1]
    result = lcd.detect(nx.karate_club_graph(), 9, "ocs", weights=True)
    assert ("no weighted form" in result.notes[-1], result.weighted) == (True, False)


def test_nodes_can_come_from_a_generator_and_a_slip_gets_a_hint(karate):
    assert lcd.detect(karate, (node for node in (1, 2)), "ppr").query == ["1", "2"]
    with pytest.raises(lcd.OptionError, match="Did you mean 'weights'"):
        lcd.detect(karate, 9, weight=True)
