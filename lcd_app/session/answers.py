"""Runs queries beside the page, so that a slow or failing method holds nothing up. No Streamlit."""

from __future__ import annotations

import logging
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from copy import copy
from dataclasses import replace
from time import thread_time

from lcd_app.session.choices import Choice, title_of
from lcd_app.session.steering import UNSTEERED, Steering
from lcd_app.session.warmup import when_compiled
from lcd_core.arrays import Nodes
from lcd_core.detection import detect_at
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.methods.steps.moved_cut import with_cut
from lcd_core.result import Result

MOST_KEPT = 12
"""Answers that one session remembers."""
_pool = ThreadPoolExecutor(32, thread_name_prefix="lcd-query")
_log = logging.getLogger(__name__)


class Attempt:
    """One method's answer to one query: pending at first, then a `result` or a `problem`."""

    def __init__(self, graph: Graph, query: Nodes, choice: Choice, steering: Steering) -> None:
        self.choice = choice
        self.compiling = False
        self.processor_seconds = 0.0
        self.work = _pool.submit(self._attempt, graph, query, steering)
        self.result: Result | None = None
        self.problem = ""
        self._recut: tuple[dict[int, int], Attempt] | None = None

    @property
    def pending(self) -> bool:
        return self.result is None and not self.problem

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
        if self.work.done():
            outcome = self.work.result()
            self.result, self.problem = (
                (None, outcome) if isinstance(outcome, str) else (outcome, "")
            )

    def with_cuts(self, cuts: Mapping[int, int]) -> Attempt:
        """This attempt with its cuts moved. A cut that it does not have raises `LcdError`."""
        if not cuts or self.result is None:
            return self
        if self._recut is None or self._recut[0] != cuts:
            moved, run = copy(self), self.result.run
            for curve, size in cuts.items():
                run = with_cut(run, self.result.query_nodes, size, curve)
            moved.result, moved._recut = replace(self.result, run=run), None
            self._recut = dict(cuts), moved
        return self._recut[1]

    def _attempt(self, graph: Graph, query: Nodes, steering: Steering) -> Result | str:
        def run() -> Result:
            started = thread_time()
            method, options = self.choice.method, self.choice.options
            result = detect_at(graph, query, method, options, steering.keep, steering.drop)
            self.processor_seconds = thread_time() - started
            _ = result.stages, result.conductances
            return result

        try:
            return when_compiled(self.choice.method, run, lambda: setattr(self, "compiling", True))
        except LcdError as error:
            return str(error)
        except Exception as error:
            _log.exception("%s failed", self.choice.label)
            return f"{title_of(self.choice)} failed: {type(error).__name__}: {error}"


class Answers:
    """The last few answers on one graph."""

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
        """An answer for each choice. Those that take longer than `patience` seconds are pending."""
        answers = [self._answer(query, choice, steering) for choice in choices]
        for key, old in list(self._kept.items()):
            if old not in answers and (old.work.cancel() or len(self._kept) > MOST_KEPT):
                del self._kept[key]
        wait([answer.work for answer in answers], patience)
        for answer in answers:
            answer.collect()
        return answers

    def _answer(self, query: Nodes, choice: Choice, steering: Steering) -> Attempt:
        key = (query.tobytes(), choice.label, steering.keep.tobytes(), steering.drop.tobytes())
        if key not in self._kept:
            self._kept[key] = Attempt(self._graph, query, choice, steering)
        self._kept.move_to_end(key)
        return self._kept[key]


Answer = Attempt
