"""The greedy methods against NetworKit's, in speed and in their answers.

Our times are for the public interface, from names to sets of names.

Greedy growth is full of ties, which we settle by natural order and NetworKit otherwise. So the
table of answers also has, as a yardstick, how often NetworKit agrees with itself on a renumbering.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from operator import eq
from statistics import fmean
from typing import Any

import networkit as nk
import numpy as np

import lcd_core as lcd
from benchmarks import harness
from benchmarks.tables import markdown_table, report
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
    "tce": nk.scd.TCE,
}
N_QUERIES = {"real/dblp": 2_000, "real/facebook": 200}
N_COMPARED = 200


def speed_row(graph: Graph, peer: Any, method: str, queries: list[int], clock: Clock) -> Row:
    names, theirs = graph.nodes.take(as_nodes(queries)), PEERS[method](peer)
    batches = {
        "theirs": lambda _: [theirs.expandOneCommunity(query) for query in queries],
        "batch": lambda _: lcd.detect_many(graph, names, method).communities,
        "loop": lambda _: [lcd.detect(graph, name, method).communities for name in names],
    }
    peer_time, *ours = (best[0] for best in harness.time_queries(batches, [0], 3, clock).values())
    return [
        f"`{method}`",
        f"{peer_time / len(queries) * 1e3:.3f}",
        *(f"{peer_time / t:.2f}" for t in ours),
    ]


def renumbered(graph: Graph) -> tuple[Graph, Nodes]:
    """A shuffled copy, and the new position of every node."""
    number = as_nodes(np.random.default_rng(0).permutation(graph.n_nodes))
    sources, targets, _ = graph.at.edges()
    linked = link(graph.n_nodes, number[sources], number[targets])
    return Graph(linked.indptr, linked.indices, graph.nodes), number


def agreements(graph: Graph, peer: Any, queries: list[int]) -> Iterator[str]:
    copy, number = renumbered(graph)
    shuffled_peer = harness.to_networkit(copy)
    for method, detector in PEERS.items():
        theirs = list(map(detector(peer).expandOneCommunity, queries))
        again = map(detector(shuffled_peer).expandOneCommunity, number[queries].tolist())
        moved = (set(number[as_nodes(members)].tolist()) for members in theirs)
        results = lcd.detect_many(graph, graph.nodes.take(as_nodes(queries)), method)
        ours = (set().union(*result.members) for result in results)
        yield f"{fmean(map(eq, ours, theirs)):.1%} ({fmean(map(eq, again, moved)):.1%})"


def main() -> None:
    parser = harness.parser_with_data(__doc__)
    parser.add_argument("--only", choices=("speed", "answers"), help="give one table")
    parser.add_argument("--cpu-time", action="store_true", help="for a machine that is busy")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu_time else time.perf_counter
    nk.setSeed(0, False)
    speeds: list[Row] = []
    answers: list[Row] = []
    for wanted, count in N_QUERIES.items():
        name = harness.available(arguments.data, wanted)
        graph = lcd.load(harness.edges_path(arguments.data, name))
        peer, queries = harness.to_networkit(graph), harness.random_queries(graph, count)
        if arguments.only != "answers":
            speeds += [[name, *speed_row(graph, peer, method, queries, clock)] for method in PEERS]
        if arguments.only != "speed":
            answers.append([name, *agreements(graph, peer, queries[:N_COMPARED])])
    if speeds:
        ratios = ["`detect_many`, times as fast", "a loop over `detect`, times as fast"]
        table = markdown_table(["graph", "method", "NetworKit, ms", *ratios], speeds)
        report("greedy speed", table, arguments.write)
    if answers:
        table = markdown_table(["graph", *(f"`{method}`" for method in PEERS)], answers)
        report("greedy answers", table, arguments.write)


if __name__ == "__main__":
    main()
