"""Kith's speed, what its constants do, and what choosing them afresh does on a graph left out."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from time import process_time
from types import ModuleType
from typing import NamedTuple

import numpy as np
import pandas as pd

import lcd_core as lcd
from benchmarks import harness
from benchmarks.scoring import Trial, trials
from benchmarks.tables import markdown_table, report
from lcd_core.arrays import Floats
from lcd_core.graph import Graph
from lcd_core.methods.kith import candidates, groups, members, region, survey, weights


class Constant(NamedTuple):
    """One of Kith's public constants, and the other values to try."""

    module: ModuleType
    name: str
    values: Sequence[float]


class Study(NamedTuple):
    title: str
    score: Callable[[Trial], Floats]
    constants: Sequence[Constant]
    weighted: bool = False


STUDIES = [
    Study(
        "first answer",
        Trial.first_answers,
        [
            Constant(survey, "WELL_SEEN", [0]),
            Constant(groups, "PRICE", [0.6, 0.75, 1.1]),
            Constant(groups, "UNUSUAL", [0, 2, 4]),
            Constant(members, "PULL", [1]),
            Constant(members, "CLIQUISH", [math.inf]),
        ],
    ),
    Study(
        "with weights",
        lambda trial: trial.first_answers(weights=True),
        [
            Constant(weights, "HEAVIEST", [2, 5, math.inf]),
            Constant(groups, "WEIGHTS_ALONE", [1, 3]),
        ],
        weighted=True,
    ),
    Study(
        "best of the scales",
        Trial.best_scales,
        [Constant(region, "STEP", [2]), Constant(candidates, "FOUND_SHARE", [0.5])],
    ),
    Study(
        "after five answers",
        Trial.steered,
        [Constant(candidates, "EDIT", [0.05]), Constant(candidates, "MOST_YES", [0.6, 0.9])],
    ),
]
AS_SHIPPED = "none"
TIMED = ("real/dblp", "varied/as-internet", "varied/blogcatalog")


@contextmanager
def _set_to(constant: Constant, value: float) -> Iterator[None]:
    usual = getattr(constant.module, constant.name)
    setattr(constant.module, constant.name, value)
    try:
        yield
    finally:
        setattr(constant.module, constant.name, usual)


def scores_of(study: Study, tried: Sequence[Trial]) -> pd.DataFrame:
    """A row for each setting, and a column for each folder and graph."""

    def means() -> dict[tuple[str, str], float]:
        # A copy of a graph has none of the groups that were kept from other settings.
        fresh = (replace(trial, graph=replace(trial.graph)) for trial in tried)
        return {(trial.folder, trial.title): study.score(trial).mean() for trial in fresh}

    rows = {AS_SHIPPED: means()}
    for constant in study.constants:
        for value in constant.values:
            with _set_to(constant, value):
                rows[f"`{constant.name}` {value:g}"] = means()
    return pd.DataFrame(rows).T


def left_out(scores: pd.DataFrame) -> pd.Series:
    """Each graph's score at the setting that is best on all the others."""
    chosen = {graph: scores.drop(columns=[graph]).mean(axis=1).idxmax() for graph in scores}
    return pd.Series({graph: scores.loc[setting, graph] for graph, setting in chosen.items()})


def constants(arguments: argparse.Namespace) -> None:
    tried = list(trials(arguments.data, "varied", "real", most_queries=arguments.queries))
    folders, lines = list(dict.fromkeys(trial.folder for trial in tried)), []
    for study in STUDIES:
        fitting = [trial for trial in tried if trial.graph.weighted or not study.weighted]
        if len(fitting) < 2:
            continue
        scores = scores_of(study, fitting)
        scores.loc["**chosen without the graph**"] = left_out(scores)
        means = scores.T.groupby(level=0).mean().T.reindex(columns=folders)
        for at, (setting, line) in enumerate(means.iterrows()):
            cells = ("-" if np.isnan(mean) else f"{mean:.3f}" for mean in line)
            lines.append(["" if at else study.title, setting, *cells])
    report("kith-constants", markdown_table(["score", "change", *folders], lines), arguments.write)


def speed(arguments: argparse.Namespace) -> None:
    """Milliseconds of processor time, beside the mean query of NetworKit's PageRankNibble."""
    lines, nibble = [], math.nan
    for name in (harness.available(arguments.data, name) for name in TIMED):
        graph = harness.load_set(arguments.data, name)
        queries = harness.random_queries(graph, arguments.queries)
        if math.isnan(nibble):
            peer = {"nibble": harness.nibble(harness.to_networkit(graph))}
            asked = harness.random_queries(graph, 200)
            nibble = harness.time_queries(peer, asked, clock=process_time)["nibble"].mean()
            lines.append([f"PageRankNibble on {name}, mean", f"{1000 * nibble:.1f}", "", ""])
        with_scales = _scales_of(graph)
        contenders = {"answer": harness.detector(graph, "kith"), "scales": with_scales}
        times = harness.time_queries(contenders, queries, rounds=2, clock=process_time)
        started = process_time()
        _scales_of(replace(graph))(queries[0])
        spent = [*map(np.median, times.values()), process_time() - started]
        lines.append([name, *(f"{1000 * seconds:.1f}" for seconds in spent)])
    header = ["milliseconds", "median query", "with its scales", "a graph's first, with scales"]
    report("kith-speed", markdown_table(header, lines), arguments.write)


def _scales_of(graph: Graph) -> Callable[[int], object]:
    return lambda node: lcd.detect(graph, graph.nodes[node]).scales


def main() -> None:
    parser = harness.parser_with_data(__doc__)
    parser.add_argument("--queries", type=int, default=100, help="the most queries a graph")
    parser.add_argument("--only", choices=["speed", "constants"], help="just one of the tables")
    arguments = parser.parse_args()
    for table in (speed, constants):
        if arguments.only in (None, table.__name__):
            table(arguments)


if __name__ == "__main__":
    main()
