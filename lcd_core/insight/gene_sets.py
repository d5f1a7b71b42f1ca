"""Named sets of nodes, from a GMT file or a dict, matched to a graph by name or label."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.errors import LcdError, ReadError
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io.limits import Limits
from lcd_core.io.reading import Reading, naming, quoted


@dataclass(frozen=True, eq=False)
class MatchedSets:
    """`sets` have their names. Of the `n_names` distinct members, `n_matched` are in the graph."""

    sets: NodeSets
    n_names: int
    n_matched: int


def read_gmt(source: Any, limits: Limits | None = None) -> dict[str, list[str]]:
    """From a path, an open file, bytes or text. A line has a name, a description and members.

    >>> read_gmt("MED complex\\tCYC2008\\tMED1\\tMED2\\n")
    {'MED complex': ['MED1', 'MED2']}
    """
    from lcd_core.io.containers.documents import is_file, name_of, opened

    if not is_file(source):
        raise LcdError("Give the sets as a GMT file, or as a dict from a name to members.")
    with naming(name_of(source)), opened(source, Reading(limits=Limits.of(limits))) as documents:
        content = documents[0].start(documents[0].size)
        sets: dict[str, list[str]] = {}
        for number, line in enumerate(_decoded(bytes(content)).replace("\r", "\n").split("\n"), 1):
            name, *cells = (cell.strip() for cell in line.split("\t"))
            if name and not cells and not name.startswith("#"):
                raise ReadError(
                    f"Line {number} has no tab. A GMT file has on each line a set's name, a "
                    "description and the members, split by tabs."
                )
            if name and cells:
                sets.setdefault(name, []).extend(filter(None, cells[1:]))
        if not any(sets.values()):
            raise ReadError("It has no set with members. They start in the third column.")
    return sets


def match_sets(graph: Graph, sets: Any) -> MatchedSets:
    """`sets` is a GMT file, or a dict from a name to members. Letter case counts only in a tie."""
    given = sets if isinstance(sets, Mapping) else read_gmt(sets)
    for name, members in given.items():
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise LcdError(f"The set {name!r} must be a collection of nodes, not {members!r:.60}.")
    listed = [list(members) for members in given.values()]
    places = {name: _place(graph, name) for name in {n for members in listed for n in members}}
    n_matched = sum(place is not None for place in places.values())
    if places and not n_matched:
        raise LcdError(
            f"No member of the sets is a node's name or label. The sets have "
            f"{quoted(sorted(map(str, places)), 3)}, and the graph has {quoted(graph.nodes[:4], 3)}"
            ". Choose the label column that has such names."
        )
    found = ([at for at in map(places.get, members) if at is not None] for members in listed)
    return MatchedSets(NodeSets.of(found, list(map(str, given))), len(places), n_matched)


def _place(graph: Graph, name: Any) -> int | None:
    position = graph.nodes.find(name)
    if position is not None:
        return position
    exact, folded = graph.at.fact(_spellings)
    text = str(name)
    return exact[text] if text in exact else folded.get(text.casefold())


def _spellings(graph: Graph) -> tuple[dict[str, int | None], dict[str, int | None]]:
    """Where each label is, and each name and label in lower case. None if it is shared."""
    exact: dict[str, int | None] = {}
    folded: dict[str, int | None] = {}
    labels = [] if graph.labels is None else graph.labels.to_pylist()
    for at, label in enumerate(labels):
        if label:
            exact[label] = None if label in exact else at
    are_numbers = isinstance(getattr(graph.nodes, "values", None), np.ndarray)
    for texts in (labels, [] if are_numbers else map(str, graph.nodes)):
        for at, text in enumerate(texts):
            if text:
                key = text.casefold()
                folded[key] = at if folded.get(key, at) == at else None
    return exact, folded


def _decoded(content: bytes) -> str:
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
