"""The one state of a visit. Widgets, the address and the picture show it, and hold no copy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from lcd_app.session import limits, sources
from lcd_app.session.choices import MOST_PANELS, Choice, choose, main_choices, with_weights
from lcd_app.session.findings import Findings
from lcd_app.session.sources import Source
from lcd_app.session.steering import Steering
from lcd_app.session.viewing import Looks, Shown
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.errors import NodeError, OptionError
from lcd_core.graph import Graph
from lcd_core.graph.thinning import with_min_weight
from lcd_core.method import WEIGHTS
from lcd_core.methods.registry import DEFAULT_METHOD, get_method

KEY = "lcd-session"
OF_ONE_QUERY = ("scale",)
"""Options that pick a part of one query's answer, and mean nothing for the next."""


@dataclass(eq=False)
class Session:
    """`query` holds sorted positions in `graph.nodes`; only a graph without nodes has none.

    `choice` is Explore's method and `panels` are Compare's. `derived` is for whatever a page works
    out from the graph, and is emptied when the graph changes. `problems` are shown once,
    with a link to `see_page` if that can settle them.
    `token` opens this visit again, and `not_stored` says why it could not be written to the disk.
    `on_leaving` stops the running queries when the page or the graph changes.
    """

    source: Source
    query: Nodes
    choice: Choice
    panels: list[Choice]
    compare_view: str = ""
    looks: Looks = field(default_factory=Looks)
    min_weight: float | None = None
    private: dict[str, Source] = field(default_factory=dict)
    all_findings: dict[tuple[str, str], Findings] = field(default_factory=dict)
    derived: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    see_page: str = ""
    page: str = ""
    token: str = ""
    not_stored: str = ""
    on_leaving: Callable[[], object] = lambda: None
    _thinned: Graph | None = None
    _steering: Steering = field(default_factory=Steering)
    _shown: Shown = field(default_factory=Shown)
    _last_options: dict[str, Mapping[str, Any]] = field(default_factory=dict)

    @classmethod
    def fresh(cls) -> Session:
        source, main = sources.shared(), main_choices()
        return cls(source, sources.first_query(source), choose(DEFAULT_METHOD), main[:MOST_PANELS])

    def become(self, other: Session) -> None:
        """Take over all of another state. Pages and callbacks go on holding this object."""
        self.release()
        vars(self).update(vars(other), page=self.page)

    def release(self) -> None:
        """Stop and drop all that was worked out from the graph."""
        self.on_leaving()
        self.on_leaving = lambda: None
        self.derived.clear()

    def start_view_afresh(self) -> None:
        """Keep the graphs, the query and the findings, and nothing else."""
        own = ("source", "query", "private", "all_findings", "token")
        self.become(replace(Session.fresh(), **{name: getattr(self, name) for name in own}))

    # The graph

    @property
    def graph(self) -> Graph:
        """What is searched and drawn: the source's graph, less the edges under `min_weight`."""
        return self._thinned or self.source.graph

    @property
    def findings(self) -> Findings:
        """Each graph has its own, and finds them again when the user comes back to it."""
        key = (self.source.name, self.source.graph.title)
        return self.all_findings.setdefault(key, Findings()).on(self.source.graph)

    @property
    def upload(self) -> Source | None:
        return self.private.get(sources.UPLOAD)

    def use(self, source: Source) -> None:
        """Change the graph. The query stays if this is the same graph with other truth."""
        if source is self.source:
            return
        if source.graph.nodes is not self.graph.nodes:
            self._start_query(sources.first_query(source))
            self.looks = replace(self.looks, colour_by=None, size_by=None, title="")
        self.source, self.min_weight, self._thinned = source, None, None
        if source.name in sources.PRIVATE:
            self.private[source.name] = source
            for key, findings in list(self.all_findings.items()):
                if key[0] == source.name and not findings:  # It would hold the old graph's names.
                    del self.all_findings[key]
        if not source.graph.weighted:
            self.use_weights(False)
            self.panels = [with_weights(choice, False) for choice in self.panels]
        self.release()
        self._shown = Shown()

    def use_own(
        self, graph: Graph, file: str, load_options: Mapping[str, Any] | None = None
    ) -> None:
        """Change to a graph that only this user sees. `load(file, **load_options)` gives it."""
        self.use(Source(graph, sources.UPLOAD, file, load_options or {}))

    def use_generated(
        self, graph: Graph, file: str, load_options: Mapping[str, Any] | None = None
    ) -> None:
        """As `use_own`, but the user's upload stays to go back to."""
        self.use(Source(graph, sources.GENERATED, file, load_options or {}))

    def use_named(self, name: str) -> None:
        """Change to one of the user's own graphs, or to a shared one."""
        if name != self.source.name:
            self.use(self.private.get(name) or sources.shared(name))

    def use_min_weight(self, least: float | None) -> None:
        """Leave lighter edges out of the search and the picture. The query stays."""
        if least == self.min_weight:
            return
        whole = self.source.graph
        if least is not None and whole.n_edges > limits.THINNED_EDGES:
            raise OptionError(
                f"The app sets a least weight on up to {limits.THINNED_EDGES:,} edges. "
                "For a larger graph, give --min-weight when it is read."
            )
        thinned = whole if least is None else with_min_weight(whole, least)
        self.min_weight, self._thinned = (None, None) if thinned is whole else (least, thinned)
        self.release()
        self._answer_changed()

    # The question

    def ask(self, nodes: Iterable[int]) -> None:
        query = as_nodes(sorted(set(nodes)))
        if query.tobytes() != self.query.tobytes():
            self._start_query(query)

    def _start_query(self, query: Nodes) -> None:
        self.query, self._steering = query, Steering()
        self._last_options[self.choice.method] = self.choice.options
        self._last_options = {
            method: {name: value for name, value in options.items() if name not in OF_ONE_QUERY}
            for method, options in self._last_options.items()
        }
        self.use_method(self.choice.method)
        self._answer_changed()

    def toggle(self, node: int) -> None:
        """Add a node to the query, or take it out unless it is the last."""
        self.ask({*self.query.tolist()} ^ {node} or {node})

    def use_method(self, method: str, options: Mapping[str, Any] | None = None) -> None:
        """Set Explore's method. Without `options` it has its last ones, and the switch stays."""
        if options is None:
            options = {**self._last_options.get(method, {}), WEIGHTS.name: self.weights}
        before, self.choice = self.choice, choose(method, options)
        self._last_options[self.choice.method] = self.choice.options
        if self.choice.method != before.method:
            self._shown = Shown()
        elif self.choice != before:
            self._answer_changed()

    def use_option(self, name: str, value: Any) -> None:
        """Change one option of Explore's method."""
        self.use_method(self.choice.method, {**self.choice.options, name: value})

    @property
    def weights(self) -> bool:
        """Whether Explore's switch is on."""
        return bool(self.choice.options.get(WEIGHTS.name))

    def use_weights(self, used: bool) -> None:
        self.use_option(WEIGHTS.name, used)

    @property
    def can_steer(self) -> bool:
        return get_method(self.choice.method).run_steered is not None

    @property
    def steering(self) -> Steering:
        """It belongs to the query, and rests while the method is one that can't be steered."""
        return self._steering if self.can_steer else Steering()

    def steer(self, node: int, belongs: bool | None) -> None:
        """Rule a node in or out, or with None take that back."""
        if belongs is False and node in self.query:
            raise NodeError(f"{self.graph.at.label(node)} is the query, so it can't be ruled out.")
        self.use_steering(self._steering.with_ruling(int(node), belongs))

    def undo_steering(self) -> None:
        self.use_steering(self._steering.undone())

    def clear_steering(self) -> None:
        self.use_steering(Steering())

    def use_steering(self, steering: Steering) -> None:
        if steering != self._steering:
            self._steering = steering
            self._answer_changed()

    # The answer

    @property
    def shown(self) -> Shown:
        """What Explore shows of the answer. It starts afresh when the question changes."""
        return self._shown

    def move_cut(self, curve: int, size: int | None) -> None:
        """Cut a curve after so many nodes, or with None where the method does."""
        cuts = {**self._shown.cuts, curve: size}
        self._shown.cuts = {number: at for number, at in cuts.items() if at is not None}

    def _answer_changed(self) -> None:
        """The stage stays, so that a user can click around in it."""
        self._shown = Shown(self._shown.stage)


def session() -> Session:
    """The state of the user whose page is running."""
    if KEY not in st.session_state:
        st.session_state[KEY] = Session.fresh()
    state: Session = st.session_state[KEY]
    return state
