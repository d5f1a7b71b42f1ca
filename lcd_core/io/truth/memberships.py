"""From nodes and their labels to communities, and telling the two apart."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.graph.names import natural_key
from lcd_core.io.reading import FORMATS
from lcd_core.io.tables.dialects import filled
from lcd_core.io.tables.values import as_text

Communities = list[list[Any]]

_SAMPLED = 300


class Group(list[Any]):
    """A community's members, and what it is called."""

    def __init__(self, members: Iterable[Any], name: str) -> None:
        super().__init__(members)
        self.name = name


def name_of_group(members: list[Any]) -> str:
    return members.name if isinstance(members, Group) else ""


def names_of_groups(communities: Communities) -> list[str] | None:
    names = list(map(name_of_group, communities))
    return names if any(names) else None


def grouped(pairs: Iterable[tuple[Any, Any]]) -> Communities:
    """From each node and its label, or its several labels, to communities in the labels' order."""
    by_value: dict[str, list[Any]] = {}
    for node, value in pairs:
        by_value.setdefault(as_text(value), []).append(node)
    groups: dict[str, list[Any]] = {}
    for value, nodes in by_value.items():
        for label in _several(value):
            groups.setdefault(label, []).extend(nodes)
    return [Group(groups[label], label) for label in sorted(groups, key=natural_key)]


def from_mapping(mapping: Mapping[Any, Any], graph: Graph | None) -> Communities:
    """From each node to its communities, or from each community to its members."""
    if not all(isinstance(value, list | tuple | set | frozenset) for value in mapping.values()):
        return grouped(mapping.items())
    inner = [item for value in mapping.values() for item in value]
    if not all(isinstance(item, Hashable) for item in inner):
        raise ReadError("A community must be a flat list of nodes.")
    if are_the_nodes(list(mapping), inner, graph):
        return grouped(mapping.items())
    return [Group(members, as_text(name)) for name, members in mapping.items()]


def by_position(labels: list[Any], graph: Graph | None) -> Communities:
    if graph is None:
        return grouped((str(number), label) for number, label in enumerate(labels, 1))
    if len(labels) != graph.n_nodes:
        raise ReadError(
            f"It has one column, of {len(labels):,} labels for {graph.n_nodes:,} nodes. "
            "Put each node's name before its label."
        )
    names = list(map(str, graph.nodes))
    if (numbers := graph.attributes.get("id")) is not None:  # GML's and Pajek's own order.
        names = [names[at] for at in pc.sort_indices(numbers).to_pylist()]
    return grouped(zip(names, labels, strict=True))


def members_in(cells: list[str], graph: Graph | None) -> list[str]:
    """A community's cells, or the members that are listed in its only cell."""
    if len(cells) != 1 or (graph is not None and graph.nodes.find(cells[0]) is not None):
        return cells
    members = _several(cells[0])
    return members if len(members) > 1 else filled([name.strip() for name in cells[0].split(",")])


def are_the_nodes(these: list[Any], those: list[Any], graph: Graph | None) -> bool:
    """Whether `these` are nodes and `those` their communities, of which there are fewer."""
    if graph is not None:
        known, other_known = share_known(these, graph), share_known(those, graph)
        if min(known, other_known) == 0 and max(known, other_known) > 0.5:
            return known > other_known
    return len(set(those)) < len(set(these))


def share_known(names: list[Any], graph: Graph) -> float:
    sample = list(dict.fromkeys(names[:: 1 + len(names) // _SAMPLED]))
    labels = graph.at.fact(_other_names)
    known = sum(
        name in labels
        or any(graph.nodes.find(text) is not None for text in (name, _composed(name)))
        for name in sample
    )
    return known / max(len(sample), 1)


def is_a_graph(format_name: str) -> ReadError:
    return ReadError(
        f"It is a graph ({FORMATS[format_name]}), not a list of communities. Open it as the graph, "
        "and name one of its node attributes as the truth."
    )


def _composed(name: Any) -> str:
    """A Mac writes an accent apart from its letter."""
    return unicodedata.normalize("NFC", str(name))


def _several(value: str) -> list[str]:
    """One cell's labels: "a; b", "a|b", "1 2", "1,2" or "['a', 'b']"."""
    if listed := re.fullmatch(r"[\[{(](.*)[\]})]", value):
        return filled([label.strip(" '\"") for label in listed[1].split(",")])
    marks = "[ ,;|]" if re.fullmatch("[0-9 ,;|]+", value) else "[;|]"
    return filled([label.strip() for label in re.split(marks, value)])


def _other_names(graph: Graph) -> frozenset[str]:
    """The labels, and the values of attributes that could be names."""
    texts = [
        column
        for column in list(graph.attributes.values())[:20]
        if column.type == pa.large_string() and len(column.unique()) > 0.9 * len(column)
    ]
    columns = texts if graph.labels is None else [graph.labels, *texts]
    return frozenset(name for column in columns for name in column.to_pylist())
