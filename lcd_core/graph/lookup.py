"""From what a person typed to nodes: exact names, labels, searches and suggestions."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lcd_core.arrays import as_nodes
from lcd_core.errors import NodeError, did_you_mean
from lcd_core.graph.names import Name

if TYPE_CHECKING:
    from lcd_core.graph.graph import Graph

_MOST_COMPARED = 2_000
"""Up to this many nodes, a mistyped name is compared with every name and label."""


class Hit(NamedTuple):
    """A node that a search found, and its `field`: "name", "label" or an attribute's title."""

    node: int
    field: str
    value: str


def find(graph: Graph, name: Name) -> int | None:
    """The position of the node with this name, or of the only one with this label."""
    position = graph.nodes.find(name)
    if position is None and isinstance(name, str):
        position = graph.nodes.find(name.strip())
    if position is None and len(labelled := _labelled(graph, str(name).strip())) == 1:
        return labelled[0]
    return position


def position_of(graph: Graph, name: Name) -> int:
    if not isinstance(name, Hashable):
        raise NodeError(f"A {type(name).__name__} can't name a node. Give one name or label.")
    position = find(graph, name)
    if position is not None:
        return position
    text = str(name).strip()
    if labelled := _labelled(graph, text):
        raise NodeError(
            f"{len(labelled)} nodes have the label {text!r}. "
            f"Use one of their names: {_listed(graph.nodes.take(as_nodes(labelled)))}."
        )
    raise NodeError(f"There is no node {text!r} in {graph.title}.{_advice(graph, text)}")


def search(graph: Graph, text: str, most: int) -> list[int]:
    return [hit.node for hit in hits(graph, text, most)]


def hits(graph: Graph, text: str, most: int) -> list[Hit]:
    """Names and labels that equal the text, then start with it, then hold it; then attributes."""
    text = text.strip()
    if not text:
        return []
    exact = graph.nodes.find(text)
    found = {} if exact is None else {exact: Hit(exact, "name", str(graph.nodes[exact]))}
    for field, column, matches in _matches(graph, encodable(text)):
        for node in where(matches)[:most].tolist():
            found.setdefault(node, Hit(node, field, column[node].as_py()))
        if len(found) >= most:
            break
    return list(found.values())[:most]


def naming_columns(graph: Graph) -> list[tuple[str, Any]]:
    labels = [] if graph.labels is None else [("label", graph.labels)]
    return [("name", graph.nodes.as_text()), *labels]


def text_attributes(graph: Graph) -> list[tuple[str, Any]]:
    columns = graph.attributes.items()
    return [(title, column) for title, column in columns if str(column.type).endswith("string")]


def _labelled(graph: Graph, text: str) -> list[int]:
    import pyarrow.compute as pc

    if graph.labels is None:
        return []
    return list(where(pc.equal(graph.labels, encodable(text))).tolist())


def _matches(graph: Graph, text: str) -> Iterator[tuple[str, Any, Any]]:
    """A field, its column and the mask of its matches, from the best kind of match to the worst."""
    import pyarrow.compute as pc

    # Case-blind matching is several times slower, and pointless for digits.
    has_case = text.lower() != text.upper()
    for columns in (naming_columns(graph), text_attributes(graph)):
        for field, column in columns:
            yield field, column, pc.equal(column, text)
        starts = [pc.starts_with(column, text, ignore_case=has_case) for _, column in columns]
        for (field, column), mask in zip(columns, starts, strict=True):
            yield field, column, pc.and_(mask, pc.equal(pc.utf8_length(column), len(text)))
        for (field, column), mask in zip(columns, starts, strict=True):
            yield field, column, mask
        for field, column in columns:
            yield field, column, pc.match_substring(column, text, ignore_case=has_case)


def encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def where(mask: Any) -> Any:
    return np.flatnonzero(mask.fill_null(False).to_numpy(zero_copy_only=False))


def _advice(graph: Graph, text: str) -> str:
    if graph.n_nodes == 0:
        return " The graph has no nodes."
    if graph.n_nodes <= _MOST_COMPARED:
        near = list(range(graph.n_nodes))
    else:
        place = graph.nodes.place_of(text)
        near = [*range(max(0, place - 50), min(graph.n_nodes, place + 50))]
        for part in (text, text[: len(text) // 2 + 1], text[len(text) // 2 :]):
            near += search(graph, part, 200)
    known = [str(name) for name in graph.nodes.take(as_nodes(near))]
    if graph.labels is not None:
        known += filter(None, graph.labels.take(near).to_pylist())
    holding = [word for word in known if text and text.casefold() in word.casefold()]
    return (
        did_you_mean(text, known)
        or (f" Did you mean {_listed(holding[:3])}?" if holding else "")
        or f" Its names run from {str(graph.nodes[0])!r} to {str(graph.nodes[-1])!r}."
    )


def _listed(names: list[Any]) -> str:
    return ", ".join(repr(str(name)) for name in names[:5]) + (", ..." if len(names) > 5 else "")
