"""Some nodes and the edges among them, as GraphML or as GEXF 1.2.

networkx's writers are not used: they spell truth values as Python does, put GraphML's own data
after the edges, where Cytoscape takes it for the last edge's, and give GEXF's graph a name that
its schema lacks.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lcd_core.arrays import Nodes
from lcd_core.export.columns import (
    Columns,
    attribute_columns,
    distinct,
    edge_columns,
    identity_columns,
    joined,
)
from lcd_core.graph import Graph
from lcd_core.version import __version__

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Readers of GEXF give these names a meaning of their own.
_RESERVED = {"id", "pid", "start", "end", "viz", "spells", "slices", "parents"}
_TYPES = {bool: "boolean", int: "long", float: "double"}


@dataclass(frozen=True)
class Subgraph:
    """`nodes` are sorted. `memberships` has a value for each, and `facts` are about the whole."""

    graph: Graph
    nodes: Nodes
    memberships: Columns
    facts: dict[str, Any]

    def to_graphml(self) -> bytes:
        root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")

        def declare(owner: str, title: str, values: Sequence[Any]) -> str:
            key = {"id": f"d{len(root)}", "for": owner}
            SubElement(root, "key", key | {"attr.name": _text(title), "attr.type": _type(values)})
            return key["id"]

        def add_data(element: Element, key: str, value: Any) -> None:
            SubElement(element, "data", key=key).text = _text(value, infinity="Infinity")

        facts = {declare("graph", title, [value]): value for title, value in self.facts.items()}
        keys = [declare("node", title, values) for title, values in self._columns.items()]
        weight_key = declare("edge", "weight", [1.0]) if self.graph.weighted else ""
        graph = SubElement(root, "graph", edgedefault=self._direction)
        for key, value in facts.items():
            add_data(graph, key, value)
        for node_id, *values in zip(self._ids, *self._columns.values(), strict=True):
            node = SubElement(graph, "node", id=node_id)
            for key, value in _known(keys, values):
                add_data(node, key, value)
        for source, target, weight in self._edges():
            edge = SubElement(graph, "edge", source=source, target=target)
            if weight is not None:
                add_data(edge, weight_key, weight)
        return _document(root)

    def to_gexf(self) -> bytes:
        """GEXF has no data about the whole graph, so the facts are its description, as JSON."""
        root = Element("gexf", xmlns="http://www.gexf.net/1.2draft", version="1.2")
        meta = SubElement(root, "meta")
        SubElement(meta, "creator").text = f"lcd {__version__}"
        SubElement(meta, "description").text = json.dumps(self.facts)
        graph = SubElement(root, "graph", defaultedgetype=self._direction, mode="static")
        columns = dict(self._columns)
        labels, keys = columns.pop("label"), list(map(str, range(len(columns))))
        declared = SubElement(graph, "attributes", {"class": "node"})
        for key, (title, values) in zip(keys, columns.items(), strict=True):
            SubElement(declared, "attribute", id=key, title=_text(title), type=_type(values))
        nodes, edges = SubElement(graph, "nodes"), SubElement(graph, "edges")
        for node_id, label, *values in zip(self._ids, labels, *columns.values(), strict=True):
            node = SubElement(nodes, "node", id=node_id, label=_text(label))
            cells = SubElement(node, "attvalues")
            for key, value in _known(keys, values):
                SubElement(cells, "attvalue", {"for": key, "value": _text(value)})
        for source, target, weight in self._edges():
            edge = SubElement(edges, "edge", id=str(len(edges)), source=source, target=target)
            if weight is not None:
                edge.set("weight", _text(weight))
        return _document(root)

    @property
    def _direction(self) -> str:
        return "directed" if self.graph.directed else "undirected"

    @cached_property
    def _ids(self) -> list[str]:
        return distinct(_text(str(name)) for name in self.graph.nodes.take(self.nodes))

    @cached_property
    def _columns(self) -> Columns:
        graph, nodes = self.graph, self.nodes
        own, of_edges = attribute_columns(graph, nodes), edge_columns(graph, nodes)
        known = identity_columns(graph, nodes)
        return joined(known, self.memberships, own, of_edges, reserved=_RESERVED)

    def _edges(self) -> Iterator[tuple[str, str, float | None]]:
        sources, targets, weights = self.graph.at.edges(self.nodes)
        values = [None] * len(sources) if weights is None else weights.tolist()
        for source, target, weight in zip(sources.tolist(), targets.tolist(), values, strict=True):
            yield self._ids[source], self._ids[target], weight


def _known(keys: list[str], values: list[Any]) -> Iterator[tuple[str, Any]]:
    for key, value in zip(keys, values, strict=True):
        if value is not None and not (isinstance(value, float) and math.isnan(value)):
            yield key, value


def _type(values: Sequence[Any]) -> str:
    first = next((value for value in values if value is not None), "")
    return _TYPES.get(type(first), "string")


def _text(value: Any, infinity: str = "INF") -> str:
    """GraphML spells numbers as Java does, and GEXF as XML Schema does."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).replace("inf", infinity)
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(value))


def _document(root: Element) -> bytes:
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content.replace(b"\r", b"&#13;") + b"\n"  # A parser reads a bare one as a new line.
