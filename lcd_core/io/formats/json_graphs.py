"""JSON: node-link (NetworkX, D3, vis, Graphology), Cytoscape, and bare edges or neighbours."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io.containers.json_text import Number, parse_json
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.values import as_text
from lcd_core.stages import counted

_NODE_LISTS = ("nodes", "vertices", "items")
_EDGE_LISTS = ("links", "edges", "relationships", "connections")
_WRAPPERS = ("elements", "graph", "graphs", "network", "data")
_INNER_FACTS = ("data", "attributes", "properties", "metadata", "v", "weights", "scores")
_NAME_KEYS = ("id", "key", "@id", "name", "label")

Record = dict[str, Any]


def read_json(text: Text) -> Draft:
    reading = text.reading
    whole = parse_json(text)
    content = _unwrapped(whole)
    if (numbers := _as_array(content)) is not None:
        from lcd_core.io.formats.named_arrays import read_arrays  # It imports SciPy.

        return read_arrays({"array": numbers}, reading, first=0)
    nodes, edges = _nodes_and_edges(content)
    records = Records(reading)
    records.is_directed = any(
        isinstance(at, dict) and _says_directed(at) for at in (whole, content)
    )
    links = list(_links(edges, reading))
    ends = [end for link in links for end in link[:2]]
    key = _name_key(nodes, set(map(as_text, ends)))
    names = [as_text(node.pop(key, None)) if key else str(at) for at, node in enumerate(nodes)]
    is_by_position = _are_positions(ends, names, has_ids=key in ("id", "key", "@id"))
    if is_by_position and len(set(names) - {""}) < len(names):
        nodes = [{**node, "label": name} for node, name in zip(nodes, names, strict=True)]
        names = list(map(str, range(len(names))))
    elif is_by_position and key:
        reading.notes.append("The links give positions in the list of nodes, counted from 0.")
    for name, node in zip(names, nodes, strict=True):
        if name:
            records.add_node(name, node)
    if n_nameless := names.count(""):
        reading.notes.append(f"Left out {counted(n_nameless, 'node')} with no {key}.")
    for *pair, facts in links:
        source, target = (names[int(end)] if is_by_position else as_text(end) for end in pair)
        if not source or not target:
            raise ReadError("An edge in its JSON lacks a source or a target. Export it again.")
        says = facts.get("directed", False if facts.get("undirected") is True else None)
        records.add_edge(source, target, facts, says if isinstance(says, bool) else None)
    return records.as_texts()


def _as_array(content: Any) -> Any:
    """A matrix or two rows of ends, as rows of numbers that are too long to be edges."""
    rows = content.get("edge_index") if isinstance(content, dict) else content
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        return None
    is_even = len({len(row) for row in rows}) == 1 and (len(rows[0]) > 3 or rows is not content)
    if not is_even or not all(isinstance(cell, Number) for row in rows for cell in row):
        return None
    return np.array([list(map(float, row)) for row in rows])


def _says_directed(content: Record) -> bool:
    options = content.get("options")  # Graphology's
    kind = options.get("type") if isinstance(options, dict) else None
    return content.get("directed") is True or kind in ("directed", "mixed")


def _name_key(nodes: list[Record], ends: set[str]) -> str | None:
    """The key whose values the edges use, or else the first that every node has."""
    values = {key: [as_text(node.get(key)) for node in nodes] for key in _NAME_KEYS}
    used = [key for key in values if ends and ends.issubset(values[key])]
    complete = [key for key in values if all(values[key])]
    partly_used = [key for key in values if not ends.isdisjoint(values[key])]
    return next(
        iter(used or [key for key in complete if key in partly_used] or complete or partly_used),
        None,
    )


def _unwrapped(content: Any) -> Any:
    if isinstance(content, list) and all(isinstance(p, dict) and len(p) <= 2 for p in content):
        aspects: Record = {}  # Cytoscape's CX is a list of objects, each with a part of the graph.
        for key, value in (item for part in content for item in part.items()):
            if key in ("nodes", "edges") and isinstance(value, list):
                aspects.setdefault(key, []).extend(value)
        content = aspects or content
    while isinstance(content, dict) and _member(content, _NODE_LISTS + _EDGE_LISTS) is None:
        inner = _member(content, _WRAPPERS)
        if not inner or (isinstance(inner, list) and not isinstance(inner[0], dict)):
            break
        content = inner[0] if inner is content.get("graphs") and isinstance(inner, list) else inner
    return content


def _member(content: Record, keys: tuple[str, ...]) -> Any:
    found = {key.lower(): value for key, value in content.items() if isinstance(value, list | dict)}
    return next((found[key] for key in keys if key in found), None)


def _nodes_and_edges(content: Any) -> tuple[list[Record], list[Any]]:
    if isinstance(content, list):
        items = [_flat(item) if isinstance(item, dict) else item for item in content]
        is_mixed = any(isinstance(item, dict) and "data" in item for item in content)
        is_node = [
            isinstance(item, dict)
            and ("source" not in item if is_mixed else item.get("type") == "node")
            for item in items
        ]
        pairs = list(zip(items, is_node, strict=True))
        return [item for item, node in pairs if node], [item for item, node in pairs if not node]
    if not isinstance(content, dict):
        raise _no_graph([])
    nodes, edges = _member(content, _NODE_LISTS), _member(content, _EDGE_LISTS)
    if nodes is None and edges is None:
        return _from_mapping(content)
    if isinstance(nodes, dict):
        nodes = [{**(v if isinstance(v, dict) else {}), "id": name} for name, v in nodes.items()]
    nodes = [_flat(node) if isinstance(node, dict) else _bare_node(node) for node in nodes or []]
    if edges is None and isinstance(rows := content.get("adjacency"), list):
        edges = [
            {**other, "source": node.get("id"), "target": other.get("id")}
            for node, row in zip(nodes, rows, strict=False)
            for other in (row if isinstance(row, list) else [])
            if isinstance(other, dict)
        ]
    if edges is None:
        raise ReadError("Its JSON has nodes but no list named 'links' or 'edges'.")
    edges = edges.values() if isinstance(edges, dict) else edges
    return nodes, [_flat(edge) if isinstance(edge, dict) else edge for edge in edges]


def _bare_node(node: Any) -> Record:
    """A name, or NetworkX's pair of a name and its data."""
    is_pair = isinstance(node, list) and len(node) == 2 and isinstance(node[1], dict)
    return {**node[1], "id": node[0]} if is_pair else {"id": node}


