"""A `Panel` of marks becomes a `Picture`: a look for each node and edge, arrows and a legend."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.drawing import palette
from lcd_core.drawing.truth import truth_shapes
from lcd_core.drawing.view import NO_NODES, View
from lcd_core.stages import Groups, Mark, Paths, Role, Scores, Tone

PLAIN_EDGE, DOTTED_EDGE = -1, -2
_MOST_SLICES = 8
_MOST_GROUPS_IN_LEGEND = 6
_MOST_ARROW_KEYS = 4
_MOST_ARROWS = 2_500
_MOST_NUMBERED_ARROWS = 40


@dataclass(frozen=True, eq=False)
class Panel:
    """What one drawing shows. Only `marks` is needed.

    `colours[i]` is group i's number in the palette, or its "#rrggbb".
    `truth` draws known communities as shapes,
    `numbers` shows scores that are on request, and `why(node)` ends a node's tooltip. `status`
    is a message over the picture; a `pending` panel still waits for its answer.
    """

    marks: Sequence[Mark] = ()
    title: str = ""
    subtitle: str = ""
    query: Nodes = field(default_factory=lambda: NO_NODES)
    colours: Sequence[int | str] = ()
    truth: bool = False
    numbers: bool = False
    why: Callable[[int], str] | None = None
    status: str = ""
    pending: bool = False
    outlines: bool = False
    scales: Sequence[Nodes] = ()
    colour_by: str | None = None
    size_by: str | None = None
    keep: Nodes = field(default_factory=lambda: NO_NODES)
    drop: Nodes = field(default_factory=lambda: NO_NODES)
    doubtful: Nodes = field(default_factory=lambda: NO_NODES)
    weights: bool = False
    least_weight: float = 0.0
    arrowheads: bool = False
    label_size: float | None = None
    names: Sequence[str] = ()
    facts: Sequence[tuple[str, str]] = ()

    def colour(self, tone: Tone) -> str:
        """The colour of a tone here, where a group that is shown alone may have its own."""
        if isinstance(tone, str):
            return palette.colour_of(tone)
        for mark in self.marks:
            if isinstance(mark, Groups) and mark.alone is not None:
                shown = [number for number, nodes in enumerate(mark.sets) if len(nodes)]
                if shown == [tone]:
                    return palette.colour_of(mark.alone)
        own = self.colours[tone] if tone < len(self.colours) else tone
        return own if isinstance(own, str) else palette.colour_of(own)

    def colour_of_role(self, label: str) -> str:
        """The fill of the role with this label, for a chart to use too."""
        roles = (mark for mark in self.marks if isinstance(mark, Role) and mark.tone != "ink")
        return self.colour(next((role.tone for role in roles if role.label == label), 0))


class Look(NamedTuple):
    """How a node is drawn. Several `fills` make a pie, and none a blank node."""

    fills: tuple[str, ...] = ()
    shape: str = "circle"
    ring: str = ""
    outline: str = ""
    large: bool = False
    query: bool = False
    roles: tuple[str, ...] = ()


class Arrow(NamedTuple):
    """From one place in the view to another. `bend` parts arrows that share an edge."""

    start: int
    end: int
    colour: str
    bend: float
    text: str


class Picture:
    """A panel's marks on a view. Nodes are places in the view."""

    def __init__(self, view: View, panel: Panel) -> None:
        self.view, self.panel = view, panel
        self.looks = [Look()] * len(view.nodes)
        self.edge_colours: list[str] = []
        self.edge_kinds = np.full(len(view.edges), PLAIN_EDGE)
        self.arrows: list[Arrow] = []
        self.numbers: dict[int, str] = {}
        self.scores: list[tuple[str, dict[int, str]]] = []
        self.legend: list[dict[str, Any]] = []
        self._group_keys: list[tuple[dict[str, Any], Nodes]] = []
        self._painted_over = np.zeros(len(view.nodes), dtype=bool)

        painters: dict[type, Callable[[Any], None]] = {
            Groups: self._add_groups,
            Scores: self._add_scores,
            Role: self._add_role,
            Paths: self._add_paths,
        }
        for kind, painter in painters.items():
            for mark in panel.marks:
                if isinstance(mark, kind):
                    painter(mark)
        self._add_query()
        self._mend_covered_keys()
        self._merge_arrow_keys()
        self._part_arrows()
        if panel.truth:
            self._add_truth()

    def to_data(self) -> dict[str, Any]:
        """What the browser needs, as JSON-ready data. Each distinct look is sent once."""
        panel, view = self.panel, self.view
        numbered = {look: number for number, look in enumerate(dict.fromkeys(self.looks))}
        return {
            "title": panel.title,
            "subtitle": panel.subtitle,
            "status": panel.status,
            "pending": panel.pending,
            "explains": panel.why is not None,
            "query": ", ".join(map(str, view.graph.nodes.take(panel.query))),
            "looks": [look._asdict() for look in numbered],
            "lookOf": [numbered[look] for look in self.looks],
            "edgeColours": self.edge_colours,
            "edgeKinds": self.edge_kinds.tolist(),
            "arrows": self.arrows,
            "numbers": self.numbers,
            "scores": self.scores,
            "legend": self.legend,
        }

    def _restyle(self, places: Nodes, role: str, **changes: Any) -> None:
        self._painted_over[places] |= "fills" in changes
        changed: dict[Look, Look] = {}
        for place in places.tolist():
            look = self.looks[place]
            if look not in changed:
                changed[look] = look._replace(
                    roles=tuple(filter(None, (*look.roles, role))), **changes
                )
            self.looks[place] = changed[look]

    def _add_key(self, label: str, **swatch: Any) -> dict[str, Any]:
        key = {"label": label, **swatch}
        if label and key not in self.legend:
            self.legend.append(key)
        return key

    def _add_groups(self, groups: Groups) -> None:
        u, v = self.view.edges.T
        shown = [
            (groups.labels[number], self.panel.colour(number), places)
            for number, nodes in enumerate(groups.sets)
            if len(places := self.view.places(nodes))
        ]
        grouped = np.zeros(len(self.looks), dtype=bool)
        # Small groups come last, so that their edges show inside larger ones.
        for _, colour, places in sorted(shown, key=lambda group: -len(group[2])):
            inside = np.zeros(len(self.looks), dtype=bool)
            inside[places] = grouped[places] = True
            if colour not in self.edge_colours:
                self.edge_colours.append(colour)
            self.edge_kinds[inside[u] & inside[v]] = self.edge_colours.index(colour)
        for label, colour, places in shown:
            for place in places.tolist():
                fills, *rest, roles = self.looks[place]
                self.looks[place] = Look._make(
                    ((*fills, colour)[:_MOST_SLICES], *rest, (*roles, label))
                )
        listed = (
            shown if len(shown) <= _MOST_GROUPS_IN_LEGEND + 1 else shown[:_MOST_GROUPS_IN_LEGEND]
        )
        for label, colour, places in listed:
            key = self._add_key(label, look=Look((colour,))._asdict())
            self._group_keys.append((key, places))
        if len(shown) > len(listed):
            self._add_key(f"and {len(shown) - len(listed):,} more")
        if pie := next((look.fills for look in self.looks if len(look.fills) > 1), None):
            self._add_key("In several", look=Look(pie[:3])._asdict())
        if groups.dotted_rim and (leaving := grouped[u] != grouped[v]).any():
            self.edge_kinds[leaving] = DOTTED_EDGE
            self._add_key("Edge that leaves", dotted=True)

    def _add_scores(self, scores: Scores) -> None:
        located = self.view.locate(scores.nodes)
        places, values = located[located >= 0], np.asarray(scores.values)[located >= 0]
        texts = dict(zip(places.tolist(), map(short_number, values.tolist()), strict=True))
        self.scores.append((scores.label, texts))
        if scores.show == "number" or (scores.show == "on request" and self.panel.numbers):
            self.numbers |= texts
            self._add_key(f"Number in a node: {scores.label}")
        finite = np.isfinite(values)
        if scores.show == "colour" and finite.any():
            self._add_scale(scores.label, places[finite], values[finite])

    def _add_scale(self, label: str, places: Nodes, values: Any) -> None:
        self._painted_over[places] = True
        low, high = float(values.min()), float(values.max())
        # Diffusion scores span orders of magnitude: on a linear scale only the seeds would show.
        if low > 0 and high > 20 * np.median(values):
            shares, label = np.log(values / low) / np.log(high / low), f"{label} (log scale)"
        else:
            low = min(low, 0.0)
            shares = (values - low) / ((high - low) or 1.0)
        for place, colour in zip(places.tolist(), palette.scale_colours(shares), strict=True):
            self.looks[place] = self.looks[place]._replace(fills=(colour,))
        self._add_key(label, scale=palette.SCALE, low=short_number(low), high=short_number(high))

    def _add_role(self, role: Role) -> None:
        places, colour = self.view.places(role.nodes), self.panel.colour(role.tone)
        styles: dict[str, dict[str, Any]] = {
            "fill": {"fills": (colour,)},
            "ring": {"ring": colour},
            "outline": {"outline": colour},
            "large": {"large": True},
        }
        if len(places):
            self._restyle(places, role.label, **styles[role.style])
            self._add_key(role.label, look=Look(**styles[role.style])._asdict())

    def _add_paths(self, paths: Paths) -> None:
        steps: dict[tuple[int, int], float | None] = {}
        for number, walk in enumerate(paths.walks):
            for at, step in enumerate(pairwise(walk)):
                steps[step] = None if paths.values is None else paths.values[number][at]
        ends = self.view.locate(as_nodes(node for step in steps for node in step)).reshape(-1, 2)
        colour = self.panel.colour(paths.tone)
        arrows = [
            Arrow(start, end, colour, 0, "" if value is None else short_number(value, 2))
            for (start, end), value in zip(ends.tolist(), steps.values(), strict=True)
            if min(start, end) >= 0 and start != end
        ]
        self.arrows += arrows[: _MOST_ARROWS - len(self.arrows)]
        if arrows:
            self._add_key(paths.label, arrow=colour)

    def _merge_arrow_keys(self) -> None:
        """Many kinds of arrow get one key, under the words that their labels begin with."""
        keys = [key for key in self.legend if "arrow" in key]
        if len(keys) > _MOST_ARROW_KEYS:
            columns = zip(*(key["label"].split() for key in keys), strict=False)
            common = [words[0] for words in takewhile(lambda words: len({*words}) == 1, columns)]
            self.legend = [key for key in self.legend if "arrow" not in key]
            self._add_key(f"{' '.join(common) or 'Paths'} … (a colour each)", arrow="muted")

    def _part_arrows(self) -> None:
        sharing = Counter(frozenset(arrow[:2]) for arrow in self.arrows)
        seen: Counter[frozenset[int]] = Counter()
        numbered = len(self.arrows) <= _MOST_NUMBERED_ARROWS
        for number, arrow in enumerate(self.arrows):
            edge = frozenset(arrow[:2])
            bend = (seen[edge] - (sharing[edge] - 1) / 2) * (1 if arrow.start < arrow.end else -1)
            seen[edge] += 1
            self.arrows[number] = arrow._replace(bend=bend, text=arrow.text if numbered else "")

    def _add_query(self) -> None:
        places = self.view.places(self.panel.query)
        if len(places):
            self._restyle(places, "Query", fills=(palette.QUERY,), query=True)
            self.legend.insert(0, {"label": "Query", "look": Look((palette.QUERY,))._asdict()})

    def _mend_covered_keys(self) -> None:
        """A group whose nodes are all painted over shows in its edges alone, as does its key."""
        for key, places in self._group_keys:
            if self._painted_over[places].all():
                key["line"] = key.pop("look")["fills"][0]
        if not any(len(look.fills) > 1 for look in self.looks):
            self.legend = [key for key in self.legend if key["label"] != "In several"]

    def _add_truth(self) -> None:
        for shape, label, places in truth_shapes(self.view, self.panel.query):
            self._restyle(places, label, shape=shape)
            self._add_key(label, look=Look(shape=shape)._asdict())


def short_number(value: float, digits: int = 3) -> str:
    """A number in few characters: whole if it is whole or large, else to `digits` digits."""
    if np.isfinite(value) and (value == int(value) or abs(value) >= 10**digits):
        return f"{value:.0f}"
    return f"{value:.{digits}g}"
