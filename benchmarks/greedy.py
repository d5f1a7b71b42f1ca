"""The greedy methods against NetworKit's, in speed and in their answers, and LOCD in units.

A unit is the mean time of NetworKit's PageRankNibble(G, 0.1, 1e-4) on DBLP. Our times are for the
public interface, from names to sets of names.

Greedy growth is full of ties, which we settle by natural order and NetworKit otherwise. So the
table of answers also counts those that we give on some renumbering of the graph, and, as a
yardstick, how often NetworKit agrees with itself on one.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import eq
from typing import Any

import networkit as nk
import numpy as np

import lcd_core as lcd
from benchmarks import harness
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.build import link

Clock = Callable[[], float]
Row = list[object]

PEERS: dict[str, Callable[[Any], Any]] = {
    "m": lambda peer: nk.scd.GCE(peer, "M"),
    "chen": nk.scd.TwoPhaseL,
    "lfm": nk.scd.LFMLocal,
    "lte": nk.scd.LocalTightnessExpansion,
}
N_QUERIES = {"dblp": 2_000, "facebook": 200}
N_COMPARED, N_RENUMBERINGS, N_IN_UNITS = 200, 10, 40
IN_UNITS: list[tuple[str, dict[str, Any]]] = [
    *(("locd", {"variant": variant}) for variant in range(1, 7)),
    *((method, {}) for method in ("m", "dmf", "clauset", "chen", "lfm", "lte", "cdfr")),
    *((method, {"clique": True}) for method in ("lfm", "lte")),
    *((method, {}) for method in ("max-clique", "ocs")),
]


def speed_row(graph: Graph, peer: Any, method: str, queries: list[int], clock: Clock) -> Row:
    names, theirs = graph.nodes.take(as_nodes(queries)), PEERS[method](peer)
    batches = {
        "theirs": lambda _: [theirs.expandOneCommunity(query) for query in queries],
        "batch": lambda _: lcd.detect_many(graph, names, method).communities,
        "loop": lambda _: [lcd.detect(graph, name, method).communities for name in names],
    }
    peer_time, *ours = (best[0] for best in harness.time_queries(batches, [0], 3, clock).values())
    return [
        method,
        f"{peer_time / len(queries) * 1e6:,.0f}",
        *(f"{peer_time / t:.2f}" for t in ours),
    ]


def renumberings(graph: Graph) -> Iterator[tuple[Graph, Nodes]]:
    """The graph itself and then shuffled copies, each with the new position of every node."""
    number = np.arange(graph.n_nodes, dtype=np.int32)
    yield graph, number
    sources = number.repeat(np.diff(graph.indptr))
    once, chance = sources < graph.indices, np.random.default_rng(0)
    for _ in range(N_RENUMBERINGS):
        number = chance.permutation(number)
        linked = link(graph.n_nodes, number[sources[once]], number[graph.indices[once]])
        yield Graph(linked.indptr, linked.indices, graph.nodes), number


def agreement_rows(graph: Graph, queries: list[int]) -> Iterator[Row]:
    expected: dict[str, list[Any]] = {}
    same: dict[str, list[list[bool]]] = {method: [] for method in PEERS}
    steady = {}
    for turn, (copy, number) in enumerate(renumberings(graph)):
        peer, moved = harness.to_networkit(copy) if turn < 2 else None, number[queries]
        for method, detector in PEERS.items():
            if peer is not None:
                theirs = list(map(detector(peer).expandOneCommunity, moved.tolist()))
                expected.setdefault(method, theirs)
            wanted = [set(number[as_nodes(members)].tolist()) for members in expected[method]]
            if peer is not None:
                steady[method] = np.mean(list(map(eq, theirs, wanted)))
            results = lcd.detect_many(copy, copy.nodes.take(moved), method)
            ours = [set().union(*result.members) for result in results]
            same[method].append(list(map(eq, ours, wanted)))
    for method, table in same.items():
        shares = np.mean(table[0]), np.any(table, axis=0).mean(), steady[method]
        yield [method, *(f"{share:.1%}" for share in shares)]


def units_row(graph: Graph, method: str, options: dict[str, Any], unit: float, clock: Clock) -> Row:
    queries = [*harness.random_queries(graph, N_IN_UNITS), int(np.diff(graph.indptr).argmax())]
    limited = {}

    def ask(node: int) -> object:
        result = lcd.detect(graph, graph.nodes[node], method, **options)
        limited[node] = result.limited
        return result.communities

    units = harness.time_queries({method: ask}, queries, 1, clock)[method] / unit
    return [
        " ".join([method, *(f"{name}={value}" for name, value in options.items())]),
        f"{np.median(units[:-1]):.2f}",
        f"{sum(limited[node] for node in queries[:-1])} of {N_IN_UNITS}",
        f"{units[-1]:,.1f}" + " (bound met)" * limited[queries[-1]],
    ]


def show(title: str, header: Sequence[str], rows: Any) -> None:
    print(f"{title}\n\n{harness.markdown_table(header, rows)}", flush=True)


def main() -> None:
    tables = ("speed", "answers", "units")
    parser = harness.parser_with_data(__doc__)
    parser.add_argument("--only", choices=tables, help="give one kind of table")
    parser.add_argument("--cpu-time", action="store_true", help="for a machine that is busy")
    arguments = parser.parse_args()
    wanted = [arguments.only] if arguments.only else tables
    clock = time.process_time if arguments.cpu_time else time.perf_counter
    nk.setSeed(0, False)
    unit = 0.0
    for name, count in N_QUERIES.items():
        graph = lcd.load(harness.edges_path(arguments.data, f"real/{name}"))
        peer, queries = harness.to_networkit(graph), harness.random_queries(graph, count)
        if "speed" in wanted:
            show(
                f"{name}: times as fast as NetworKit, over {count:,} random queries",
                ["method", "NetworKit, µs a query", "detect_many", "a loop over detect"],
                (speed_row(graph, peer, method, queries, clock) for method in PEERS),
            )
        if "answers" in wanted:
            show(
                f"{name}: answers equal to NetworKit's, of {N_COMPARED} random queries",
                ["method", "ours", "ours on some renumbering", "its own on one renumbering"],
                agreement_rows(graph, queries[:N_COMPARED]),
            )
        if "units" in wanted:
            nibbles = partial(harness.time_queries, {"unit": harness.nibble(peer)}, clock=clock)
            unit = unit or float(nibbles(queries[:200])["unit"].mean())
            show(
                f"{name}: time in units of {unit * 1e3:.2f} ms",
                ["method", "median", "queries that met a bound", "node of highest degree"],
                (units_row(graph, method, options, unit, clock) for method, options in IN_UNITS),
            )


if __name__ == "__main__":
    main()
