"""Which communities of different methods are the same one, so that they can share a colour."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.drawing.palette import COMMUNITIES

LEAST_LIKENESS = 0.5
_MOST_MATCHED = len(COMMUNITIES)


def matched_colours(panels: Sequence[Sequence[Nodes]], query: Nodes) -> list[list[int]]:
    """For each panel's communities, their numbers in the palette.

    Apart from the query, two communities match when more than half of the smaller lies in the
    larger. The most similar pairs go first, and no colour is used twice in a panel.
    """
    asked = set(query.tolist())
    known: list[tuple[int, set[int]]] = []
    numbered = []
    for communities in panels:
        sets = [set(nodes.tolist()) - asked or asked for nodes in communities[:_MOST_MATCHED]]
        pairs = [
            (-len(ours & theirs) / len(ours | theirs), number, colour)
            for number, ours in enumerate(sets)
            for colour, theirs in known
            if len(ours & theirs) > LEAST_LIKENESS * min(len(ours), len(theirs))
        ]
        colours: dict[int, int] = {}
        for _, number, colour in sorted(pairs):
            if number not in colours and colour not in colours.values():
                colours[number] = colour
        uses = np.bincount([colour for colour, _ in known], minlength=len(COMMUNITIES))
        spare = [c for c in np.argsort(uses, kind="stable").tolist() if c not in colours.values()]
        row = [colours[at] if at in colours else spare.pop(0) for at in range(len(sets))]
        known += zip(row, sets, strict=True)
        numbered.append(row)
    return numbered
