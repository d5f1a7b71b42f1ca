"""Query times on one thread, through the public interface, and `ppr` against NetworKit's."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from statistics import fmean
from time import perf_counter, process_time
from typing import Any

import numpy as np

import lcd_core as lcd
from benchmarks.harness import (
    available,
    detector,
    edges_path,
    markdown_table,
    nibble,
    parser_with_data,
    random_queries,
    time_queries,
    to_networkit,
)
from benchmarks.tables import report
from lcd_core.graph import Graph

VARIANTS: dict[str, list[dict[str, Any]]] = {
    "c-mlc": [{}, {"diffusion": "hk"}],
    "s-mlc": [{}, {"sample": "hk"}],
    "locd": [{"variant": variant} for variant in range(1, 7)],
    "lfm": [{}, {"clique": True}],
    "lte": [{}, {"clique": True}],
}
SMALL_LFR, LARGE_LFR = 100_000, 1_000_000
TURNS = 20


def contenders(graph: Graph, only: list[str]) -> dict[str, Callable[[int], Any]]:
    return {
        " ".join([f"`{name}`", *(f"{key}={value}" for key, value in options.items())]): detector(
            graph, name, **options
        )
        for name in only or lcd.methods()
        for options in VARIANTS.get(name, [{}])
    }


def with_random_weights(graph: Graph) -> Graph:
    """Log-normal weights. Their mean is 1, so that NetworKit's epsilon means what ours does."""
    sources = np.repeat(np.arange(graph.n_nodes), np.diff(graph.indptr))
    drawn = np.random.default_rng(0).lognormal(size=len(sources))
    weights = np.where(sources < graph.indices, drawn, drawn[graph.indices.argsort(kind="stable")])
    return replace(graph, weights=weights / weights.mean(), arcs=None, path=None)


def to_weighted_networkit(graph: Graph) -> Any:
    import networkit as nk

    nk.setNumberOfThreads(1)
    peer = nk.Graph(graph.n_nodes, weighted=True)
    sources, targets, weights = graph.at.edges()
    peer.addEdges((weights, (sources.astype(np.uint64), targets.astype(np.uint64))))
    return peer


def against_nibble(graphs: dict[str, Graph], count: int, clock: Callable[[], float]) -> str:
    rows = []
    for (name, graph), weights in product(graphs.items(), (False, True)):
        graph = with_random_weights(graph) if weights else graph
        peer = to_weighted_networkit(graph) if weights else to_networkit(graph)
        queries = random_queries(graph, count)
        ours, theirs = detector(graph, "ppr", weights=weights), nibble(peer)
        times = time_queries({"ours": ours, "peer": theirs}, queries, clock=clock)
        pairs = [({graph.index(n) for n in ours(q)[0]}, set(theirs(q))) for q in queries]
        agreement = fmean(len(a & b) / len(a | b) for a, b in pairs)
        own_mean, peer_mean = times["ours"].mean(), times["peer"].mean()
        rows.append(
            [
                f"{name}, random weights" if weights else name,
                f"{1000 * own_mean:.3f}",
                f"{1000 * peer_mean:.3f}",
                f"{peer_mean / own_mean:.1f}",
                f"{agreement:.3f}",
            ]
        )
    header = ["graph", "`ppr`, ms", "PageRankNibble, ms", "times as fast", "mean Jaccard"]
    return markdown_table(header, rows)


def query_times(graphs: dict[str, Graph], count: int, only: list[str]) -> str:
    """The median over random queries, and the time for the node of highest degree."""
    columns: dict[str, dict[str, str]] = {}
    for name, graph in graphs.items():
        hub, asked = int(np.diff(graph.indptr).argmax()), contenders(graph, only)
        usual = time_queries(asked, random_queries(graph, count), rounds=2)
        at_hub = time_queries(asked, [hub], rounds=1)
        columns[f"{name}, median ms"] = {
            key: f"{1000 * np.median(usual[key]):.2f}" for key in asked
        }
        columns[f"{name}, hub ms"] = {key: f"{1000 * at_hub[key][0]:,.1f}" for key in asked}
    rows = [[key, *(column[key] for column in columns.values())] for key in asked]
    return markdown_table(["method", *columns], rows)


def lfr_of(size: int) -> Graph:
    return lcd.generate_lfr(size, mu=0.2, on=size // 10, om=2)


def growth_with_size(count: int, only: list[str]) -> str:
    """The graphs take turns for each method, so that a drift in the machine's speed hits both."""
    sizes = (SMALL_LFR, LARGE_LFR)
    graphs = [lfr_of(size) for size in sizes]
    local = only or [name for name, method in lcd.methods().items() if method.local]
    sides = [(contenders(graph, local), random_queries(graph, count)) for graph in graphs]
    rows = []
    for key in sides[0][0]:
        turns = [
            [
                time_queries({key: asks[key]}, queries[turn::TURNS], 1)[key]
                for asks, queries in sides
            ]
            for turn in range(min(TURNS, count))
        ]
        small, large = np.median(np.concatenate(turns, axis=1), axis=1)
        rows.append([key, f"{1000 * small:.2f}", f"{1000 * large:.2f}", f"{large / small:.2f}"])
    return markdown_table(["method", *(f"{size:,} nodes, ms" for size in sizes), "ratio"], rows)


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--only", choices=("ppr", "methods", "size"), help="one table")
    parser.add_argument("--queries", type=int, default=100, help="random queries for each median")
    parser.add_argument("--methods", nargs="*", default=[], help="only these methods")
    parser.add_argument("--cpu-time", action="store_true", help="for `ppr` on a busy machine")
    arguments = parser.parse_args()
    names = [available(arguments.data, name) for name in ("real/dblp", "real/facebook")]
    graphs = {name: lcd.load(edges_path(arguments.data, name)) for name in names}
    count, clock = arguments.queries, process_time if arguments.cpu_time else perf_counter
    tables: dict[str, Callable[[], str]] = {
        "ppr": lambda: against_nibble(graphs, 5 * count, clock),
        "methods": lambda: query_times(graphs, count, arguments.methods),
        # The two graphs share no queries, and LOCD's median of 100 varies twofold by chance.
        "size": lambda: growth_with_size(10 * count, arguments.methods),
    }
    for name in [arguments.only] if arguments.only else tables:
        report(f"speed {name}", tables[name](), arguments.write)


if __name__ == "__main__":
    main()
