"""Which nodes to ask about: drawn at random, by their number of communities, or listed."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, as_nodes
from lcd_core.errors import NodeError, OptionError, ReadError
from lcd_core.evaluation.known import known_communities
from lcd_core.graph import Graph
from lcd_core.options import Option

_COUNT = Option("int", 100, "", low=1, choices=("all",), name="queries")
_RANDOM_STATE = Option("int", 0, "", low=0, name="random_state")
_STRATUM = re.compile(r"([0-9]{1,9})(\+?)")


@dataclass(frozen=True, slots=True)
class Query:
    """A node and its name; or, for a name that the graph lacks, the `error` that says so."""

    name: Any
    node: int | None
    error: str = ""


def choose_queries(
    graph: Graph,
    queries: Any,
    memberships: Any = None,
    true_sizes: tuple[int, int] | None = None,
    random_state: int = 0,
) -> list[Query]:
    """`queries` is a number to draw, "all", a collection of names, or a file of names.

    Nodes are drawn from those with a known community, if any is known. `memberships`, such as 2 or
    "1,2+", draws that many for each number of communities; a plus sign means "or more".
    """
    if isinstance(queries, Real) or (isinstance(queries, str) and queries == "all"):
        return _drawn(graph, _COUNT.parse(queries), memberships, true_sizes, random_state)
    if memberships is not None:
        raise OptionError("memberships applies to drawn queries. Leave it out, or give a number.")
    if isinstance(queries, str | PathLike):
        queries = read_queries(graph, _contents(Path(queries)))
    if not isinstance(queries, Iterable):
        raise OptionError(f"queries must be a number, 'all', names or a file, not {queries!r}.")
    listed = [_looked_up(graph, name) for name in queries]
    if not listed:
        raise OptionError("The list of queries is empty. Give at least one node.")
    in_order = sorted(listed, key=_place) if isinstance(queries, set | frozenset) else listed
    return list({_place(query): query for query in in_order}.values())


def read_queries(graph: Graph, contents: bytes) -> list[str]:
    """One name or label a line. A line that is no node is split at commas, or else at spaces."""
    try:
        wide = contents.startswith((b"\xff\xfe", b"\xfe\xff"))
        lines = contents.decode("utf-16" if wide else "utf-8-sig").splitlines()
    except UnicodeDecodeError:
        raise ReadError("The queries are not UTF-8 text. Give one node a line.") from None
    names = []
    for line in filter(None, map(str.strip, lines)):
        if _is_node(graph, line):
            names.append(line)
        elif not line.startswith("#"):
            parts = [part.strip(' \t"') for part in line.split("," if "," in line else None)]
            names += filter(None, parts) if any(_is_node(graph, x) for x in parts) else [line]
    return names


def stratum_of(count: int, memberships: Any) -> str:
    """The first entry of `memberships` that a node in `count` communities falls under.

    >>> stratum_of(3, "1,2+")
    '2+'
    """
    for least, or_more in _strata(memberships):
        if count == least or (or_more and count > least):
            return f"{least}+" if or_more else str(least)
    return str(count)


def _contents(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ReadError(
            f"The queries can't be read from {str(path)!r}: {error.strerror}. "
            "Give a file of names, a number or 'all'."
        ) from None


def _place(query: Query) -> tuple[int, str]:
    return (-1, str(query.name)) if query.node is None else (query.node, "")


def _is_node(graph: Graph, name: str) -> bool:
    return name in graph.nodes or _looked_up(graph, name).node is not None


def _looked_up(graph: Graph, name: Any) -> Query:
    try:
        node = graph.index(name)
    except NodeError as error:
        return Query(name if isinstance(name, Hashable) else str(name), None, str(error))
    return Query(graph.nodes[node], node)


def _drawn(
    graph: Graph,
    count: int | str,
    memberships: Any,
    true_sizes: tuple[int, int] | None,
    random_state: int,
) -> list[Query]:
    counts = known_communities(graph, true_sizes).memberships
    if memberships is None:
        memberships = "1+" if len(graph.true_sets) else "0+"
    chosen = []
    for least, or_more in _strata(memberships):
        pool = np.flatnonzero(counts >= least if or_more else counts == least)
        # The head of one shuffle: asking for more queries keeps the earlier ones.
        shuffled = np.random.default_rng(_RANDOM_STATE.parse(random_state)).permutation(pool)
        chosen.append(pool if isinstance(count, str) else shuffled[:count])
    nodes = as_nodes(dict.fromkeys(np.concatenate(chosen).tolist()))
    if not len(nodes):
        raise OptionError(_nothing_to_draw(graph, counts, memberships))
    return list(map(Query, graph.nodes.take(nodes), nodes.tolist()))


def _strata(memberships: Any) -> list[tuple[int, bool]]:
    several = isinstance(memberships, Iterable) and not isinstance(memberships, str)
    text = ",".join(map(str, memberships)) if several else str(memberships)
    matches = [_STRATUM.fullmatch(word.strip()) for word in text.split(",")]
    if not all(matches):
        raise OptionError(f"memberships must be numbers such as 2 or 1,2+ and not {text!r}.")
    return [(int(match[1]), bool(match[2])) for match in matches if match]


def _nothing_to_draw(graph: Graph, counts: Counts, memberships: Any) -> str:
    if not graph.n_nodes:
        return "The graph has no nodes to ask about."
    if not len(graph.true_sets):
        return "Drawing by memberships needs ground truth. Give some, or leave memberships out."
    if not counts.any():
        return "No known community has a size within true_sizes. Widen the range."
    found = ", ".join(map(str, np.unique(counts[counts > 0])[:10]))
    return f"No node is in {memberships} known communities. Set memberships to one of {found}."