def _from_mapping(content: Record) -> tuple[list[Record], list[Any]]:
    """A table's columns, as pandas writes them, or each node's neighbours."""
    if not all(isinstance(value, list | dict) for value in content.values()):
        raise _no_graph(list(content))
    if isinstance(content.get("columns"), list) and isinstance(content.get("data"), list):
        titles = list(map(as_text, content["columns"]))
        rows = (row for row in content["data"] if isinstance(row, list))
        return [], [dict(zip(titles, row, strict=False)) for row in rows]
    ends = headers.named_ends(list(content))
    if ends and ends.is_certain:
        columns = [v.values() if isinstance(v, dict) else v for v in content.values()]
        return [], [dict(zip(content, row, strict=True)) for row in zip(*columns, strict=False)]
    edges = [
        [name, other, row[other]] if isinstance(row, dict) else [name, other]
        for name, row in content.items()
        for other in row
    ]
    return [{"id": name} for name in content], edges


def _flat(record: Record) -> Record:
    """Cytoscape keeps an element's facts under "data", and other programs under other keys."""
    if isinstance(data := record.get("data"), dict) and "id" not in record:
        return record | data if "source" in record else data
    for key in _INNER_FACTS:
        if isinstance(record.get(key), dict):
            record = record[key] | record
    return record


def _links(edges: list[Any], reading: Reading) -> Iterator[tuple[Any, Any, Record]]:
    keys = None
    for edge in edges:
        if isinstance(edge, list) and 2 <= len(edge) <= 3:
            extra = edge[2] if edge[2:] else {}
            yield edge[0], edge[1], extra if isinstance(extra, dict) else {"weight": extra}
        elif isinstance(edge, dict):
            keys = keys or _end_keys(list(edge), reading)
            source, target = (_end(edge.pop(key, None)) for key in keys)
            yield source, target, edge
        else:
            raise _no_graph([])


def _end_keys(keys: list[str], reading: Reading) -> tuple[str, str]:
    if reading.asked.columns is not None:
        source, target = (headers.find_column(wanted, keys) for wanted in reading.asked.columns)
        reading.asked = replace(reading.asked, columns=None)
        return keys[source], keys[target]
    if ends := headers.named_ends(keys):
        return keys[ends.source], keys[ends.target]
    for pair in (("s", "t"), ("start", "end"), ("startNode", "endNode"), ("outV", "inV")):
        if set(pair).issubset(keys):
            return pair
    raise _no_graph(keys)


def _end(value: Any) -> Any:
    """D3 replaces an end by the whole node."""
    if isinstance(value, dict):
        return next((value[key] for key in _NAME_KEYS if key in value), None)
    return value


def _are_positions(ends: list[Any], names: list[str], has_ids: bool) -> bool:
    if has_ids and set(names).issuperset(map(as_text, ends)):
        return False
    return bool(ends) and all(
        isinstance(end, Number) and end.isdigit() and len(end) < 11 and int(end) < len(names)
        for end in ends
    )


def _no_graph(keys: list[str]) -> ReadError:
    return ReadError(
        "Its JSON holds no graph: expected 'nodes' and 'links' or 'edges', each edge with a "
        "'source' and a 'target'" + (f", but found {quoted(keys)}." if keys else ".")
    )
