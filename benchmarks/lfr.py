"""Our LFR graphs beside those in the data folder, and the time that a million nodes take.

The comparison tells something when the folder's graphs are from Lancichinetti and Fortunato's own
program. Against the generated ones it shows only how far two seeds differ.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from scipy.sparse import csr_array

import lcd_core as lcd
from benchmarks.harness import load_set, parser_with_data
from benchmarks.tables import markdown_table, report
from lcd_core.evaluation.summary import mean_and_margin
from lcd_core.graph import Graph

SEEDING_PAPER = {"n": 2000, "average_degree": 20, "max_degree": 120, "min_community": 60}
FAMILIES: list[tuple[str, dict[str, Any], range]] = [
    *(("lfr-locd", {"mu": mu}, range(2, 9)) for mu in (0.1, 0.3, 0.4)),
    *(("lfr-cmlc", {"mu": mu, "n": 5000, "on": 100}, range(2, 6)) for mu in (0.1, 0.3)),
    *(("lfr-seeding", {"mu": mu, **SEEDING_PAPER}, range(3, 4)) for mu in (0.1, 0.5)),
]
METHODS = ("ppr:cut=first", "c-mlc", "solcd", "m", "locd")
QUERIES = 40


def pairs(data: Path, folder: str, settings: dict[str, Any], oms: range) -> Iterator[list[Graph]]:
    for om in oms:
        theirs = load_set(data, f"{folder}/mu{settings['mu']}_om{om}")
        seed = round(100 * settings["mu"]) + om
        yield [lcd.generate_lfr(**settings, om=om, random_state=seed), theirs]


def describe(graph: Graph) -> dict[str, float]:
    n, truth, degrees = graph.n_nodes, graph.true_sets, np.diff(graph.indptr)
    links = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr), (n, n))
    held = csr_array((np.ones(len(truth.members)), truth.members, truth.indptr), (len(truth), n))
    inner = ((held.T @ held > 0) * links).sum(axis=1)
    counts = held.sum(axis=0)
    return {
        "mean degree": degrees.mean(),
        "median degree": np.median(degrees),
        "highest degree": degrees.max(),
        "mixing": (1 - inner / degrees).mean(),
        "its spread": (inner / degrees).std(),
        "transitivity": ((links @ links) * links).sum() / (degrees * (degrees - 1)).sum(),
        "community size": truth.sizes.mean(),
        "overlapping nodes": (counts > 1).sum(),
        "their memberships": counts[counts > 1].mean(),
        "their degree": degrees[counts > 1].mean(),
    }


def scores(graph: Graph) -> list[float]:
    rows = lcd.evaluate(graph, methods=METHODS, queries=QUERIES, memberships="1,2+", threads=1)
    return list(rows.groupby("method", sort=False)["jaccard_f1"].mean())


def compare(data: Path, write: bool) -> None:
    shapes, scored, gaps = [], [], []
    for folder, settings, oms in FAMILIES:
        name, graphs = f"{folder}, mu {settings['mu']}", list(pairs(data, folder, settings, oms))
        described = [[list(describe(graph).values()) for graph in pair] for pair in graphs]
        shapes.append(
            [name, *(f"{a:.3g} / {b:.3g}" for a, b in np.mean(described, axis=0).T.tolist())]
        )
        results = np.array([list(map(scores, pair)) for pair in graphs])
        scored.append([name, *(f"{a:.2f} / {b:.2f}" for a, b in results.mean(axis=0).T)])
        gaps += list(results[:, 0] - results[:, 1])
    margins = [mean_and_margin(column) for column in np.transpose(gaps)]
    scored.append(["difference, 95%", *(f"{mean:+.3f} ± {half:.3f}" for mean, half in margins)])
    report("lfr shapes", markdown_table(["ours / theirs", *describe(graphs[0][0])], shapes), write)
    report("lfr scores", markdown_table(["Jaccard F1, ours / theirs", *METHODS], scored), write)


def time_generating(n: int) -> None:
    lcd.generate_lfr()
    started = perf_counter()
    graph = lcd.generate_lfr(n, mu=0.3, om=3)
    seconds = perf_counter() - started
    print(f"{n:,} nodes and {graph.n_edges:,} edges in {1000 * seconds:,.0f} ms")


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--nodes", type=int, default=1_000_000, help="size of the timed graph")
    arguments = parser.parse_args()
    compare(arguments.data, arguments.write)
    time_generating(arguments.nodes)


if __name__ == "__main__":
    main()
