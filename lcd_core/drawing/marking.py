"""A panel's marks become a look for each node, a kind for each edge, arrows and legend keys."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.drawing import palette
from lcd_core.drawing.attributes import shading_by, shading_of_numbers, sizes_by
from lcd_core.drawing.captions import short_number
from lcd_core.drawing.inks import Ink, Key
from lcd_core.drawing.looks import Look, key_of
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.strokes import DOTTED_EDGE, PLAIN_EDGE, Arrow, arrow_key, line_key
from lcd_core.drawing.truth import truth_shapes
from lcd_core.drawing.view import View
from lcd_core.stages import Groups, Paths, Role, Scores

_MOST_SLICES = 8
_MOST_GROUPS_IN_LEGEND = 6
_MOST_ARROW_KEYS = 2
_MOST_ARROWS = 2_500


class Group(NamedTuple):
    label: str
    colour: str
    places: Nodes


class Marking:
    """Nodes are places in the view. `keys` are those of all marks but the groups and the query."""

    def __init__(self, view: View, panel: Panel) -> None:
        self.view, self.panel = view, panel
        inner, outer = Look(), Look(outer=True)
        self.looks = [inner if flag else outer for flag in view.in_focus.tolist()]
        self.groups: list[Group] = []
        self.edge_colours: list[str] = []
        self.edge_kinds = np.full(len(view.edges), PLAIN_EDGE)
        self.arrows: list[Arrow] = []
        self.numbers: dict[int, str] = {}
        self.scores: list[tuple[str, dict[int, str]]] = []
        self.keys: list[Key] = []
        self._arrow_keys: list[Key] = []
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
        self._add_arrow_keys()
        self.query = view.places(panel.query)
        self._restyle(self.query, "Query", fills=(palette.QUERY,), query=True)
        self._add_attributes()
        self._add_badges()
        if panel.truth:
            for shape, label, places in truth_shapes(view, panel.query, panel.known_group):
                self._restyle(places, label, shape=shape)
                self._add_key(key_of(label, Look(shape=shape)))

    def legend(self, outline_keys: dict[str, Key]) -> list[Key]:
        """The query, the groups, and the rest. `outline_keys` are by the label of their group."""
        keys = []
        if len(self.query):
            look = Look(ring=palette.QUERY) if self.panel.colour_by else Look((palette.QUERY,))
            keys.append(key_of("Query", look))
        is_short = len(self.groups) <= _MOST_GROUPS_IN_LEGEND + 1 or bool(self.panel.names)
        listed = self.groups if is_short else self.groups[:_MOST_GROUPS_IN_LEGEND]
        for label, colour, places in listed:
            if not self._painted_over[places].all():
                keys.append(key_of(label, Look((colour,))))
            else:
                keys.append(outline_keys.get(label) or line_key(label, colour))
        if len(self.groups) > len(listed):
            keys.append(Key(f"and {len(self.groups) - len(listed):,} more", width=0))
        if pie := next((look.fills for look in self.looks if len(look.fills) > 1), None):
            keys.append(key_of("In several", Look(pie[:3])))
        keys = [key for key in keys + self.keys if key.label]
        return _without_repeats(keys) if self.panel.has_picker else keys

    def _restyle(self, places: Nodes, role: str, **changes: Any) -> None:
        self._painted_over[places] |= "fills" in changes
        changed: dict[Look, Look] = {}
        for place in places.tolist():
            look = self.looks[place]
            if look not in changed:
                roles = (*look.roles, role) if role else look.roles
                changed[look] = look._replace(roles=roles, **changes)
            self.looks[place] = changed[look]

    def _add_key(self, key: Key) -> None:
        if key not in self.keys:
            self.keys.append(key)

    def _add_groups(self, groups: Groups) -> None:
        u, v = self.view.edges.T
        labels = [*self.panel.names, *groups.labels[len(self.panel.names) :]]
        shown = [
            Group(labels[number], self.panel.colour(number), places)
            for number, nodes in enumerate(groups.sets)
            if len(places := self.view.places(nodes))
        ]
        self.groups += shown
        grouped = np.zeros(len(self.looks), dtype=bool)
        # Small groups come last, so that their edges show inside larger ones.
        for group in sorted(shown, key=lambda group: -len(group.places)):
            inside = np.zeros(len(self.looks), dtype=bool)
            inside[group.places] = grouped[group.places] = True
            colour = "edge" if self.panel.colour_by else group.colour
            if colour not in self.edge_colours:
                self.edge_colours.append(colour)
            self.edge_kinds[inside[u] & inside[v]] = self.edge_colours.index(colour)
        for label, colour, places in shown:
            changed: dict[Look, Look] = {}
            for place in places.tolist():
                look = self.looks[place]
                if look not in changed:
                    fills = (*look.fills, colour)[:_MOST_SLICES]
                    changed[look] = look._replace(fills=fills, roles=(*look.roles, label))
                self.looks[place] = changed[look]
        if groups.dotted_rim and (leaving := grouped[u] != grouped[v]).any():
            self.edge_kinds[leaving] = DOTTED_EDGE
            self._add_key(line_key("Edge that leaves", "muted", dotted=True))

    def _add_scores(self, scores: Scores) -> None:
        located = self.view.locate(scores.nodes)
        places, values = located[located >= 0], np.asarray(scores.values)[located >= 0]
        texts = dict(zip(places.tolist(), map(short_number, values.tolist()), strict=True))
        self.scores.append((scores.label, texts))
        if scores.show == "number" or (scores.show == "on request" and self.panel.numbers):
            self.numbers |= texts
            self._add_key(Key(f"Number in a node: {scores.label}", width=0))
        if scores.show == "colour" and not self.panel.colour_by:
            shading = shading_of_numbers(scores.label, values, from_zero=True)
            for place, colour in zip(places.tolist(), shading.colours, strict=True):
                if colour:
                    self.looks[place] = self.looks[place]._replace(fills=(colour,))
                    self._painted_over[place] = True
            self.keys += shading.keys

    def _add_role(self, role: Role) -> None:
        places, colour = self.view.places(role.nodes), self.panel.colour(role.tone)
        styles: dict[str, dict[str, Any]] = {
            "fill": {"fills": (colour,)},
            "ring": {"ring": colour},
            "outline": {"outline": colour},
            "large": {"large": True},
        }
        self._restyle(places, role.label, **styles[role.style])
        if len(places) and not (role.style == "fill" and self.panel.colour_by):
            self._add_key(key_of(role.label, Look(**styles[role.style])))

    def _add_paths(self, paths: Paths) -> None:
        steps: dict[tuple[int, int], float | None] = {}
        for number, walk in enumerate(paths.walks):
            for at, step in enumerate(pairwise(walk)):
                steps[step] = None if paths.values is None else paths.values[number][at]
        ends = self.view.locate(as_nodes(node for step in steps for node in step)).reshape(-1, 2)
        colour = self.panel.colour(paths.tone)
        ink = Ink("", colour, shade=0.2)
        arrows = [
            Arrow(start, end, ink, text="" if value is None else short_number(value, 2))
            for (start, end), value in zip(ends.tolist(), steps.values(), strict=True)
            if min(start, end) >= 0 and start != end
        ]
        self.arrows += arrows[: _MOST_ARROWS - len(self.arrows)]
        if arrows:
            self._arrow_keys.append(arrow_key(paths.label, colour))

    def _add_arrow_keys(self) -> None:
        """Many kinds of arrow get one key, under the words that their labels begin with."""
        keys = list(dict.fromkeys(self._arrow_keys))
        if len(keys) > _MOST_ARROW_KEYS:
            columns = zip(*(key.label.split() for key in keys), strict=False)
            common = [words[0] for words in takewhile(lambda words: len({*words}) == 1, columns)]
            noun = common[-1] if len(common) > 1 else "kind"
            keys = [arrow_key(f"{common[0] if common else 'Paths'}, coloured by {noun}", "muted")]
        self.keys += keys

    def _add_attributes(self) -> None:
        view, panel = self.view, self.panel
        if panel.colour_by:
            is_subject = np.array([look.prominence > 0 for look in self.looks], dtype=bool)
            shading = shading_by(view, panel.colour_by, is_subject)
            self.looks = [
                look._replace(
                    fills=(colour,) if colour else ("blank",) if look.fills else (),
                    ring=palette.QUERY if look.query else look.ring,
                    faint=not look.prominence,
                )
                for look, colour in zip(self.looks, shading.colours, strict=True)
            ]
            self._painted_over[:] = True
            self.keys += shading.keys
        if panel.size_by:
            sizes, key = sizes_by(view, panel.size_by)
            sized = zip(self.looks, sizes, strict=True)
            self.looks = [look._replace(size=size) for look, size in sized]
            self.keys.append(key)

    def _add_badges(self) -> None:
        for badge, label, nodes in (
            ("keep", "Ruled in", self.panel.keep),
            ("drop", "Ruled out", self.panel.drop),
            ("doubtful", "Worth asking about", self.panel.doubtful),
        ):
            if len(places := self.view.places(as_nodes(nodes))):
                self._restyle(places, label, badge=badge)
                self._add_key(key_of(label, Look(badge=badge)))


def _without_repeats(keys: list[Key]) -> list[Key]:
    """For a small panel: "Community 1", "Community 2" becomes "Community 1", "2"."""
    short = keys[:1]
    for before, key in pairwise(keys):
        first, _, rest = key.label.partition(" ")
        is_repeat = before.label.startswith(f"{first} ") and (rest.isdigit() or first.endswith(":"))
        short.append(key._replace(label=rest) if is_repeat else key)
    return short
