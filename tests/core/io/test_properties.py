"""Seeded properties: what is written reads back, and no damage gives anything but an LcdError."""

import random
from contextlib import suppress

import networkx as nx
import pytest

import lcd_core as lcd
from tests.core.io.test_saved_files import INPUTS, TRUTHS
from tests.core.io.writers import OTHER_PROGRAMS, WRITERS, random_network

INSERTS = [b'"', b"\n", b",", b"\t", b" ", b"[", b"]", b"{", b"}", b"<", b">", b"#", b"%", b"*"]
INSERTS += [b"-1", b"1e999", b"9" * 25, b"\xff", b"\0", b"null", b"\\ud800", "²".encode(), b":"]
AMBIGUOUS = {"csv, own titles", "old mac"}
WEIGHTED = [*OTHER_PROGRAMS, "csv", "semicolons", "spaces, weights", "networkx", "matrix, pandas"]
WEIGHTED += ["matrix market", "matrix market, array", "gml", "graphml", "gexf", "pajek", "xlsx"]
WEIGHTED += ["pajek, arcs", "node-link", "node-link, positions", "cytoscape", "dict of dicts"]
WEIGHTED += ["adjacency json", "string table", "csv, own titles, amounts"]


def edge_set(graph):
    return {frozenset((name, other)) for name in graph.nodes for other in graph.neighbors(name)}


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(data))
        stop = start + chance.choice([1, 1, 3, 20])
        middle = chance.choice([b"", chance.choice(INSERTS), chance.randbytes(1), data[:20]])
        data = chance.choice(
            [
                data[:start] + middle + data[stop:],
                data[:start] + middle + data[start:],
                data.replace(data[start:stop] or b"\n", middle),
                data[:start],
                data[start:],
            ]
        )
    return data


@pytest.mark.parametrize("dialect", WRITERS)
def test_a_random_graph_reads_back_the_same(dialect, seeds=range(2)):
    write, namings, keeps_lone_nodes = WRITERS[dialect]
    for seed in seeds:
        for naming in namings:
            network = random_network(seed, naming, keeps_lone_nodes)
            data = write(network)
            graph = lcd.load(data)
            assert set(graph.nodes) == set(network), data
            assert edge_set(graph) == set(map(frozenset, network.edges)), data
            assert not graph.doubts or dialect in AMBIGUOUS, data


@pytest.mark.parametrize("dialect", WEIGHTED)
def test_weights_read_back_the_same(dialect):
    write, namings, _ = WRITERS[dialect]
    network = random_network(3, namings[0])
    graph = lcd.load(write(network))
    assert not graph.directed or dialect in ("pajek, arcs", "dl, edges", "vna")
    found = nx.Graph(graph.to_networkx())
    assert nx.utils.edges_equal(found.edges(data="weight"), network.edges(data="weight"))


@pytest.mark.parametrize(
    "dialect",
    [
        "spaces",
        "csv, no header",
        "csv, own titles",
        "pandas, no titles",
        "adjacency list, bare",
        "sif, tabs",
        "r",
    ],
)
def test_a_graph_longer_than_the_lines_that_are_looked_at(dialect):
    network = nx.relabel_nodes(nx.barabasi_albert_graph(1200, 2, seed=0), str)
    nx.set_edge_attributes(network, 0.5, "weight")
    graph = lcd.load(WRITERS[dialect].write(network))
    assert edge_set(graph) == set(map(frozenset, network.edges))


@pytest.mark.parametrize("dialect", WRITERS)
def test_a_mutated_file_gives_a_graph_or_an_lcd_error(dialect, seeds=range(10)):
    data = WRITERS[dialect].write(random_network(0, WRITERS[dialect].namings[-1]))
    for seed in seeds:
        with suppress(lcd.LcdError):
            graph = lcd.load(mutated(data, random.Random(f"{dialect} {seed}")))
            assert (
                sum(len(graph.neighbors(name)) for name in graph.nodes[:500]) <= 2 * graph.n_edges
            )


@pytest.mark.parametrize("name", TRUTHS)
def test_mutated_truth_gives_communities_or_an_lcd_error(name, seeds=range(30)):
    graph, data = lcd.load(INPUTS / "truth/graph.edges"), (INPUTS / "truth" / name).read_bytes()
    for seed in seeds:
        damaged = mutated(data, random.Random(seed))
        with suppress(lcd.LcdError):
            assert all(lcd.load_communities(damaged))
        with suppress(lcd.LcdError):
            assert all(lcd.load(graph, truth=damaged).truth)
