"""Communities from several queries or methods in one drawing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import NO_NODES, View, view_of
from lcd_core.graph import Graph
from lcd_core.stages import Groups, counted


def together(
    graph: Graph, communities: Sequence[tuple[str, str, Nodes]], previous: View | None = None
) -> tuple[View, Panel]:
    """Each community is a name, a colour as "#rrggbb", and its members."""
    names = [name for name, _, _ in communities]
    members = [nodes for _, _, nodes in communities]
    view = view_of(graph, members=members, previous=previous)
    counts = np.unique(np.concatenate([NO_NODES, *members]), return_counts=True)[1]
    parts = [counted(len(counts), "node"), view.hidden_members(members)]
    if shared := int((counts > 1).sum()):
        parts.insert(1, f"{shared:,} in several")
    return view, Panel(
        [Groups(names, members)],
        f"{counted(len(members), 'community', 'communities')} in {graph.title}",
        " · ".join(filter(None, parts)),
        colours=[colour for _, colour, _ in communities],
        names=names,
        outlines=True,
    )
