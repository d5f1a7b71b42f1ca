"""The words around a picture: headings, labels, attributes and column titles."""

from __future__ import annotations

from itertools import islice
from math import isfinite

from lcd_core.answer import Answer
from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.io import arrow
from lcd_core.stages import counted, listed, sizes_of

_MOST_ATTRIBUTES, _LONGEST_ATTRIBUTE = 5, 40


def query_phrase(graph: Graph, query: Nodes) -> str:
    """Such as "Node 9 of karate", or "Valjean and Javert in lesmis"."""
    labels = [graph.at.label(node) for node in query.tolist()]
    if all(label.isdigit() for label in labels):
        return f"{'Node' if len(labels) == 1 else 'Nodes'} {listed(labels, 4)} of {graph.title}"
    return f"{listed(labels, 3)} in {graph.title}"


def outcome_phrase(result: Answer) -> str:
    """Such as "2 communities of 16 and 19 nodes"."""
    sizes = [len(nodes) for nodes in result.members]
    if len(sizes) <= 1:
        return f"1 community of {counted(sizes[0], 'node')}" if sizes else "No community"
    return f"{len(sizes):,} communities of {sizes_of(result.members, 4)} nodes"


def labels_of(graph: Graph, nodes: Nodes) -> list[str]:
    """Each node's label, or its name if it has none."""
    names = graph.nodes.take(nodes)
    labels = names if graph.labels is None else arrow.take(graph.labels, nodes).to_pylist()
    return [str(label or name) for label, name in zip(labels, names, strict=True)]


def attribute_lines(graph: Graph, nodes: Nodes) -> list[list[str]]:
    """For each node, the first few attributes, such as "club: Mr. Hi". Empty ones are left out."""
    lines: list[list[str]] = [[] for _ in nodes]
    for title, column in islice(graph.attributes.items(), _MOST_ATTRIBUTES):
        for own, value in zip(lines, arrow.take(column, nodes).to_pylist(), strict=True):
            if value not in (None, ""):
                own.append(f"{title}: {shortened(str(value), _LONGEST_ATTRIBUTE)}")
    return lines


def distinct_titles(titles: list[str]) -> list[str]:
    seen: dict[str, None] = {}
    for title in titles:
        while title in seen:
            title += " "
        seen[title] = None
    return list(seen)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def short_number(value: float, digits: int = 3) -> str:
    """A number in few characters: whole if it is whole or large, else to `digits` digits."""
    if isfinite(value) and (value == int(value) or abs(value) >= 10**digits):
        return f"{value:.0f}"
    return f"{value:.{digits}g}"
