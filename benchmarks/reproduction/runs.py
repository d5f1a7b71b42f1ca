"""What the papers' experiments share: graphs, rows that are kept between runs, and cells."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

import lcd_core as lcd
from benchmarks.data import has_graph
from benchmarks.harness import load_set
from lcd_core.graph import Graph
from lcd_core.graph.fingerprint import fingerprint, text_digest

Tables = Iterator[tuple[str, str]]
"""Markdown tables, each after its name."""


@dataclass(frozen=True)
class Runs:
    """`queries` is the most that a graph is asked. An experiment on many graphs takes a share."""

    data: Path
    kept_rows: Path
    queries: int

    def graph(self, name: str) -> Graph:
        return load_set(self.data, name)

    def present(self, names: Iterable[str]) -> list[str]:
        """Public graphs are there only if they were downloaded."""
        return [name for name in names if has_graph(self.data, name)]

    def share(self, divisor: int) -> int:
        return max(2, self.queries // divisor)

    def scored(self, graph: Graph, methods: Iterable[str], **keywords: Any) -> pd.DataFrame:
        """`evaluate`, for tables in which a failure must not pass for a score of 0."""
        self.kept_rows.mkdir(parents=True, exist_ok=True)
        name = text_digest(fingerprint(graph), keywords.get("true_sizes"), keywords.get("lce"))
        output = self.kept_rows / f"{name}.csv"
        rows = lcd.evaluate(graph, methods=list(methods), output=output, threads=1, **keywords)
        for row in rows[rows["error"] != ""].itertuples():
            raise SystemExit(f"{row.method} failed on {row.query} of {graph.title}: {row.error}")
        return rows


def beside(ours: Iterable[float], theirs: Iterable[float], digits: int = 2) -> list[str]:
    return [f"{a:.{digits}f} / {b:.{digits}f}" for a, b in zip(ours, theirs, strict=True)]


def best_in_bold(scores: pd.Series) -> list[str]:
    rounded = scores.round(2)
    return [f"**{x:.2f}**" if x == rounded.max() else f"{x:.2f}" for x in rounded]


def widest_margin(summary: pd.DataFrame, measure: str) -> str:
    return f"{summary[f'{measure}_ci'].max():.2f}"
