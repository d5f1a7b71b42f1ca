"""One user's covers of one graph, grown beside the page. No Streamlit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from lcd_app.session.jobs import Job, Status
from lcd_core.graph import Graph
from lcd_core.seeding import Cover, centralities, cover
from lcd_core.seeding.ranking import load_kernels

MOST_EDGES_UNASKED = 200_000
"""Up to this size, all the centralities are ranked without waiting for a click."""


class Covers:
    """The covers for one set of options. `found` has those that are finished and scored."""

    def __init__(self, graph: Graph, options: Mapping[str, Any]) -> None:
        self.graph, self.options = graph, dict(options)
        self.found: dict[str, Cover] = {}
        self.wants_all = graph.n_edges <= MOST_EDGES_UNASKED
        self._shown: list[str] = []
        self._wanted: list[str] = []
        self._job: Job | None = None

    @property
    def status(self) -> Status:
        return self._job.status if self._job else Status()

    def ask(self, shown: Sequence[str], patience: float) -> bool:
        """Grow what is missing, `shown` first. Returns whether that is still going on."""
        if list(shown) != self._shown:
            self._shown = list(shown)
            self._resume()
        self._wanted[:] = dict.fromkeys([*shown, *(centralities() if self.wants_all else [])])
        is_halted = self.status.stopped or self.status.problem
        is_idle = self._job is None or not (self._job.is_running() or is_halted)
        if is_idle and any(name not in self.found for name in self._wanted):
            self._job = Job(partial(_grow, self.graph, self.options, self._wanted, self.found))
        if self._job is None or self.status.stopped:
            return False
        is_drawn = all(name in self.found for name in shown)
        if self._job.is_running(0 if is_drawn else patience):
            return True
        return not self.status.problem and any(name not in self.found for name in self._wanted)

    def rank_all(self) -> None:
        self.wants_all = True
        self._resume()

    def stop(self) -> None:
        self.wants_all = False
        if self._job:
            self._job.stop()

    def _resume(self) -> None:
        if self.status.stopped or self.status.problem:
            self._job = None


def _grow(
    graph: Graph,
    options: Mapping[str, Any],
    wanted: list[str],
    found: dict[str, Cover],
    status: Status,
) -> None:
    status.report("Getting ready")
    load_kernels()
    while name := next((name for name in list(wanted) if name not in found), None):
        title = centralities()[name].title
        status.report(f"{title}: choosing seeds")
        grown = cover(graph, name, progress=partial(_report_seeds, status, title), **options)
        status.report(f"{title}: scoring", 1)
        _ = grown.scores
        found[name] = grown


def _report_seeds(status: Status, title: str, done: int, total: int) -> None:
    status.report(f"{title}: {done:,} of {total:,} seeds grown", done, total)
