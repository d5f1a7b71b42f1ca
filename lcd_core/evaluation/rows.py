"""Methods on queries, as rows of scores."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes
from lcd_core.detection import detect_at
from lcd_core.errors import LcdError
from lcd_core.evaluation.centredness import is_centre
from lcd_core.evaluation.contenders import Contender
from lcd_core.evaluation.kernels.scoring import score_answers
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

    def __call__(self, graph: Graph, pairs: Iterable[tuple[Contender, Query]]) -> list[Row]:
        rows, asked, answers = [], [], []
        for contender, query in pairs:
            row = _BLANK_ROW | {"method": contender.label, "query": query.name}
            rows.append(row)
            if query.node is None:
                row["error"] = query.error
            else:
                asked.append((row, query.node))
                answers.append(self._answer(graph, query.node, contender, row))
        known = known_communities(graph, self.true_sizes)
        nodes = as_nodes(node for _, node in asked)
        sums, counts = _summed_scores(graph, known, nodes, answers), known.memberships[nodes]
        for (row, _), summed, n_true in zip(asked, sums.tolist(), counts.tolist(), strict=True):
            _add_scores(row, summed, n_true)
        return rows

    def _answer(self, graph: Graph, node: int, contender: Contender, row: Row) -> list[Nodes]:
        """The communities found. How the query went is entered in `row`."""
        found: list[Nodes] = []
        try:
            result, row["seconds"] = _timed(graph, node, contender)
        except LcdError as error:
            row["error"] = str(error)
        except Exception as error:  # One bad query must not cost a long run its other rows.
            row["error"] = f"{type(error).__name__}: {error}"
        else:
            found = result.members
            row["limited"], row["notes"] = bool(result.limited), " ".join(result.notes)
        if found:
            row["n_found"] = len(found)
            row["community_id"] = "c" + sha256(found[0].tobytes()).hexdigest()[:12]
        if self.lce:
            row["lce"] = float(bool(found) and is_centre(graph, node, found[0]))
        return found


def _summed_scores(
    graph: Graph, known: Known, queries: Nodes, answers: Sequence[list[Nodes]]
) -> Floats:
    found = [as_nodes([]), *(members for answer in answers for members in answer)]
    sums = np.zeros((len(queries), 7))
    with graph.at.scratch() as inside:
        score_answers(
            graph.indptr,
            graph.indices,
            inside,
            queries,
            np.cumsum([0, *map(len, answers)]),
            np.cumsum(list(map(len, found))),
            np.concatenate(found, dtype=np.int32),
            known.sets.indptr,
            known.sets.members,
            known.holders.indptr,
            known.holders.members,
            sums,
        )
    return sums


def _add_scores(row: Row, sums: list[float], n_true: int) -> None:
    size, conductance, precision, found_jaccard, nmi, recall, true_jaccard = sums
    n_found = row["n_found"] or 1
    if size:
        row["size"], row["conductance"] = size / n_found, conductance / n_found
    if n_true:
        precision, recall = precision / n_found, recall / n_true
        row["n_true"], row["count_error"] = n_true, float(abs(row["n_found"] - n_true))
        row["jaccard_f1"] = weighted_f(found_jaccard / n_found, true_jaccard / n_true)
        row["precision"], row["recall"], row["nmi"] = precision, recall, nmi / n_found
        row["f_score"] = row["f1"] = weighted_f(precision, recall)
        row["f2"] = weighted_f(precision, recall, 2)


def _warm_methods(graph: Graph) -> set[str]:
    return set()


def _timed(graph: Graph, node: int, contender: Contender) -> tuple[Result, float]:
    """A method's first query is run twice, so that compiling is not counted as its time."""
    warm, query = graph.at.fact(_warm_methods), np.array([node], dtype=np.int32)
    for _ in range(1 if contender.label in warm else 2):
        started = _clock()
        result = detect_at(graph, query, contender.method, contender.options)
        seconds = _clock() - started
    warm.add(contender.label)
    return result, seconds
