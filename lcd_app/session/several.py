"""An answer for several nodes from a method that takes one. No Streamlit."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lcd_core.answer import NO_NODES
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.detection import detect_at
from lcd_core.graph import Graph
from lcd_core.method import Run
from lcd_core.methods.registry import get_method
from lcd_core.result import Result
from lcd_core.stages import Stage, community_groups, counted, listed

MOST_STARTS = 12


@dataclass(eq=False)
class JoinedRun(Run):
    """The answers to some of the query's nodes, as one."""

    parts: list[Result]

    def details(self) -> list[Any]:
        return [part.details for part in self.parts]

    def stages(self) -> list[Stage]:
        found = counted(len(self.communities), "community", "communities")
        text = (
            f"{found} from {counted(len(self.parts), 'run')}, by how many of your nodes they hold."
        )
        return [Stage("Communities", text, [community_groups(self.communities)])]

    def why(self, node: int) -> str:
        holding = (part for part in self.parts if any(node in nodes for nodes in part.members))
        part = next(holding, self.parts[0])
        return f"In the run from {_start_of(part)}: {part.run.why(node)}"


def detect_several(
    graph: Graph,
    query: Nodes,
    method: str,
    options: Mapping[str, Any],
    keep: Nodes = NO_NODES,
    drop: Nodes = NO_NODES,
) -> Result:
    """`detect_at`, or `detect_in_turn` where the method can't take these nodes together."""
    if len(query) == 1 or get_method(method).takes_several:
        return detect_at(graph, query, method, options, keep, drop)
    return detect_in_turn(graph, query, method, options)


def detect_in_turn(graph: Graph, query: Nodes, method: str, options: Mapping[str, Any]) -> Result:
    """Run from each node that is in no community yet, and join the answers."""
    parts: list[Result] = []
    waiting = _best_linked_first(graph, query)
    while len(waiting) and len(parts) < MOST_STARTS:
        parts.append(detect_at(graph, as_nodes(waiting[:1]), method, options))
        covered = np.concatenate([waiting[:1], *parts[-1].members])
        waiting = waiting[~np.isin(waiting, covered)]
    notes = [_how_it_ran(get_method(method).title, parts, len(query), len(waiting))]
    notes += dict.fromkeys(note for part in parts for note in part.notes)
    distinct = {nodes.tobytes(): nodes for part in parts for nodes in part.members}
    communities = sorted(distinct.values(), key=lambda nodes: -np.isin(query, nodes).sum())
    limited = len(waiting) > 0 or any(part.limited for part in parts)
    run = JoinedRun(parts[0].run.graph, communities, parts, notes=notes, limited=limited)
    return replace(parts[0], query_nodes=query, run=run, seconds=sum(p.seconds for p in parts))


def is_joint(result: Result) -> bool:
    """Whether one run answered for several nodes together."""
    return len(result.query_nodes) > 1 and not isinstance(result.run, JoinedRun)


def _best_linked_first(graph: Graph, query: Nodes) -> Nodes:
    """The node with most edges to the others is the likeliest to find them all."""
    links = np.diff(graph.at.induced(query)[0])
    return query[np.argsort(-links, kind="stable")]


def _how_it_ran(title: str, parts: list[Result], n_asked: int, n_left: int) -> str:
    note = f"{title} takes one node, so it ran from {listed(list(map(_start_of, parts)), 4)}."
    if n_left:
        return f"{note} It stopped there, with {n_left} of your {n_asked} nodes in no community."
    if len(parts) < n_asked:
        return f"{note} Your other nodes are in what it found."
    return note


def _start_of(part: Result) -> str:
    return part.graph.at.label(int(part.query_nodes[0]))
