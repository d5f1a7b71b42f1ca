"""How much faster `evaluate` and `cover` are on all cores than on one thread.

Each job is one call with default settings, so the start of any worker process is counted. A long
`evaluate` gets as many queries as take one thread about `--seconds`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import Any

import lcd_core as lcd
from benchmarks.harness import available, best_times, load_set, markdown_table, parser_with_data
from benchmarks.speed import LARGE_LFR, lfr_of
from benchmarks.tables import report
from lcd_core.graph import Graph
from lcd_core.parallel.local import cores

METHODS = ("kith", "c-mlc", "s-mlc", "ppr")
SHORT_QUERIES = 100
CENTRALITIES = ("coredj", "ce", "lcc")


def queries_for(graph: Graph, method: str, seconds: float) -> int:
    trial = partial(lcd.evaluate, graph, methods=[method], queries=SHORT_QUERIES, threads=1)
    trial()
    started = perf_counter()
    trial()
    wanted = int(SHORT_QUERIES * seconds / (perf_counter() - started))
    return min(max(wanted, SHORT_QUERIES), graph.n_nodes)


def fresh_cover(graph: Graph, centrality: str, threads: int | None = None) -> lcd.Cover:
    """On a copy, which has not kept the centrality of an earlier round."""
    return lcd.cover(replace(graph), centrality, threads=threads)


def compared(title: str, job: Callable[..., Any], rounds: int) -> list[str]:
    one, every = best_times(partial(job, threads=1), job, rounds=rounds)
    return [title, f"{1000 * one:,.0f}", f"{1000 * every:,.0f}", f"{one / every:.2f}"]


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--methods", nargs="*", default=METHODS)
    parser.add_argument("--centralities", nargs="*", default=CENTRALITIES)
    parser.add_argument("--seconds", type=float, default=30, help="of a long run on one thread")
    parser.add_argument("--rounds", type=int, default=2)
    arguments = parser.parse_args()
    name = available(arguments.data, "real/dblp")
    graph, rows = load_set(arguments.data, name), []
    for method in arguments.methods:
        for count in (SHORT_QUERIES, queries_for(graph, method, arguments.seconds)):
            job = partial(lcd.evaluate, graph, methods=[method], queries=count)
            rows.append(compared(f"`evaluate` {method}, {count:,} queries", job, arguments.rounds))
    large = lfr_of(LARGE_LFR)
    for covered, where in ((graph, ""), (large, f" of an LFR graph of {LARGE_LFR:,} nodes")):
        for centrality in arguments.centralities:
            job = partial(fresh_cover, covered, centrality)
            title = f"`cover` {centrality}, {len(job().seeds):,} seeds{where}"
            rows.append(compared(title, job, arguments.rounds))
    header = [
        f"job on {name}, unless named",
        "one thread, ms",
        f"{cores()} cores, ms",
        "times as fast",
    ]
    report("parallel", markdown_table(header, rows), arguments.write)


if __name__ == "__main__":
    main()
