"""Jaccard F1 of Kith, with its scales, steering and weights, and of every rival."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks import harness, rivals
from benchmarks.scoring import Trial, trial_of, trials
from benchmarks.tables import markdown_table, report
from lcd_core.arrays import Floats

VARIANTS = [
    "s-mlc:epsilon=auto",
    "c-mlc:diffusion=hk",
    "c-mlc:cut=first",
    "ppr:cut=first",
    "m:prune=true",
    "locd:variant=1",
    "locd:variant=2",
    "lfm:clique=true",
    "lte:clique=true",
]
WEIGHTED_RIVALS = ["louvain", "lte:clique=true", "tce", "clusterone"]
SCALES, STEERED, BEST_LEIDEN = "best of the scales", "after five answers", "best of five Leidens"
GUIDED = [SCALES, STEERED, BEST_LEIDEN]
"""These are told something about the truth, so they are no rivals of a first answer."""
WITH_WEIGHTS = ", weights"
FOLDERS = ("varied", "real", "lfr-cmlc")


def scores_on(
    trial: Trial, methods: Sequence[str], networkit: bool
) -> Iterator[tuple[str, Floats]]:
    for method in dict.fromkeys(["kith", *methods]):
        yield method, _own_scores(trial, method)
    yield SCALES, trial.best_scales()
    yield STEERED, trial.steered()
    clustered = _outside_scores(trial, rivals.clustering_answers(trial.graph, trial.queries))
    yield from clustered.items()
    yield BEST_LEIDEN, np.max([s for name, s in clustered.items() if "Leiden" in name], axis=0)
    if networkit:
        answers = rivals.networkit_answers(trial.graph, trial.queries)
        yield from _outside_scores(trial, answers).items()


def weighted_scores_on(trial: Trial) -> Iterator[tuple[str, Floats]]:
    for method in ["kith", *WEIGHTED_RIVALS]:
        yield method + WITH_WEIGHTS, _own_scores(trial, method, weights=True)
    answers = rivals.clustering_answers(trial.graph, trial.queries, weights=True)
    for name, scores in _outside_scores(trial, answers).items():
        yield name + WITH_WEIGHTS, scores


def _own_scores(trial: Trial, method: str, **more: Any) -> Floats:
    name, _, setting = method.partition(":")
    option, _, value = setting.partition("=")
    return trial.first_answers(name, **({option: value} if setting else {}), **more)


def _outside_scores(trial: Trial, answers: Iterator[tuple[str, list[Any]]]) -> dict[str, Floats]:
    return {name: trial.scores([members] for members in found) for name, found in answers}


def weighted_lfr(count: int) -> Iterator[Trial]:
    """Half of each node's edges leave its community, with a tenth, or 0.3, of its weight."""
    for mu_w in (0.1, 0.3):
        graph = lcd.generate_lfr(2000, mu=0.5, mu_w=mu_w, on=0, random_state=2025)
        name = f"generated/LFR, mu 0.5, mu_w {mu_w}"
        yield trial_of(name, graph, harness.random_queries(graph, count))


def all_rows(arguments: argparse.Namespace) -> pd.DataFrame:
    frames = []

    def add(trial: Trial, scored: Iterator[tuple[str, Floats]]) -> None:
        facts = {"folder": trial.folder, "graph": trial.title, "query": trial.queries}
        held = [len(truth) for truth in trial.truths]
        for method, scores in scored:
            frames.append(pd.DataFrame({**facts, "n_true": held, "method": method, "f1": scores}))

    methods = arguments.methods or [*lcd.methods(), *VARIANTS]
    for trial in trials(arguments.data, *arguments.folders, most_queries=arguments.queries):
        add(trial, scores_on(trial, methods, networkit=not arguments.methods))
        if trial.graph.weighted:
            add(trial, weighted_scores_on(trial))
    for trial in weighted_lfr(arguments.queries):
        add(trial, iter([("kith", trial.first_answers()), *weighted_scores_on(trial)]))
    return pd.concat(frames)


