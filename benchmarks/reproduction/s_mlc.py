"""The S-MLC paper's Tables II and III, and its Figures 9, 10 and 12 to 16."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pandas as pd

import lcd_core as lcd
from benchmarks.reproduction.runs import Runs, Tables, best_in_bold, widest_margin
from benchmarks.tables import markdown_table
from lcd_core.arrays import as_nodes
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.evaluation.summary import summarize
from lcd_core.methods.baselines.mlc import most_components

COLUMNS = {"S-MLC": "s-mlc", "MLC": "mlc", "M-LOSP": "m-losp", "L-DEMON": "l-demon"}
UNSAMPLED = "s-mlc:sample=none"
LFR_MEMBERSHIPS = {"g1": 1, "g2": 1, "g3": 2, "g4": 2, "g5": 2, "g6": 3, "g7": 4, "g8": 5}
"""The paper asks each graph about the nodes in this many communities."""
SMALL = ("karate", "dolphins", "football")


def tables(runs: Runs, published: Any) -> Tables:
    yield "s-mlc k", _estimates(runs, published)
    lines = []
    for title, rows in _experiments(runs):
        summary = summarize(rows, ["method"])
        compared, others = summary[: len(COLUMNS)], summary[len(COLUMNS) :]
        pairs = zip(best_in_bold(compared["f1"]), best_in_bold(compared["f2"]), strict=True)
        whole = "".join(f"{line.f1:.2f}" for line in others.itertuples())
        cells = [*map(", ".join, pairs), whole, f"{summary['conductance'][0]:.2f}"]
        lines.append([title, *cells, summary["queries"][0], widest_margin(compared, "f1")])
    header = ["F1, F2", *COLUMNS, "S-MLC unsampled", "S-MLC's conductance", "queries", "±"]
    yield "s-mlc scores", markdown_table(header, lines)


def details(runs: Runs, published: Any) -> Tables:
    """The manual has all of this paper's tables."""
    yield from ()


def _experiments(runs: Runs) -> Iterator[tuple[str, pd.DataFrame]]:
    for name, memberships in LFR_MEMBERSHIPS.items():
        graph, methods = runs.graph(f"lfr-smlc/{name}"), [*COLUMNS.values(), UNSAMPLED]
        rows = runs.scored(graph, methods, queries=runs.queries, memberships=memberships)
        yield name.upper(), rows
    for name in SMALL:
        # The paper does not sample these. MLC's deepest sample is all of them.
        methods = list((COLUMNS | {"MLC": "mlc:depth=10"}).values())
        yield name, runs.scored(runs.graph(f"real/{name}"), methods, queries="all")
    for name in runs.present(["real/dblp"]):
        keywords = {"queries": runs.queries, "memberships": "1,2,3,4,5", "true_sizes": TRUE_SIZES}
        yield "DBLP", runs.scored(runs.graph(name), COLUMNS.values(), **keywords)


def _estimates(runs: Runs, published: Any) -> str:
    columns = {}
    for name, (true_k, their_k, their_mlc_k) in published.items():
        graph = runs.graph(name)
        result = lcd.detect(graph, graph.nodes[0], method="s-mlc", sample="none")
        shares, limited = most_components(graph, as_nodes(range(graph.n_nodes)))
        title = name.partition("/")[2]
        columns[title.upper() if title in LFR_MEMBERSHIPS else title] = [
            f"{len(graph.true_sets)} / {true_k}",
            f"{result.details.k}{'+' if result.limited else ''} / {their_k}",
            f"{shares.shape[1]}{'+' if limited else ''} / {their_mlc_k}",
        ]
    lines = zip(("true", "S-MLC", "MLC"), *columns.values(), strict=True)
    return markdown_table(["k", *columns], lines)
