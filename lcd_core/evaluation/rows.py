"""Methods on queries, as rows of scores."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.detection import detect_at
from lcd_core.errors import LcdError
from lcd_core.evaluation.centredness import is_centre
from lcd_core.evaluation.choices import Choice
from lcd_core.evaluation.counts import conductances, match_scores, packed
from lcd_core.evaluation.known import Known, known_communities
from lcd_core.evaluation.measures import MEASURES, weighted_f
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
        rows, answers = [], []
        for choice, query in pairs:
            row = _BLANK_ROW | {"method": choice.label, "query": query.name, "error": query.error}
            rows.append(row)
            if query.node is not None:
                found = self._find(graph, choice, query.node, row)
                answers.append(_Answer(row, query.node, choice.weighted, found))
        known = known_communities(graph, self.true_sizes)
        for weighted in {answer.weighted for answer in answers}:
            alike = [answer for answer in answers if answer.weighted == weighted]
            _add_scores(graph.using_weights(weighted), known, alike)
        return rows

    def _find(self, graph: Graph, choice: Choice, node: int, row: Row) -> list[Nodes]:
        """The communities found. How the query went is entered in `row`."""
        found: list[Nodes] = []
        try:
            result, row["seconds"] = _timed(graph, node, choice)
        except LcdError as error:
            row["error"] = str(error)
        except Exception as error:  # One bad query must not cost a long run its other rows.
            row["error"] = f"{type(error).__name__}: {error}"
        else:
            found = result.members
            row["limited"], row["notes"] = bool(result.limited), " ".join(result.notes)
        if self.lce:
            row["lce"] = float(bool(found) and is_centre(graph, node, found[0]))
        return found


class _Answer(NamedTuple):
    row: Row
    query: int
    weighted: bool
    found: list[Nodes]


def _add_scores(graph: Graph, known: Known, answers: list[_Answer]) -> None:
    sets = packed([members for answer in answers for members in answer.found])
    queries = as_nodes(answer.query for answer in answers)
    n_found = as_nodes(len(answer.found) for answer in answers)
    of_sets = iter(conductances(graph, sets))
    of_queries = match_scores(graph, known, queries, n_found, sets)
    true_counts = known.memberships[queries].tolist()
    for answer, scores, n_true in zip(answers, of_queries, true_counts, strict=True):
        row, found = answer.row, answer.found
        if found:
            row["n_found"], row["size"] = len(found), sum(map(len, found)) / len(found)
            row["conductance"] = sum(islice(of_sets, len(found))) / len(found)
            row["community_id"] = "c" + sha256(found[0].tobytes()).hexdigest()[:12]
        if n_true:
            precision, recall, found_jaccard, true_jaccard, row["nmi"] = scores
            row["n_true"], row["count_error"] = n_true, float(abs(len(found) - n_true))
            row["precision"], row["recall"] = precision, recall
            row["jaccard_f1"] = weighted_f(found_jaccard, true_jaccard)
            row["f_score"] = row["f1"] = weighted_f(precision, recall)
            row["f2"] = weighted_f(precision, recall, 2)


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
