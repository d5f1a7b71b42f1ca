"""A result as a card for each community and a row for each member. No Streamlit."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from lcd_core.arrays import Nodes
from lcd_core.drawing.captions import distinct_titles
from lcd_core.drawing.truth import best_match
from lcd_core.drawing.view import NO_NODES
from lcd_core.graph.names import IntegerNames
from lcd_core.result import Result
from lcd_core.stages import Role, Scores, counted

MOST_CARDS = 60
MOST_ROWS = 5_000
_MOST_SCORES = 3
_MOST_LISTED = 8
_MOST_ATTRIBUTES = 20


def cards(result: Result, colours: Sequence[str]) -> list[dict[str, Any]]:
    made = []
    for number, members in enumerate(result.members[:MOST_CARDS]):
        facts = [("conductance", f"{result.conductances[number]:.3f}", _CONDUCTANCE)]
        if match := best_match(result.graph, members):
            facts.append((f"match, group {match[0] + 1}", f"{match[1]:.2f}", _MATCH))
        elif len(result.graph.true_sets):
            facts.append(("match", "none", "No member is in a known group."))
        size = counted(len(members), "node")
        title = f"Community {number + 1}"
        made.append({"title": title, "colour": colours[number], "size": size, "facts": facts})
    return made


_CONDUCTANCE = "The share of its edge ends that leave it. Lower is better."
_MATCH = "Jaccard similarity to the most similar known group. 1 is a perfect match."


def member_table(result: Result, singled: int | None) -> tuple[pa.Table, int]:
    """The rows, the query's first, and the number of members that have none."""
    graph = result.graph
    chosen = result.members if singled is None else [result.members[singled]]
    everyone = np.unique(np.concatenate([NO_NODES, *chosen]))
    nodes = everyone[np.argsort(~np.isin(everyone, result.query_nodes), kind="stable")][:MOST_ROWS]
    columns: dict[str, Any] = {"Node": _names(result, nodes)}
    if graph.labels is not None:
        columns["Label"] = graph.labels.take(nodes)
    if len(result.members) > 1:
        numbered = [(str(at + 1), members) for at, members in enumerate(result.members)]
        columns["In"] = _labels_of(nodes, numbered)
    roles = [mark for mark in result.stages[-1].marks if isinstance(mark, Role)]
    parts = [(role.label, role.nodes) for role in roles if role.style != "outline"]
    columns["Role"] = _labels_of(nodes, [("Query", result.query_nodes), *parts])
    columns["Degree"] = graph.at.degrees(nodes)
    for scores in _scores(result, singled):
        values = dict(zip(scores.nodes.tolist(), np.asarray(scores.values).tolist(), strict=True))
        columns[scores.label] = pa.array(map(values.get, nodes.tolist()), pa.float64())
    attributes = dict(islice(graph.attributes.items(), _MOST_ATTRIBUTES))
    cells = [*columns.values(), *(column.take(nodes) for column in attributes.values())]
    return pa.table(cells, distinct_titles([*columns, *attributes])), len(everyone) - len(nodes)


def number_format(values: Sequence[float | None]) -> str:
    """Two decimals, so that a column lines up, unless its values are whole or tiny."""
    shown = [value for value in values if value]
    is_whole = all(value % 1 == 0 for value in shown)
    return "%d" if is_whole else "%.2f" if max(map(abs, shown)) >= 0.5 else "%.3g"


def _names(result: Result, nodes: Nodes) -> Any:
    """Numbers where a browser can hold them exactly, so that 9 sorts before 10."""
    names = result.graph.nodes
    if isinstance(names, IntegerNames) and (np.abs(names.values[nodes]) < 2**53).all():
        return names.values[nodes]
    return pa.array(map(str, names.take(nodes)), pa.string())


def _labels_of(nodes: Nodes, sets: Sequence[tuple[str, Nodes]]) -> pa.Array:
    held: list[list[str]] = [[] for _ in nodes]
    for label, members in sets:
        for row in np.flatnonzero(np.isin(nodes, members)).tolist():
            held[row].append(label)
    texts = (", ".join(row[:_MOST_LISTED]) + ", …" * (len(row) > _MOST_LISTED) for row in held)
    return pa.array(texts, pa.string())


def _scores(result: Result, singled: int | None) -> list[Scores]:
    """The scores of the finished picture, for the community that is singled out if one is."""
    scores = [mark for mark in result.stages[-1].marks if isinstance(mark, Scores)]
    fitting = [mark for mark in scores if singled is None or mark.community in (None, singled)]
    return fitting[:_MOST_SCORES]
