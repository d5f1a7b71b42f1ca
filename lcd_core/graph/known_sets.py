"""Known communities, from sets of names to positions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from lcd_core.errors import LcdError
from lcd_core.graph.names import Name, natural_key
from lcd_core.graph.node_sets import NodeSets

if TYPE_CHECKING:
    from lcd_core.graph.graph import Graph


def resolve(
    graph: Graph, communities: Iterable[Iterable[Name]], names: Sequence[str] | None = None
) -> tuple[NodeSets, list[str], int]:
    """Sets of names or unique labels as positions, a note on those missing, and their count."""
    if isinstance(communities, str | bytes) or not isinstance(communities, Iterable):
        raise LcdError("Ground truth must be a collection of communities, each a set of nodes.")
    missing: set[Name] = set()
    communities = list(communities)
    if names is not None and len(names) != len(communities):
        raise LcdError(f"There are {len(communities)} communities and {len(names)} names for them.")
    sets, kept = [], []
    for number, community in enumerate(communities):
        if isinstance(community, str | bytes) or not isinstance(community, Iterable):
            raise LcdError(f"A community must be a collection of nodes, not {community!r}.")
        members = []
        for name in community:
            position = graph.nodes.find(name)
            if position is None and graph.labels is not None:
                position = graph.at.fact(_unique_labels).get(str(name))
            if position is None:
                missing.add(name)
            else:
                members.append(position)
        if members:
            sets.append(members)
            kept.append(number)
    notes = []
    if missing:
        count = "1 member is" if len(missing) == 1 else f"{len(missing):,} members are"
        absent = ", ".join(repr(str(name)) for name in sorted(missing, key=natural_key)[:5])
        absent += ", ..." if len(missing) > 5 else ""
        notes.append(f"In the ground truth, {count} not in the graph and left out: {absent}.")
    return (
        NodeSets.of(sets, None if names is None else [str(names[at]) for at in kept]),
        notes,
        len(missing),
    )


def _unique_labels(graph: Graph) -> dict[str, int | None]:
    positions: dict[str, int | None] = {}
    for position, label in enumerate([] if graph.labels is None else graph.labels.to_pylist()):
        if label is not None:
            positions[label] = None if label in positions else position
    return positions
