"""The SOLCD paper's comparison by LCE, LCU and precision."""

from __future__ import annotations

from typing import Any

from benchmarks.reproduction.runs import Runs, Tables, best_in_bold
from benchmarks.tables import markdown_table
from lcd_core.evaluation.summary import summarize

COLUMNS = {
    "SOLCD": "solcd",
    "Clauset": "clauset",
    "LWP": "m:prune=true",
    "Chen": "chen",
    "Max-clique": "max-clique",
    "RTLCD (reconstruction)": "rtlcd",
}
GRAPHS = {
    **{f"real/{name}": name for name in ("karate", "dolphins", "polbooks", "football")},
    "real/amazon-1.90": "Amazon, reduced",
    "real/dblp": "DBLP",
    "lfr-locd/mu0.1_om2": "LFR, mu 0.1",
    "lfr-locd/mu0.3_om2": "LFR, mu 0.3",
}
_MOST_ASKED_IN_FULL = 1000


def tables(runs: Runs, published: Any) -> Tables:
    lines = []
    for name in runs.present(GRAPHS):
        graph = runs.graph(name)
        # LCU counts queries that share a community, so a sample of a graph would flatter it.
        queries = "all" if graph.n_nodes <= _MOST_ASKED_IN_FULL else runs.queries
        summary = summarize(runs.scored(graph, COLUMNS.values(), queries=queries, lce=True))
        scores = [best_in_bold(summary[measure]) for measure in ("lce", "lcu", "precision")]
        lines.append([GRAPHS[name], *map(", ".join, zip(*scores, strict=True))])
    yield "solcd", markdown_table(["LCE, LCU, precision", *COLUMNS], lines)


def details(runs: Runs, published: Any) -> Tables:
    """The manual has all of this paper's tables."""
    yield from ()
