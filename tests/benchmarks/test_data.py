"""The data command, against a server of our own on loopback."""

import gzip
import io
import tarfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import networkx as nx
import pytest

import lcd_core as lcd
from benchmarks import data, harness
from benchmarks.recipes import GENERATED, PUBLIC, STAND_INS
from lcd_core.generators.lfr_settings import checked_settings

EDGES = b"# Undirected graph\n" + b"".join(b"%d\t%d\n" % e for e in nx.barbell_graph(4, 0).edges)
GROUPS = {frozenset("0123"), frozenset("4567")}


def circles():
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, text in {"0.circles": "0 1 2 3", "4.circles": "4 5 6 7", "0.feat": "1"}.items():
            entry, content = tarfile.TarInfo(f"facebook/{name}"), f"circle0 {text}\n".encode()
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


@pytest.fixture
def site(tmp_path):
    communities = {
        "lines": gzip.compress(b"0\t1\t2\t3\n4\t5\t6\t7\n"),
        "table": gzip.compress(b"".join(b"%d %d\n" % (node, node // 4) for node in range(8))),
        "circles": circles(),
    }
    for edges, truth, layout in PUBLIC.values():
        for file, content in ((edges, gzip.compress(EDGES)), (truth, communities[layout])):
            (tmp_path / "site" / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "site" / file).write_bytes(content)
    return tmp_path / "site"


@pytest.fixture
def address(site, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_public_graphs_are_fetched_and_brought_into_one_shape(address, tmp_path):
    assert data.prepare_public(tmp_path / "data", tmp_path / "downloads", address) == []
    for name in PUBLIC:
        graph = harness.load_set(tmp_path / "data", name)
        assert (graph.n_edges, set(graph.truth)) == (13, GROUPS)
        assert harness.listed_queries(tmp_path / "data", name) == list("01234567")


def test_a_missing_file_costs_only_its_own_graph(site, address, tmp_path):
    (site / PUBLIC["real/dblp"].communities).unlink()
    [problem] = data.prepare_public(tmp_path / "data", tmp_path / "downloads", address)
    assert "real/dblp" in problem and "404" in problem
    assert harness.set_names(tmp_path / "data", "real") == ["real/email-eu-core", "real/facebook"]
    assert harness.available(tmp_path / "data", "real/dblp") == STAND_INS["real/dblp"]


def test_graphs_come_from_a_folder_without_any_download(site, tmp_path):
    (site / "mine").mkdir()
    (site / "mine/bells.edges").write_bytes(EDGES)
    (site / "mine/bells.cmty").write_text("0 1 2 3 4\n4 5 6 7\n0 1\n")
    data.copy_prepared(site, tmp_path / "data")
    assert data.prepare_public(tmp_path / "data", site, None) == []
    assert harness.listed_queries(tmp_path / "data", "mine/bells") == list("01235674")
    assert data.has_graph(tmp_path / "data", "real/facebook")


def test_a_generated_graph_is_saved_whole(tmp_path):
    assert all(map(checked_settings, GENERATED.values()))
    graph = lcd.generate_lfr(**GENERATED["lfr-smlc/g5"])
    data.save(graph, tmp_path, "lfr/g5")
    saved = harness.load_set(tmp_path, "lfr/g5")
    assert (saved.n_edges, set(saved.truth)) == (graph.n_edges, set(graph.truth))
    assert len(harness.listed_queries(tmp_path, "lfr/g5")) == 50 + 20
