"""Known communities: the shapes that show them, and the best match for a found one."""

from __future__ import annotations

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.drawing.view import View
from lcd_core.graph import Graph

_SHAPES = ("square", "triangle", "diamond", "pentagon")
_MOST_ASKED = 2_000


def truth_shapes(
    view: View, query: Nodes, chosen: int | None = None
) -> list[tuple[str, str, Nodes]]:
    """Shape, label and places for all known groups if they are few, else the chosen or query's."""
    known = view.graph.true_sets
    if len(known) <= len(_SHAPES):
        numbers = list(range(len(known)))
    elif chosen is not None:
        numbers = [chosen]
    else:
        numbers = sorted({int(number) for node in query for number in known.holding(node)})
    places = {number: view.places(known[number]) for number in numbers[: len(_SHAPES)]}
    counts = np.bincount(np.concatenate([as_nodes([]), *places.values()]))
    shapes = [
        (shape, _label(view.graph, number), members[counts[members] == 1])
        for shape, (number, members) in zip(_SHAPES, places.items(), strict=False)
    ]
    shapes.append(("hexagon", "In several known groups", as_nodes(np.flatnonzero(counts > 1))))
    return [entry for entry in shapes if len(entry[2])]


def _label(graph: Graph, number: int) -> str:
    name = graph.truth_names[number]
    return name if name.startswith("Known") else f"Known: {name}"


def best_match(graph: Graph, members: Nodes) -> tuple[int, float] | None:
    """The number of the known community most like `members`, and their Jaccard similarity."""
    known = graph.true_sets
    if len(known) == 0 or len(members) == 0:
        return None
    if len(members) <= _MOST_ASKED:
        owners = np.concatenate([known.holding(node) for node in members.tolist()])
    else:
        owners = known.indptr.searchsorted(np.flatnonzero(np.isin(known.members, members)), "right")
        owners -= 1
    numbers, shared = np.unique(owners, return_counts=True)
    if len(numbers) == 0:
        return None
    similarity = shared / (known.sizes[numbers] + len(members) - shared)
    return int(numbers[similarity.argmax()]), float(similarity.max())
