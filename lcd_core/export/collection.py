"""Several named communities of one graph, as one table, as GMT or as GraphML."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from lcd_core.answer import NO_NODES
from lcd_core.arrays import Nodes
from lcd_core.export.cells import csv_bytes, safe_cell
from lcd_core.export.columns import (
    attribute_columns,
    distinct,
    edge_columns,
    identity_columns,
    joined,
)
from lcd_core.export.data import membership_columns
from lcd_core.export.subgraph import Subgraph
from lcd_core.graph import Graph, lookup
from lcd_core.graph.conversion import labels_of

COLLECTION_FORMAT_VERSION = 1
_BREAKS = re.compile("[\x00-\x1f\x7f\x85\u2028\u2029]+")


class NamedCommunity(NamedTuple):
    """`colour` is as in "#1f77b4", and `members` are sorted positions in the graph's nodes."""

    name: str
    colour: str
    note: str
    members: Nodes


def to_csv(graph: Graph, communities: Sequence[NamedCommunity]) -> bytes:
    """A row for each member of each community. `also_in` names the node's other communities."""
    nodes, names = _all_members(communities), distinct(each.name for each in communities)
    owners = [number for number, each in enumerate(communities) for _ in each.members]
    holders = _holders(communities)
    others = (
        "; ".join(names[other] for other in holders[node] if other != owner)
        for node, owner in zip(nodes.tolist(), owners, strict=True)
    )
    first = {
        "community": [names[owner] for owner in owners],
        "node": list(map(str, graph.nodes.take(nodes))),
        **identity_columns(graph, nodes),
        "also_in": list(others),
        "colour": [communities[owner].colour for owner in owners],
        "note": [communities[owner].note for owner in owners],
    }
    columns = joined(first, attribute_columns(graph, nodes), edge_columns(graph, nodes))
    return csv_bytes(list(columns), zip(*columns.values(), strict=True))


def to_gmt(graph: Graph, communities: Sequence[NamedCommunity]) -> bytes:
    """A line for each community: its name, its note and its members, split by tabs.

    A member is given by its label, such as a gene's symbol, unless that fits another node too.
    """
    names = distinct(_gmt_text(each.name) or "community" for each in communities)
    lines = (
        "\t".join([name, _gmt_text(each.note) or "na", *_gmt_members(graph, each.members)]) + "\n"
        for name, each in zip(names, communities, strict=True)
    )
    return "".join(lines).encode(errors="replace")


def to_graphml(graph: Graph, communities: Sequence[NamedCommunity]) -> bytes:
    """All members and the edges among them. A node has the colour of its first community."""
    nodes, holders = np.unique(_all_members(communities)), _holders(communities)
    held = [[communities[number] for number in holders[node]] for node in nodes.tolist()]
    memberships = {
        **membership_columns(nodes, [each.members for each in communities]),
        "community_names": ["; ".join(each.name for each in own) for own in held],
        "colour": [own[0].colour for own in held],
    }
    facts: dict[str, Any] = {"name": f"Communities of {graph.title}"}
    for number, each in enumerate(communities, start=1):
        for part in ("name", "colour", "note"):
            facts[f"community_{number}_{part}"] = getattr(each, part)
    facts["format_version"] = COLLECTION_FORMAT_VERSION
    return Subgraph(graph, nodes, memberships, facts).to_graphml()


def _all_members(communities: Sequence[NamedCommunity]) -> Nodes:
    return np.concatenate([NO_NODES, *(each.members for each in communities)], dtype=np.int32)


def _holders(communities: Sequence[NamedCommunity]) -> dict[int, list[int]]:
    holders: dict[int, list[int]] = {}
    for number, each in enumerate(communities):
        for node in each.members.tolist():
            holders.setdefault(node, []).append(number)
    return holders


def _gmt_text(text: str) -> str:
    return safe_cell(_BREAKS.sub(" ", text).strip())


def _gmt_members(graph: Graph, members: Nodes) -> list[str]:
    spellings = zip(
        members.tolist(), graph.nodes.take(members), labels_of(graph, members), strict=True
    )
    return [
        _BREAKS.sub(" ", label if lookup.find(graph, label) == node else str(name))
        for node, name, label in spellings
    ]
