"""Methods from other libraries: NetworKit's local ones, and clusterings of the whole graph."""

from __future__ import annotations

import multiprocessing
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from benchmarks import harness
from lcd_core.arrays import Counts
from lcd_core.graph import Graph

PEERS = ("PageRankNibble", "GCE", "TwoPhaseL", "LFMLocal", "LocalTightnessExpansion", "TCE")
PEERS_FROM_A_CLIQUE = ("GCE", "LFMLocal", "LocalTightnessExpansion", "TCE")
PEER_PATIENCE_SECONDS = 20
"""For one of NetworKit's methods on one graph. Its clique start has no bound of its own."""
RESOLUTIONS = (0.25, 0.5, 1, 2, 4)
INFOMAP_TRIALS = 5


def networkit_answers(graph: Graph, queries: Sequence[int]) -> Iterator[tuple[str, list[Any]]]:
    """Each method runs in a process of its own, and is left out if it does not end."""
    context = multiprocessing.get_context("fork")

    def answer(expand: Callable[[int], Any], pipe: Any) -> None:
        pipe.send([list(expand(query)) for query in queries])

    for name, expand in _networkit_detectors(harness.to_networkit(graph)):
        ours, theirs = context.Pipe()
        process = context.Process(target=answer, args=(expand, theirs))
        process.start()
        found = ours.recv() if ours.poll(PEER_PATIENCE_SECONDS) else None
        process.kill()
        process.join()
        if found is None:
            print(f"NetworKit {name} did not end on {graph.title}.")
        else:
            yield f"NetworKit {name}", found


def _networkit_detectors(peer: Any) -> Iterator[tuple[str, Callable[[int], Any]]]:
    from networkit import scd

    def made(name: str) -> Any:
        settings = {"PageRankNibble": (0.1, 1e-4), "GCE": ("M",)}.get(name, ())
        return getattr(scd, name)(peer, *settings)

    def from_clique(name: str) -> Callable[[int], Any]:
        clique, detector = scd.CliqueDetect(peer), made(name)
        return lambda node: detector.expandOneCommunity(list(clique.expandOneCommunity(node)))

    yield from ((name, made(name).expandOneCommunity) for name in PEERS)
    yield from ((f"{name} from a clique", from_clique(name)) for name in PEERS_FROM_A_CLIQUE)


def clustering_answers(
    graph: Graph, queries: Sequence[int], weights: bool = False
) -> Iterator[tuple[str, list[Any]]]:
    """Cluster the whole graph and look each query up: Leiden at each resolution, and Infomap."""
    for name, cluster in _clusterings(graph, weights):
        yield name, [np.flatnonzero(cluster == cluster[query]).tolist() for query in queries]


def _clusterings(graph: Graph, weights: bool) -> Iterator[tuple[str, Counts]]:
    import igraph
    from infomap import Infomap

    sources = np.arange(graph.n_nodes).repeat(np.diff(graph.indptr))
    once = sources < graph.indices
    edges = np.column_stack([sources[once], graph.indices[once]]).tolist()
    values = graph.weights[once].tolist() if weights and graph.weights is not None else None
    peer = igraph.Graph(graph.n_nodes, edges)
    for resolution in RESOLUTIONS:
        igraph.set_random_number_generator(random.Random(1))
        found = peer.community_leiden("modularity", values, resolution, n_iterations=4)
        yield f"Leiden at {resolution:g}", np.array(found.membership)

    infomap = Infomap(silent=True, two_level=True, seed=1, num_trials=INFOMAP_TRIALS)
    infomap.add_links((*edge, values[at] if values else 1.0) for at, edge in enumerate(edges))
    infomap.run()
    modules, cluster = infomap.get_modules(), -np.arange(graph.n_nodes)
    cluster[list(modules)] = list(modules.values())
    yield "Infomap", cluster
