"""The share of communities with p <= 0.05 on real graphs, the same rewired, and random ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import networkx as nx
import numpy as np

import lcd_core as lcd
from benchmarks import harness
from benchmarks.scoring import trials
from benchmarks.tables import markdown_table, report
from lcd_core.graph import Graph
from lcd_core.insight.rewiring import rewired
from lcd_core.insight.significance import ALPHA

METHODS: dict[str, dict[str, Any]] = {"kith": {}, "louvain": {}, "lfm": {}, "ppr": {"cut": "first"}}
MOST_REWIRED_EDGES = 100_000


def passing(graph: Graph, queries: Sequence[int]) -> list[float]:
    """For each method, the share of its communities that pass."""
    shares = []
    for method, options in METHODS.items():
        results = (lcd.detect(graph, graph.nodes[query], method, **options) for query in queries)
        shares.append(float(np.mean([p <= ALPHA for result in results for p in result.p_values])))
    return shares


def random_graphs() -> Iterator[Graph]:
    for nodes, degree in ((200, 10), (2000, 4), (2000, 30)):
        yield lcd.load(nx.gnm_random_graph(nodes, nodes * degree // 2, seed=1))
    yield lcd.load(nx.barabasi_albert_graph(2000, 3, seed=1))


def main() -> None:
    parser = harness.parser_with_data(__doc__)
    parser.add_argument("--queries", type=int, default=50, help="the most queries a graph")
    arguments = parser.parse_args()
    shares: dict[str, list[list[float]]] = {"real": [], "rewired": [], "random": []}
    for trial in trials(arguments.data, "varied", "real", most_queries=arguments.queries):
        shares["real"].append(passing(trial.graph, trial.queries))
        if trial.graph.n_edges <= MOST_REWIRED_EDGES:
            shuffled = rewired(trial.graph, np.random.default_rng(0))
            shares["rewired"].append(passing(shuffled, trial.queries))
    for graph in random_graphs():
        shares["random"].append(passing(graph, harness.random_queries(graph, arguments.queries)))
    lines = [
        [f"{len(rows)} {kind}", *(f"{share:.1%}" for share in np.mean(rows, axis=0))]
        for kind, rows in shares.items()
        if rows
    ]
    header = ["graphs", *(f"`{method}`" for method in METHODS)]
    report("significance", markdown_table(header, lines), arguments.write)


if __name__ == "__main__":
    main()
