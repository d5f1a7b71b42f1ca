"""The graphs that quality is measured on, and the score of each of their listed queries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import lcd_core as lcd
from benchmarks import harness
from lcd_core.arrays import Floats
from lcd_core.evaluation.known import known_communities
from lcd_core.evaluation.measures import TRUE_SIZES, jaccard_f1
from lcd_core.graph import Graph

QUESTIONS = 5


@dataclass(frozen=True)
class Trial:
    """A graph, its queries as positions, and each query's true communities."""

    name: str
    graph: Graph
    queries: list[int]
    truths: list[list[set[int]]]

    @property
    def folder(self) -> str:
        return self.name.partition("/")[0]

    @property
    def title(self) -> str:
        return self.name.partition("/")[2]

    def scores(self, answers: Iterable[Sequence[Any]]) -> Floats:
        """Jaccard F1, given each query's communities."""
        return np.array([jaccard_f1(*pair) for pair in zip(answers, self.truths, strict=True)])

    def first_answers(self, method: str = "kith", **options: Any) -> Floats:
        return self.scores(_sets(result.members) for result in self._results(method, options))

    def best_scales(self) -> Floats:
        return np.array(
            [
                max(jaccard_f1([scale], truth) for scale in _sets(result.run.scales()))
                for result, truth in zip(self._results("kith", {}), self.truths, strict=True)
            ]
        )

    def steered(self) -> Floats:
        """After true answers about the most doubtful node, one at a time."""
        return self.scores(map(self._steered, self._results("kith", {}), self.truths))

    def _steered(self, result: lcd.Result, truth: list[set[int]]) -> list[set[int]]:
        keep: list[Any] = []
        drop: list[Any] = []
        for _ in range(QUESTIONS):
            if result.doubtful:
                asked = result.doubtful[0]
                belongs = any(self.graph.index(asked) in members for members in truth)
                (keep if belongs else drop).append(asked)
                result = lcd.detect(self.graph, result.query, keep=keep, drop=drop)
        return _sets(result.members)

    def _results(self, method: str, options: dict[str, Any]) -> Iterator[lcd.Result]:
        for query in self.queries:
            yield lcd.detect(self.graph, self.graph.nodes[query], method, **options)


def trials(data: Path, *folders: str, most_queries: int | None = None) -> Iterator[Trial]:
    """With `most_queries`, that many are taken at even steps through each list."""
    for name in harness.set_names(data, *folders):
        graph = harness.load_set(data, name)
        listed = [graph.index(query) for query in harness.listed_queries(data, name)]
        count = min(most_queries or len(listed), len(listed))
        yield trial_of(name, graph, [listed[at * len(listed) // count] for at in range(count)])


def trial_of(name: str, graph: Graph, queries: list[int]) -> Trial:
    known = known_communities(graph, TRUE_SIZES)
    truths = [_sets(known.sets[number] for number in known.holders[query]) for query in queries]
    return Trial(name, graph, queries, truths)


def _sets(communities: Iterable[Any]) -> list[set[int]]:
    return [set(members.tolist()) for members in communities]
