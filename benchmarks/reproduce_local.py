"""The tables of the S-MLC, C-MLC and SOLCD papers."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks.harness import load_set, markdown_table
from lcd_core.arrays import as_nodes
from lcd_core.evaluation.known import known_communities
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.evaluation.queries import choose_queries
from lcd_core.evaluation.summary import mean_and_margin, summarize
from lcd_core.graph import Graph
from lcd_core.methods.baselines.mlc import _most_components

SOLCD_COLUMNS = {
    "SOLCD": "solcd",
    "Clauset": "clauset",
    "LWP": "m:prune=true",
    "Chen": "chen",
    "Max-clique": "max-clique",
}
SOLCD_GRAPHS = ("karate", "dolphins", "polbooks", "football", "amazon-1.90", "dblp")
SOLCD_LFR = ("mu0.1_om2", "mu0.3_om2")


def beside(ours: Iterable[float], theirs: Iterable[float], digits: int = 2) -> list[str]:
    return [f"{a:.{digits}f} / {b:.{digits}f}" for a, b in zip(ours, theirs, strict=True)]


def scored(graph: Graph, methods: Iterable[str], **keywords: Any) -> pd.DataFrame:
    """`evaluate`, for tables in which a failure must not pass for a score of 0."""
    rows: pd.DataFrame = lcd.evaluate(graph, methods=list(methods), **keywords)
    for row in rows[rows["error"] != ""].itertuples():
        raise SystemExit(f"{row.method} failed on {row.query} of {graph.title}: {row.error}")
    return rows


def s_mlc(data: Path, published: Any, _: int) -> dict[str, str]:
    lines = []
    for name, (true_k, their_k, their_mlc_k) in published.items():
        graph = load_set(data, name)
        result = lcd.detect(graph, graph.nodes[0], method="s-mlc", sample="none")
        shares, limited = _most_components(graph, as_nodes(range(graph.n_nodes)))
        lines.append(
            [
                name.partition("/")[2],
                f"{len(graph.true_sets)} / {true_k}",
                f"{result.details.k}{'+' * result.limited} / {their_k}",
                f"{shares.shape[1]}{'+' * limited} / {their_mlc_k}",
            ]
        )
    return {"s-mlc": markdown_table(["graph", "true k", "S-MLC's k", "MLC's k"], lines)}


def c_mlc(data: Path, published: Any, queries: int) -> dict[str, str]:
    graph = load_set(data, "real/dblp")
    known, lines = known_communities(graph, TRUE_SIZES), []
    for om in range(1, 6):
        methods = ["c-mlc", "c-mlc:diffusion=hk"]
        rows = scored(graph, methods, queries=queries, memberships=om, true_sizes=TRUE_SIZES)
        true = [
            np.mean([graph.at.conductance(known.sets[number]) for number in known.holders[node]])
            for node in map(graph.index, rows["query"].unique())
        ]
        by_method = (found for _, found in rows.groupby("method", sort=False)["conductance"])
        ours = map(mean_and_margin, [true, *by_method])
        cells = [
            f"{mean:.3f} ± {margin:.3f} / {theirs[om - 1]:.3f}"
            for (mean, margin), theirs in zip(ours, published.values(), strict=True)
        ]
        lines.append([om, len(true), *cells])
    header = ["om", "queries", "ground truth", "C-MLC, PPR", "C-MLC, heat kernel"]
    trials = _c_mlc_trials(graph, published, max(1, queries // 5))
    return {"c-mlc": markdown_table(header, lines), "c-mlc trials": trials}


def _c_mlc_trials(graph: Graph, published: Any, queries: int) -> str:
    asked, lines = choose_queries(graph, queries, "1,2,3,4,5", TRUE_SIZES), []
    for diffusion, epsilon in (("ppr", 0.001), ("ppr", 0.002), ("hk", 0.01), ("hk", 0.001)):
        figures = []
        for query in asked:
            result = lcd.detect(graph, query.name, "c-mlc", diffusion=diffusion, epsilon=epsilon)
            run: Any = result.run
            cuts = [growth.sweep.members() for growth in run.growths]
            left_out = [query.node not in members for members in cuts]
            bare = list(map(graph.at.conductance, cuts))
            figures.append([np.mean(result.conductances), np.mean(left_out), np.mean(bare)])
        ours, share, at_cut = np.mean(figures, axis=0)
        theirs = np.mean(published[diffusion])
        lines.append(
            [diffusion, epsilon, f"{ours:.3f} / {theirs:.3f}", f"{share:.0%}", f"{at_cut:.3f}"]
        )
    header = ["diffusion", "epsilon", "conductance", "cuts without the query", "before it is added"]
    return markdown_table(header, lines)


def solcd(data: Path, _: Any, queries: int) -> dict[str, str]:
    names = [*(f"real/{name}" for name in SOLCD_GRAPHS), *(f"lfr-locd/{x}" for x in SOLCD_LFR)]
    lines: dict[str, list[list[str]]] = {"lce": [], "lcu": [], "precision": []}
    for name in names:
        graph = load_set(data, name)
        # LCU counts queries that share a community, so a sample of a graph would flatter it.
        asked = "all" if graph.n_nodes <= 1000 else queries
        summary = summarize(scored(graph, SOLCD_COLUMNS.values(), queries=asked, lce=True))
        for measure, table in lines.items():
            values = summary[measure].round(2)
            cells = [f"**{x:.2f}**" if x == values.max() else f"{x:.2f}" for x in values]
            table.append([name.removeprefix("real/").replace("lfr-locd/", "LFR "), *cells])
    return {
        f"solcd {measure}": markdown_table(
            [measure.upper() if len(measure) == 3 else measure, *SOLCD_COLUMNS], table
        )
        for measure, table in lines.items()
    }
