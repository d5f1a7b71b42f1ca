"""Methods on queries, as rows of scores."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.detection import detect_at
from lcd_core.errors import LcdError
from lcd_core.evaluation.centredness import is_centre
from lcd_core.evaluation.choices import Choice
from lcd_core.evaluation.cover_measures import summed_conductance
from lcd_core.evaluation.known import Known, known_communities
from lcd_core.evaluation.measures import MEASURES, Match
from lcd_core.evaluation.queries import Query
from lcd_core.graph import Graph
from lcd_core.result import Result

Row = dict[str, Any]
NAN = float("nan")

COLUMNS: dict[str, type] = {
    "graph": str,
    "method": str,
    "query": str,
    "n_true": int,
    "n_found": int,
    "size": float,
    **dict.fromkeys(MEASURES, float),
    "community_id": str,
    "seconds": float,
    "limited": bool,
    "notes": str,
    "error": str,
}
_BLANK_ROW = {name: NAN if kind is float else kind() for name, kind in COLUMNS.items()}

# A thread's own time leaves out its waits for the others, but ticks too coarsely on Windows.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


@dataclass(frozen=True)
class Scorer:
    """The task that workers run."""

    true_sizes: tuple[int, int] | None
    lce: bool

    def __call__(self, graph: Graph, pairs: Iterable[tuple[Choice, Query]]) -> list[Row]:
        known = known_communities(graph, self.true_sizes)
        return [self._row(graph, known, choice, query) for choice, query in pairs]

    def _row(self, graph: Graph, known: Known, choice: Choice, query: Query) -> Row:
        row = _BLANK_ROW | {"method": choice.label, "query": query.name, "error": query.error}
        if query.node is None:
            return row
        found: list[Nodes] = []
        try:
            result, row["seconds"] = _timed(graph, query.node, choice)
        except LcdError as error:
            row["error"] = str(error)
        except Exception as error:  # One bad query must not cost a long run its other rows.
            row["error"] = f"{type(error).__name__}: {error}"
        else:
            found = result.members
            row["limited"], row["notes"] = bool(result.limited), " ".join(result.notes)
        if found:
            row |= _described(graph.using_weights(choice.weighted), found)
        if true := known.holding(query.node):
            row |= _scores(Match.of_positions(graph, found, true), graph.n_nodes)
        if self.lce:
            row["lce"] = float(bool(found) and is_centre(graph, query.node, found[0]))
        return row


def _described(graph: Graph, found: list[Nodes]) -> Row:
    return {
        "n_found": len(found),
        "size": sum(map(len, found)) / len(found),
        "conductance": summed_conductance(graph, found) / len(found),
        "community_id": "c" + sha256(found[0].tobytes()).hexdigest()[:12],
    }


def _scores(match: Match, n_nodes: int) -> Row:
    return {
        "n_true": match.n_true,
        "jaccard_f1": match.jaccard_f1,
        "precision": match.precision,
        "recall": match.recall,
        "f_score": match.f(),
        "f1": match.f(),
        "f2": match.f(2),
        "nmi": match.nmi(n_nodes),
        "count_error": float(match.count_error),
    }


def _warm_methods(graph: Graph) -> set[tuple[str, bool]]:
    return set()


def _timed(graph: Graph, node: int, choice: Choice) -> tuple[Result, float]:
    """A method's first query is run twice, so that compiling is not counted as its time."""
    warm, query = graph.at.fact(_warm_methods), np.array([node], dtype=np.int32)
    kind = (choice.label, choice.weighted)
    for _ in range(1 if kind in warm else 2):
        started = _clock()
        result = detect_at(graph, query, choice.method, choice.options)
        seconds = _clock() - started
    warm.add(kind)
    return result, seconds
