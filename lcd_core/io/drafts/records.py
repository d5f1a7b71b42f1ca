"""Nodes and edges that come one by one, each with facts of its own: XML, GML, JSON, networkx."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lcd_core.errors import OptionError, did_you_mean
from lcd_core.graph.names import Name
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.reading import Reading, choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.values import as_float, as_text, attribute_columns
from lcd_core.stages import counted

Facts = Mapping[Any, Any]
_MOST_EDGE_KEYS = 100


class Records:
    """Among edges with weights, one that has none weighs 1."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.is_directed = self.is_matrix = False
        self.positions: dict[Name, int] = {}
        self.facts: dict[int, Facts] = {}
        self._ends = array("i")
        self._weights = array("d")
        self._edge_keys: dict[Any, None] = {}
        self._weight_key: Any = reading.asked.weight
        self._n_repeats = self._n_unweighted = 0
        self._arrows = array("b")

    def add_node(self, name: Name, facts: Facts) -> None:
        position = self.positions.setdefault(name, len(self.positions))
        self._n_repeats += self.facts.setdefault(position, facts) is not facts

    def mention(self, name: Name) -> None:
        """Keep this node even if it has no edge, in a format that lists no nodes."""
        self.positions.setdefault(name, len(self.positions))

    def add_edge(
        self, source: Name, target: Name, facts: Facts, is_directed: bool | None = None
    ) -> None:
        """An edge that says nothing of its direction is as the graph is."""
        self._arrows.append(-1 if is_directed is None else is_directed)
        positions = self.positions
        self._ends.append(positions.setdefault(source, len(positions)))
        self._ends.append(positions.setdefault(target, len(positions)))
        if len(self._edge_keys) < _MOST_EDGE_KEYS and not facts.keys() <= self._edge_keys.keys():
            self._learn(list(facts))
        weight = facts.get(self._weight_key)
        self._n_unweighted += weight is None
        self._weights.append(as_float(weight, default=1.0))

    def as_objects(self) -> Draft:
        """A draft whose names are the caller's own objects."""
        return self._draft(np.arange(len(self.positions)), self._all_facts(), list(self.positions))

    def as_texts(self, by_label: bool = False) -> Draft:
        """With `by_label`, labels are the names if every node has its own."""
        names, facts = list(map(str, self.positions)), self._all_facts()
        if by_label:
            labels = [as_text(known.get("label")) for known in facts]
            if are_names(labels, self.reading):
                facts = [{**known, "id": name} for known, name in zip(facts, names, strict=True)]
                names = labels
        return self._draft(arrow.from_texts(names), facts, None)

    def _learn(self, keys: list[Any]) -> None:
        self._edge_keys.update(dict.fromkeys(keys[:_MOST_EDGE_KEYS]))
        if self._weight_key is None:
            at = headers.weight_column(list(map(str, keys[:_MOST_EDGE_KEYS])))
            self._weight_key = None if at is None else keys[at]

    def _all_facts(self) -> list[Facts]:
        return [self.facts.get(position, {}) for position in range(len(self.positions))]

    def _draft(self, names: Any, facts: list[Facts], objects: list[Name] | None) -> Draft:
        arrows = np.array(self._arrows, np.int8)
        is_arc = np.where(arrows < 0, self.is_directed, arrows > 0)
        draft = Draft(objects=objects, is_directed=bool(is_arc.any()), is_matrix=self.is_matrix)
        draft.add_nodes(names, attribute_columns(facts, self.reading))
        ends = np.array(self._ends, dtype=np.int32).reshape(-1, 2).T
        sources, targets = ends if objects is not None else (arrow.take(names, end) for end in ends)
        weights = np.array(self._weights) if self._has_weights() else None
        draft.add_edges(sources, targets, weights, two_way=draft.is_directed and ~is_arc)
        notes = self.reading.notes
        if weights is not None and self._n_unweighted:
            notes.append(f"Gave the weight 1 to {counted(self._n_unweighted, 'edge')} with none.")
        if self.facts and (unlisted := len(self.positions) - len(self.facts)):
            if self.reading.size and self.facts.keys().isdisjoint(self._ends):
                self.reading.doubt(
                    f"No edge names any of the {len(self.facts):,} listed nodes, so their "
                    f"{unlisted:,} ends were added as further nodes. Check that the ids agree.",
                    choice("it was read rightly", format=self.reading.format),
                )
            else:
                notes.append(f"Added {counted(unlisted, 'node')} that only edges name.")
        if self._n_repeats:
            notes.append(f"Merged {counted(self._n_repeats, 'node')} listed more than once.")
        return draft

    def _has_weights(self) -> bool:
        titles = self.reading.titles = list(map(str, self._edge_keys))
        if self._weight_key is None or self._weight_key is False:
            return False
        if self._weight_key not in self._edge_keys:
            advice = f" They have {quoted(titles)}." if titles else ""
            raise OptionError(
                f"The edges have no attribute {self._weight_key!r}."
                + (did_you_mean(str(self._weight_key), titles) or advice)
            )
        self.reading.weight = list(self._edge_keys).index(self._weight_key)
        return True


def are_names(labels: Sequence[str], reading: Reading) -> bool:
    """Whether labels can stand for the nodes' numbers, as GML and Pajek mean them to."""
    if all(labels) and len(set(labels)) == len(labels):
        return True
    if any(labels):
        reading.notes.append("Some labels are missing or shared, so nodes are named by their ids.")
    return False