def means_by_graph(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each folder and graph. LFR graphs are split by their queries' memberships."""
    several = np.where(rows["n_true"] > 1, "LFR, in several", "LFR, in one")
    folder = np.where(rows["folder"] == "lfr-cmlc", several, rows["folder"])
    return rows.assign(folder=folder).pivot_table("f1", ["folder", "graph"], "method", sort=False)


def _table(corner: str, scores: pd.DataFrame) -> str:
    lines = [
        [title, *("-" if np.isnan(score) else f"{score:.2f}" for score in line)]
        for title, line in scores.iterrows()
    ]
    return markdown_table([corner, *scores.columns], lines)


def _with_means(means: pd.DataFrame) -> pd.DataFrame:
    """Each real graph and each folder's mean. Of the LFR graphs, only the means."""
    lines: dict[str, pd.Series] = {}
    for folder, part in means.groupby(level="folder", sort=False):
        if not str(folder).startswith("LFR"):
            lines |= {graph: line for (_, graph), line in part.iterrows()}
        if folder != "generated":
            lines[f"**{folder}**, mean"] = part.mean(skipna=False)
    return pd.DataFrame(lines).T


def _best_of(means: pd.DataFrame, names: Sequence[str]) -> list[str]:
    """The one of best mean on the real graphs, if there is any."""
    real = means[means.index.get_level_values("folder").isin(["varied", "real"])]
    scores = (real if len(real) else means)[list(names)].mean(skipna=False).dropna()
    return [str(name) for name in scores.nlargest(1).index]


def kith_table(means: pd.DataFrame, firsts: Sequence[str]) -> str:
    leidens = [name for name in firsts if name.startswith("Leiden")]
    local = [
        name for name in firsts if name not in ("kith", "louvain", "cdfr", "Infomap", *leidens)
    ]
    shown = ["kith", *_best_of(means, local), *_best_of(means, leidens), "Infomap", *GUIDED]
    return _table("graph", _with_means(means[shown]))


def weights_table(means: pd.DataFrame) -> str:
    means = means.dropna(subset="kith" + WITH_WEIGHTS)
    names = [name for name in means if name.endswith(WITH_WEIGHTS)]
    leidens = [name for name in names if name.startswith("Leiden")]
    shown = ["kith", *(name for name in names if name not in leidens), *_best_of(means, leidens)]
    return _table("graph", _with_means(means[shown]))


def methods_table(means: pd.DataFrame, firsts: Sequence[str]) -> str:
    by_folder = means[list(firsts)].groupby(level="folder", sort=False)
    scores = by_folder.agg(lambda column: column.mean(skipna=False)).T
    scores = scores.sort_values(scores.columns[0], ascending=False)
    return _table("method", scores.rename(index="`{}`".format))


def main() -> None:
    parser = harness.parser_with_data(__doc__)
    parser.add_argument("--queries", type=int, default=100, help="the most queries a graph")
    parser.add_argument("--methods", nargs="+", help="only these of ours, and none of NetworKit's")
    parser.add_argument("--folders", nargs="+", default=FOLDERS, help="only these folders' graphs")
    parser.add_argument("--rows", type=Path, help="also write each query's score to this CSV file")
    arguments = parser.parse_args()
    rows = all_rows(arguments)
    if arguments.rows:
        rows.to_csv(arguments.rows, index=False)
    means = means_by_graph(rows)
    listed = means.drop("generated", level="folder")
    firsts = [name for name in means if name not in GUIDED and not name.endswith(WITH_WEIGHTS)]
    report("kith-quality", kith_table(listed, firsts), arguments.write)
    report("kith-weights", weights_table(means), arguments.write)
    report("all-methods-quality", methods_table(listed, firsts), arguments.write)


if __name__ == "__main__":
    main()
