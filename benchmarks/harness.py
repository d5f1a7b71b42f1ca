"""What the benchmarks share: the data folder, the NetworKit peer and timing."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

import lcd_core as lcd
from benchmarks.data import DEFAULT_FOLDER, ENDINGS, has_graph, prepare_offline
from benchmarks.recipes import STAND_INS
from benchmarks.tables import markdown_table as markdown_table
from lcd_core.arrays import Floats
from lcd_core.graph import Graph


def parser_with_data(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--data",
        type=_data_folder,
        default=str(DEFAULT_FOLDER),
        help="the folder of graphs that `python -m benchmarks.data` prepares",
    )
    parser.add_argument("--write", action="store_true", help="put the tables into the manual")
    return parser


def _data_folder(text: str) -> Path:
    if Path(text) == DEFAULT_FOLDER:
        prepare_offline(DEFAULT_FOLDER)
    return Path(text)


def set_names(data: Path, *folders: str) -> list[str]:
    """The graphs with queries that these folders have, such as "real/karate"."""
    return [f"{f}/{path.stem}" for f in folders for path in sorted((data / f).glob("*.queries"))]


def available(data: Path, name: str) -> str:
    """`name`, or that of the generated graph which stands in for it. Label a row with this."""
    return name if has_graph(data, name) else STAND_INS.get(name, name)


def edges_path(data: Path, name: str) -> Path:
    """The edge list of a set such as "real/dblp", plain or gzipped."""
    for ending in ENDINGS:
        if (data / f"{name}{ending}").exists():
            return data / f"{name}{ending}"
    raise SystemExit(f"There is no {name}.edges in {data}. See `python -m benchmarks.data --help`.")


def load_set(data: Path, name: str) -> Graph:
    """A graph with its known communities."""
    truth = lcd.load_communities(data / f"{name}.cmty", layout="lines")
    return lcd.load(edges_path(data, name)).with_truth(truth)


def listed_queries(data: Path, name: str) -> list[str]:
    return (data / f"{name}.queries").read_text().split()


def random_queries(graph: Graph, count: int, seed: int = 0) -> list[int]:
    """Positions, which are also the nodes' numbers in `to_networkit(graph)`."""
    chosen = np.random.default_rng(seed).choice(graph.n_nodes, min(count, graph.n_nodes), False)
    return list(chosen.tolist())


def to_networkit(graph: Graph) -> Any:
    """The same graph in NetworKit, which is set to one thread."""
    import networkit as nk

    nk.setNumberOfThreads(1)
    sources = np.repeat(np.arange(graph.n_nodes), np.diff(graph.indptr))
    once = sources < graph.indices
    peer = nk.Graph(graph.n_nodes)
    peer.addEdges((sources[once].astype(np.uint64), graph.indices[once].astype(np.uint64)))
    return peer


def nibble(peer: Any) -> Callable[[int], Any]:
    """NetworKit's PageRankNibble(G, 0.1, 1e-4). Its mean time on DBLP is the unit."""
    import networkit as nk

    expand: Callable[[int], Any] = nk.scd.PageRankNibble(peer, 0.1, 1e-4).expandOneCommunity
    return expand


def detector(graph: Graph, method: str, **options: Any) -> Callable[[int], Any]:
    """A query through the public interface, by name and with names as the answer."""
    names: dict[int, Any] = {}

    def ask(node: int) -> Any:
        if node not in names:
            names[node] = graph.nodes[node]
        return lcd.detect(graph, names[node], method=method, **options).communities

    return ask


def time_queries(
    contenders: Mapping[str, Callable[[int], Any]],
    queries: Sequence[int],
    rounds: int = 3,
    clock: Callable[[], float] = perf_counter,
) -> dict[str, Floats]:
    """Seconds for each query: the best of several rounds, in which the contenders take turns."""
    best = {name: np.full(len(queries), np.inf) for name in contenders}
    for ask in contenders.values():
        ask(queries[0])
    for _ in range(rounds):
        for name, ask in contenders.items():
            for at, query in enumerate(queries):
                started = clock()
                ask(query)
                best[name][at] = min(best[name][at], clock() - started)
    return best


def best_times(*jobs: Callable[[], object], rounds: int = 3) -> list[float]:
    """The best of several rounds, in which the jobs take turns."""
    best = [np.inf] * len(jobs)
    for _ in range(rounds):
        for at, job in enumerate(jobs):
            started = perf_counter()
            job()
            best[at] = min(best[at], perf_counter() - started)
    return best
