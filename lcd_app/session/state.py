"""One user's graph, query and methods. They follow the user from page to page."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from lcd_app.session import sources
from lcd_app.session.choices import MOST_PANELS, Choice, choose, main_choices
from lcd_app.session.sources import Source
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.methods.registry import DEFAULT_METHOD

_KEY = "lcd-session"


@dataclass(eq=False)
class Session:
    """`query` holds sorted positions in `graph.nodes`; only a graph without nodes has none.

    `choice` is Explore's method and `panels` are Compare's. `kept` is for whatever a page works
    out from the graph, and is emptied when the graph changes. `problems` are shown once.
    """

    source: Source
    query: Nodes
    choice: Choice
    panels: list[Choice]
    private: dict[str, Source] = field(default_factory=dict)
    kept: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    page: str = ""
    link: dict[str, list[str]] = field(default_factory=dict)
    _last_options: dict[str, Mapping[str, Any]] = field(default_factory=dict)

    @classmethod
    def fresh(cls) -> Session:
        source, main = sources.shared(), main_choices()
        return cls(source, sources.first_query(source), choose(DEFAULT_METHOD), main[:MOST_PANELS])

    @property
    def graph(self) -> Graph:
        return self.source.graph

    @property
    def upload(self) -> Source | None:
        return self.private.get(sources.UPLOAD)

    @upload.setter
    def upload(self, source: Source) -> None:
        self.private[sources.UPLOAD] = source

    def use(self, source: Source) -> None:
        """Change the graph. The query stays if this is the same graph with other truth."""
        if source is self.source:
            return
        if source.graph.nodes is not self.graph.nodes:
            self.query = sources.first_query(source)
        self.source = source
        if source.name in sources.PRIVATE:
            self.private[source.name] = source
        self.kept.clear()

    def use_shared(self, name: str) -> None:
        """Change to a sample or the launch graph, by a name in `sources.titles()`."""
        self.use(sources.shared(name))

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
        self.use(self.private.get(name) or sources.shared(name))

    def ask(self, nodes: Iterable[int]) -> None:
        self.query = as_nodes(sorted(set(nodes)))

    def toggle(self, node: int) -> None:
        """Add a node to the query, or take it out unless it is the last."""
        self.ask({*self.query.tolist()} ^ {node} or {node})

    def use_method(self, method: str, options: Mapping[str, Any] | None = None) -> None:
        """Set Explore's method. Without `options`, it has those that it last had."""
        if options is None:
            options = self._last_options.get(method, {})
        self.choice = choose(method, options)
        self._last_options[self.choice.method] = self.choice.options


def session() -> Session:
    """The state of the user whose page is running."""
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Session.fresh()
    state: Session = st.session_state[_KEY]
    return state
