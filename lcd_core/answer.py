"""The answer to one query, in the user's own names. Figures and exports are made from it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.names import Name, natural_key
from lcd_core.insight.significance import Verdict, judge
from lcd_core.lazy import cached_property
from lcd_core.method import Run
from lcd_core.methods.steps.moved_cut import moved_cuts
from lcd_core.stages import Stage

RESULT_FORMAT = "lcd-result"
RESULT_FORMAT_VERSION = 1
NO_NODES = as_nodes([])


@dataclass(eq=False, repr=False)
class Answer:
    """All that a method found.

    `query_nodes`, `members`, `keep_nodes` and `drop_nodes` are positions in `graph.nodes`. All else
    is in names. `options` has "weights" only if they were asked for.
    """

    graph: Graph
    method: str
    options: dict[str, Any]
    query_nodes: Nodes
    run: Run
    seconds: float
    keep_nodes: Nodes = field(default_factory=lambda: NO_NODES)
    drop_nodes: Nodes = field(default_factory=lambda: NO_NODES)

    @property
    def query(self) -> Any:
        """The query's name, or a list of names for a query of several nodes."""
        names = self.graph.nodes.take(self.query_nodes)
        return names[0] if len(names) == 1 else names

    @cached_property
    def communities(self) -> list[frozenset[Any]]:
        """Sets of names, best first."""
        names = self.graph.nodes.take
        return [frozenset(names(nodes)) for nodes in self.run.communities]

    @property
    def members(self) -> list[Nodes]:
        return self.run.communities

    @cached_property
    def conductances(self) -> list[float]:
        """For each community, by weight if the method went by weights."""
        return [self.run.graph.at.conductance(nodes) for nodes in self.members]

    @property
    def weighted(self) -> bool:
        """Whether the method went by the edges' weights."""
        return self.run.graph.used_weights is not None

    @property
    def keep(self) -> list[Any]:
        """The nodes that the user ruled in."""
        return self.graph.nodes.take(self.keep_nodes)

    @property
    def drop(self) -> list[Any]:
        """The nodes that the user ruled out."""
        return self.graph.nodes.take(self.drop_nodes)

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """For each community, whether it is more than chance, in plain words."""
        return [judge(self.graph, nodes, self.query_nodes) for nodes in self.members]

    @property
    def p_values(self) -> list[float]:
        """For each community, the chance that a search finds one as dense among random edges."""
        return [verdict.p for verdict in self.verdicts]

    @cached_property
    def scales(self) -> list[frozenset[Any]]:
        """Up to five nested communities, smallest first; empty for a method without scales."""
        return [self.graph.at.name_set(nodes) for nodes in self.run.scales()]

    @cached_property
    def doubtful(self) -> list[Any]:
        """The nodes to rule in or out with `keep` and `drop`, the most telling first."""
        return self.graph.nodes.take(as_nodes(self.run.doubtful()))

    @property
    def notes(self) -> list[str]:
        """What a reader should know: a bound that was met, or why nothing was found."""
        return self.run.notes

    @property
    def limited(self) -> bool:
        """Whether the method stopped at a bound on its work."""
        return self.run.limited

    @cached_property
    def details(self) -> Any:
        """The method's own record."""
        return self.run.details()

    @cached_property
    def stages(self) -> list[Stage]:
        """How the method got there."""
        return self.run.stages()

    def why(self, name: Name) -> str:
        """One sentence on why a node is in, or out."""
        return self.run.why(self.graph.index(name))

    def adjustments(self) -> dict[str, Any]:
        """What the user changed by hand, if anything, as JSON-ready data: "keep", "drop", and
        "cuts", the size at which each moved cut stands."""
        given = {"keep": self.keep, "drop": self.drop, "cuts": moved_cuts(self.run)}
        return {key: _plain(value) for key, value in given.items() if value}

    def to_dict(self, scales: bool = False) -> dict[str, Any]:
        """The result as JSON-ready data, with a format version.

        With `scales` it has them and the doubtful nodes too, which takes further work.
        """
        graph = self.graph
        data = {
            "format": RESULT_FORMAT,
            "format_version": RESULT_FORMAT_VERSION,
            "graph": {"title": graph.title, "n_nodes": graph.n_nodes, "n_edges": graph.n_edges},
            "query": _plain(self.query),
            "method": self.method,
            "options": dict(self.options),
            "communities": [_plain(graph.nodes.take(nodes)) for nodes in self.members],
            "conductances": self.conductances,
            "details": _plain(self.details),
            "limited": self.limited,
            "notes": list(self.notes),
            "weighted": self.weighted,
            "p_values": self.p_values,
            **self.adjustments(),
        }
        if scales:
            data |= {"scales": _plain(self.scales), "doubtful": _plain(self.doubtful)}
        if graph.weighted or graph.directed:
            data |= self._edges()
        return data

    def _edges(self) -> dict[str, Any]:
        """Those among the query and the members, each as its two ends and then any weight."""
        nodes = np.unique(np.concatenate([self.query_nodes, *self.members]))
        names, edges = _plain(self.graph.nodes.take(nodes)), self.graph.at.edges(nodes)
        columns = [[names[at] for at in ends.tolist()] for ends in (edges.sources, edges.targets)]
        if edges.weights is not None:
            columns.append(edges.weights.tolist())
        return {
            "directed": self.graph.directed,
            "edges": list(map(list, zip(*columns, strict=True))),
        }

    def __repr__(self) -> str:
        sizes = [len(nodes) for nodes in self.members]
        return f"<Result of {self.method} for {self.query!r}: community sizes {sizes}>"


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return _plain(value.tolist())
    if value is None or isinstance(value, str | int | float):
        return value
    if is_dataclass(value):
        return {entry.name: _plain(getattr(value, entry.name)) for entry in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return [_plain(item) for item in sorted(value, key=natural_key)]
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value)
