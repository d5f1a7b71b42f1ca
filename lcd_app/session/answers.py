"""Runs queries beside the page, so that a slow or failing method holds nothing up. No Streamlit."""

from __future__ import annotations

import logging
import weakref
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from copy import copy
from time import thread_time
from typing import NamedTuple

from lcd_app.session.choices import Choice, title_of
from lcd_app.session.compiler import is_compiling
from lcd_app.session.several import detect_several
from lcd_app.session.steering import UNSTEERED, Steering
from lcd_core.arrays import Nodes
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.result import Result
from lcd_core.stopping import Stop

MOST_KEPT = 12
"""Answers that one session remembers."""
_pool = ThreadPoolExecutor(32, thread_name_prefix="lcd-query")
_log = logging.getLogger(__name__)


class _Outcome(NamedTuple):
    result: Result | None = None
    problem: str = ""
    processor_seconds: float = 0.0


class Attempt:
    """One method on one query: pending at first, then with a `result` or a `problem`.

    Its work ends on `stop()`, and once nothing refers to it any more.
    """

    def __init__(self, choice: Choice, work: Future[_Outcome], stop: Stop) -> None:
        self.choice, self.work = choice, work
        self.result, self.problem, self.processor_seconds = _Outcome()
        self.stop = weakref.finalize(self, stop.request)
        self._recut: tuple[dict[int, int], Attempt] | None = None

    @property
    def pending(self) -> bool:
        return self.result is None and not self.problem

    @property
    def compiling(self) -> bool:
        return self.pending and is_compiling()

    @property
    def status(self) -> str:
        """What to show in place of a result."""
        if not self.pending:
            return self.problem
        title = title_of(self.choice)
        if self.compiling:
            return f"Compiling {title} for this machine. This happens only once."
        return f"Running {title}"

    def collect(self) -> None:
        """Take the outcome if it is there. Only this changes it, so a page sees one state."""
        if self.work.done() and self.stop.alive:
            self.result, self.problem, self.processor_seconds = self.work.result()

    def with_cuts(self, cuts: Mapping[int, int]) -> Attempt:
        """This attempt with its cuts moved. A cut that it does not have raises `LcdError`."""
        if not cuts or self.result is None:
            return self
        if self._recut is None or self._recut[0] != cuts:
            moved, result = copy(self), self.result
            for curve, size in cuts.items():
                result = result.with_cut(size, curve)
            moved.result, moved._recut = result, None
            self._recut = dict(cuts), moved
        return self._recut[1]


class Answers:
    """The last few answers on one graph. A query that is no longer asked is stopped."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._kept: OrderedDict[tuple[object, ...], Attempt] = OrderedDict()

    def __len__(self) -> int:
        return len(self._kept)

    def get(
        self,
        query: Nodes,
        choices: Sequence[Choice],
        patience: float,
        steering: Steering = UNSTEERED,
    ) -> list[Attempt]:
        """An attempt for each choice. Those not done in `patience` seconds are pending."""
        attempts = [self._attempt(query, choice, steering) for choice in choices]
        for key, old in list(self._kept.items()):
            if old not in attempts and (not old.work.done() or len(self._kept) > MOST_KEPT):
                old.stop()
                self._kept.pop(key, None)
        wait([attempt.work for attempt in attempts], patience)
        for attempt in attempts:
            attempt.collect()
        return attempts

    def stop(self) -> None:
        """End the queries that are still running."""
        self.get(self._graph.indices[:0], [], 0)

    def _attempt(self, query: Nodes, choice: Choice, steering: Steering) -> Attempt:
        key = (query.tobytes(), choice.label, steering.keep.tobytes(), steering.drop.tobytes())
        if (attempt := self._kept.pop(key, None)) is None:
            stop = Stop()
            work = _pool.submit(_answer, self._graph, query, choice, steering, stop)
            attempt = Attempt(choice, work, stop)
        self._kept[key] = attempt
        return attempt


def _answer(graph: Graph, query: Nodes, choice: Choice, steering: Steering, stop: Stop) -> _Outcome:
    try:
        with stop:
            started = thread_time()
            result = detect_several(
                graph, query, choice.method, choice.options, steering.keep, steering.drop
            )
            seconds = thread_time() - started
            _ = result.stages, result.conductances, result.verdicts
    except LcdError as error:
        return _Outcome(problem=str(error))
    except Exception as error:
        _log.exception("%s failed", choice.label)
        return _Outcome(problem=f"{title_of(choice)} failed: {type(error).__name__}: {error}")
    return _Outcome(result, processor_seconds=seconds)
