"""What is worked out about one result, each part once and only when asked for. No Streamlit."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from lcd_app.session.jobs import Job, Status
from lcd_app.session.state import Session
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.drawing.captions import shortened
from lcd_core.graph import Graph
from lcd_core.insight.enrichment import Term, enriched_terms
from lcd_core.insight.gene_sets import MatchedSets
from lcd_core.insight.significance import ALPHA
from lcd_core.insight.terms import attribute_terms
from lcd_core.result import Result

Value = TypeVar("Value")
PATIENCE_SECONDS = 0.4
_LONGEST_TERM = 60
_LEAST_SHARE = 0.2
"""A term names a community only if so many of the members have it."""


class Task(Generic[Value]):
    """Work that may be slow, or need a kernel. `value` is None until it is done, or if it fails."""

    def __init__(self, work: Callable[[Status], Value]) -> None:
        # The work must not refer to the task: a job stops once nothing else does.
        outcome: list[Value] = []
        self._outcome = outcome
        self._job = Job(lambda status: outcome.append(work(status)))
        self.is_running = self._job.is_running(PATIENCE_SECONDS)

    def collect(self) -> None:
        """Only this changes it, so that a page sees one state."""
        self.is_running = self._job.is_running()

    @property
    def value(self) -> Value | None:
        return self._outcome[0] if self._outcome and not self.is_running else None

    @property
    def problem(self) -> str:
        return self._job.status.problem


class Study:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.tasks: dict[Hashable, Task[Any]] = {}
        self._terms: dict[tuple[bytes, MatchedSets | None], list[Term]] = {}

    @classmethod
    def of(cls, state: Session, result: Result) -> Study:
        """That of the answer before is dropped, which stops its tasks."""
        study: Study | None = state.derived.get("study")
        if study is None or study.result is not result:
            study = state.derived["study"] = cls(result)
        return study

    def task(self, name: Hashable, work: Callable[[Status], Value]) -> Task[Value]:
        if name not in self.tasks:
            self.tasks[name] = Task(work)
        return self.tasks[name]

    def scales(self) -> Task[list[Nodes]]:
        run = self.result.run
        return self.task("scales", lambda _: run.scales())

    def doubtful(self) -> Task[Nodes]:
        run = self.result.run
        return self.task("doubtful", lambda _: as_nodes(run.doubtful()))

    def test_by_rewiring(self) -> None:
        result = self.result
        self.task("rewiring", lambda _: result.rewiring_test())

    def terms(self, members: Nodes, sets: MatchedSets | None = None) -> list[Term]:
        """As `describe` has them: for the attributes' values, or else for these sets."""
        key = (members.tobytes(), sets)
        if key not in self._terms:
            self._terms[key] = _terms(self.result.graph, members, sets)
        return self._terms[key]

    def best_term(self, members: Nodes, sets: MatchedSets | None) -> str | None:
        """The user's own sets say more than attributes, so they are tried first."""
        for family in [sets, None] if sets else [None]:
            for term in self.terms(members, family):
                if term.p_adjusted <= ALPHA and term.count >= _LEAST_SHARE * len(members):
                    return _as_name(term)
        return None


def _as_name(term: Term) -> str:
    """A value that reads as a sentence needs no attribute before it, and only its first clause."""
    is_sentence = bool(term.attribute) and len(term.value.split()) > 3
    return shortened(term.value.partition(";")[0] if is_sentence else term.term, _LONGEST_TERM)


def collect_tasks(state: Session) -> None:
    for task in _tasks(state):
        task.collect()


def has_running_tasks(state: Session) -> bool:
    return any(task.is_running for task in _tasks(state))


def _tasks(state: Session) -> list[Task[Any]]:
    return list(state.derived["study"].tasks.values()) if "study" in state.derived else []


def _terms(graph: Graph, members: Nodes, sets: MatchedSets | None) -> list[Term]:
    if sets is None and not graph.attributes:
        return []
    families = graph.at.fact(attribute_terms) if sets is None else {"": sets.sets}
    return enriched_terms(graph, members, families)
