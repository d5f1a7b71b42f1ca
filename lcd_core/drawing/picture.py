"""A `Panel` on a `View` becomes a `Picture`: all that a painter needs, with every size decided."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.drawing.inks import Ink, Key, as_data
from lcd_core.drawing.looks import glyph_of, member_radius
from lcd_core.drawing.marking import Marking
from lcd_core.drawing.outlines import Outline, outline_around
from lcd_core.drawing.panel import Panel as Panel
from lcd_core.drawing.strokes import (
    FAR_EDGE,
    PLAIN_EDGE,
    edge_strokes,
    finished_arrows,
    head_size,
)
from lcd_core.drawing.view import View
from lcd_core.stages import counted

_LABEL_SIZE, _SMALL_LABEL_SIZE = 12.0, 11.0
_LONGEST_INSIDE = 4
_ALL_LABELLED = 45
_MOST_LABELS, _MOST_OUTER_LABELS, _MOST_LEADERS = 22, 6, 10
_LABELS_APART = 65
_MANY_EDGES = 1_000
_MOST_OUTLINES = 12


class Labels(NamedTuple):
    """Nodes in the `order` in which they get a label, as room allows.

    In a full frame the first `wanted` are labelled, and zooming in adds more. The first `leaders`
    may have a label at a distance, with a line to it. Labels go inside their nodes where the
    `longest` would fit, if it is given. In a `crowd`, every label has its line.
    """

    order: list[int]
    wanted: int
    leaders: int
    size: float
    longest: str
    crowd: bool


class Picture:
    """Nodes are places in the view. Lengths are pixels where a unit of the layout is one."""

    def __init__(self, view: View, panel: Panel) -> None:
        self.view, self.panel = view, panel
        self._marking = marking = Marking(view, panel)
        self.looks, self.numbers = marking.looks, marking.numbers
        self.radius = member_radius(view)
        numbered = {look: number for number, look in enumerate(dict.fromkeys(self.looks))}
        self.glyphs = [glyph_of(look, view) for look in numbered]
        self.look_of = [numbered[look] for look in self.looks]
        self._prominence = np.array([each.prominence for each in self.glyphs])[self.look_of]

        self.edge_kinds = marking.edge_kinds
        if not view.in_focus.all():
            is_far = ~(view.in_focus | (self._prominence > 0))[view.edges].any(axis=1)
            self.edge_kinds[is_far & (self.edge_kinds == PLAIN_EDGE)] = FAR_EDGE
        self.arrows = finished_arrows(marking.arrows, self.radius)
        self.strokes = edge_strokes(
            view,
            self.edge_kinds,
            marking.edge_colours,
            self.radius,
            self.weights,
            marking.query,
            len(self.arrows),
        )
        self.outlines: list[Outline] = []
        scale_keys, group_keys = self._outline_scales(), self._outline_groups()
        self.legend = [*marking.legend(group_keys), *scale_keys, *self.strokes.keys]

    @cached_property
    def weights(self) -> Floats | None:
        weights = self.view.graph.weights
        return (
            weights[self.view.links.entries] if self.panel.weights and weights is not None else None
        )

    @cached_property
    def labels(self) -> Labels:
        """The most prominent come first, then those with the most edges into the subject."""
        is_marked = self._prominence > 0
        u, v = self.view.edges.T
        strength = np.ones(len(u)) if self.weights is None else self.weights
        pull = np.bincount(u, strength * is_marked[v], len(is_marked))
        pull = pull + np.bincount(v, strength * is_marked[u], len(is_marked))
        degrees = self.view.graph.at.degrees(self.view.nodes)
        order = np.lexsort((-degrees, -pull, -self._prominence))
        marked = int(is_marked.sum())
        if len(order) <= _ALL_LABELLED:
            wanted = len(order)
        elif marked <= _ALL_LABELLED:
            wanted = max(marked + _MOST_OUTER_LABELS * self._has_words, _MOST_LEADERS)
        else:
            wanted = _MOST_LABELS if self._has_words else _MOST_LEADERS
            order[:marked] = _spread_first(
                order[:marked], self.view.points, self._prominence, wanted
            )
        size = self.panel.label_size or (
            _SMALL_LABEL_SIZE if self.panel.has_picker else _LABEL_SIZE
        )
        # A label size that was asked for holds for all labels, and might not fit in a node.
        longest = max(self.view.labels, key=len, default="")
        if len(longest) > _LONGEST_INSIDE or self.panel.label_size:
            longest = ""
        leaders = min(marked, _MOST_LEADERS)
        return Labels(order.tolist(), wanted, leaders, size, longest, marked > _ALL_LABELLED)

    def to_data(self) -> dict[str, Any]:
        """What a painter needs, as JSON-ready data. Each distinct look and ink is sent once."""
        panel, view = self.panel, self.view
        has_heads = panel.arrowheads and view.graph.directed
        return {
            "title": panel.title,
            "subtitle": panel.subtitle,
            "facts": panel.facts,
            "hasPicker": panel.has_picker,
            "status": panel.status,
            "pending": panel.pending,
            "explains": panel.why is not None,
            "query": ", ".join(map(str, view.graph.nodes.take(panel.query))),
            "room": round(max(1.0, 0.4 * view.spacing / self.radius), 3),
            "leastFade": 0.45 if len(view.edges) > _MANY_EDGES else 1,
            "looks": as_data(self.glyphs),
            "lookOf": self.look_of,
            "inks": as_data(self.strokes.inks),
            "inkOf": self.strokes.ink_of.tolist(),
            "weights": None if self.weights is None else self.weights.tolist(),
            "directions": view.directions if has_heads else None,
            "head": round(head_size(self.radius), 3),
            "arrows": as_data(self.arrows),
            "outlines": [outline.to_data() for outline in self.outlines],
            "labels": self.labels._asdict(),
            "numbers": {str(place): text for place, text in self.numbers.items()},
            "scores": self._marking.scores,
            "legend": as_data(self.legend),
        }

    @cached_property
    def _has_words(self) -> bool:
        """Whether the labels say more than a number does."""
        return not all(label.isdigit() for label in self.view.labels)

    def _outline_groups(self) -> dict[str, Key]:
        panel, groups = self.panel, self._marking.groups[:_MOST_OUTLINES]
        if not (panel.outlines or panel.colour_by or panel.size_by):
            return {}
        keys = {}
        for number, (label, colour, places) in enumerate(groups):
            # An attribute's colours could be taken for that of a lone community.
            colour = "muted" if panel.colour_by and len(groups) == 1 else colour
            outline = self._outline(places, 10 + 3 * (number % 3), Ink(colour, colour, 1.6, 0.08))
            keys[label] = outline.key(label)
            if not any(np.array_equal(places, self.view.places(nodes)) for nodes in panel.scales):
                self.outlines.append(outline)
        return keys

    def _outline_scales(self) -> list[Key]:
        groups, keys = self._marking.groups, []
        colour = groups[0].colour if groups and not self.panel.colour_by else "muted"
        for number, nodes in reversed(list(enumerate(self.panel.scales))):
            if len(places := self.view.places(nodes)):
                is_chosen = any(np.array_equal(places, group.places) for group in groups)
                ink = Ink(colour, colour, 2 if is_chosen else 1.1, 0.06, not is_chosen, 0.15)
                self.outlines.append(self._outline(places, 8 + 4 * number, ink))
        if self.outlines:
            sizes = [f"{len(nodes):,}" for nodes in self.panel.scales[:-1]]
            sizes.append(counted(len(self.panel.scales[-1]), "node"))
            keys.append(self.outlines[0].key(f"Scales: {', '.join(sizes)}"))
        return keys

    def _outline(self, places: Nodes, gap: float, ink: Ink) -> Outline:
        return outline_around(self.view.points, places, self.radius + gap, ink)


def _spread_first(order: Counts, points: Floats, prominence: Counts, wanted: int) -> Counts:
    """Hubs stand together. Put first the best node of each part of the picture."""
    is_first = np.zeros(len(order), dtype=bool)
    is_open = np.ones(len(order), dtype=bool)
    for _ in range(wanted):
        best = is_open.argmax()
        is_first[best] = True
        is_open &= np.hypot(*(points[order] - points[order[best]]).T) > _LABELS_APART
    return order[np.lexsort((~is_first, -prominence[order]))]
