"""Seeding against NetworKit, merging at scale, and batches on two threads, all on DBLP."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from hashlib import md5

import networkit as nk
import numpy as np

import lcd_core as lcd
from benchmarks.harness import best_times, load_set, markdown_table, parser_with_data, to_networkit
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.seeding.centrality import seed_nodes
from lcd_core.seeding.growth import CoverOptions, grow
from lcd_core.seeding.merging import merge_overlapping

BATCHES = ("kith", "ppr", "c-mlc", "c-mlc:diffusion=hk", "solcd", "locd", "locd:variant=2", "s-mlc")
SECONDS_A_BATCH = 1.0


def seedings(graph: Graph) -> str:
    peer = to_networkit(graph)

    def all_seeds() -> list[int]:
        fresh = replace(graph)  # Without the triangles that an earlier round has kept.
        return [len(lcd.find_seeds(fresh, name)) for name in lcd.centralities()]

    counts = markdown_table(list(lcd.centralities()), [[f"{count:,}" for count in all_seeds()]])
    ours, plain, turbo = best_times(
        all_seeds,
        lambda: nk.centrality.LocalClusteringCoefficient(peer).run(),
        lambda: nk.centrality.LocalClusteringCoefficient(peer, turbo=True).run(),
    )
    rows = [
        ["LocalClusteringCoefficient", f"{plain:.2f}", f"{ours:.2f}", f"{ours / plain:.2f}"],
        ["the same, turbo", f"{turbo:.2f}", f"{ours:.2f}", f"{ours / turbo:.2f}"],
    ]
    header = ["NetworKit", "one run, s", "all 11 seedings, s", "ratio (target: 3 or less)"]
    return f"{counts}\n{markdown_table(header, rows)}"


def merging(graph: Graph) -> str:
    seeds = np.random.default_rng(0).permutation(seed_nodes(graph, "de"))
    grown = [members for members, _ in grow(CoverOptions(), graph, seeds)]
    rows = []
    for count in (len(grown) // 10, len(grown)):
        merge = partial(merge_overlapping, NodeSets.of(grown[:count]), graph.n_nodes, 0.65)
        rows.append([f"{count:,}", f"{len(merge()[0]):,}", f"{best_times(merge)[0]:.2f}"])
    return markdown_table(["seeds merged", "communities left", "seconds"], rows)


def _hash_on(threads: int) -> None:
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(md5, [bytes(30_000_000)] * 4))


def _batch(graph: Graph, method: str) -> Callable[..., object]:
    trial = lcd.evaluate(graph, methods=method, queries=40, threads=1)
    count = max(40, int(SECONDS_A_BATCH / trial["seconds"].mean()))
    return partial(lcd.evaluate, graph, methods=method, queries=count)


def two_threads(graph: Graph) -> str:
    """Hashing needs no GIL, so its gain is all that the machine has to give at the moment."""
    jobs: dict[str, Callable[..., object]] = {"control: hashing": _hash_on}
    jobs["cover, ce"] = partial(lcd.cover, graph, "ce")
    jobs |= {f"evaluate, {method}": _batch(graph, method) for method in BATCHES}
    jobs["evaluate, the default methods"] = partial(lcd.evaluate, graph)
    rows = []
    for name, job in jobs.items():
        one, two = best_times(partial(job, threads=1), partial(job, threads=2))
        rows.append([name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}"])
    return markdown_table(["batch", "1 thread, s", "2 threads, s", "gain (target: 1.7)"], rows)


PARTS = {"seedings": seedings, "merging": merging, "threads": two_threads}


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part")
    arguments = parser.parse_args()
    graph = load_set(arguments.data, "real/dblp")
    for name in [arguments.only] if arguments.only else PARTS:
        print(PARTS[name](graph), flush=True)


if __name__ == "__main__":
    main()
