"""Who is in it: a row for each member, which leads to that node."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import numpy as np

from lcd_app.screens.explore.finding import Finding
from lcd_app.ui import text
from lcd_app.ui.querying import Querying
from lcd_app.ui.widgets.table import Column, Leads, show_table
from lcd_core.arrays import Nodes
from lcd_core.drawing.captions import labels_of
from lcd_core.drawing.view import NO_NODES
from lcd_core.io import arrow
from lcd_core.result import Result
from lcd_core.stages import Role, Scores, counted, listed

MOST_ROWS = 5_000
_FIRST_ROWS = 40
_MOST_SCORES = 3
_MOST_LISTED = 8
_MOST_ATTRIBUTES = 20


def members_tab(finding: Finding) -> None:
    state, result = finding.state, finding.result
    chosen = result.members if finding.singled is None else [result.members[finding.singled]]
    everyone = np.unique(np.concatenate([NO_NODES, *chosen]))
    is_asked = np.isin(everyone, result.query_nodes)
    nodes = everyone[np.argsort(~is_asked, kind="stable")][:MOST_ROWS]
    rulings = None
    if state.can_steer:
        said = dict(state.steering.rulings)
        rulings = {node: said.get(node) for node in nodes[is_asked.sum() :].tolist()}
    ask, query = Querying.of(state).click, frozenset(result.query_nodes.tolist())
    leads = Leads("Ask about", nodes.tolist(), ask, query, state.steer, rulings)
    columns = member_columns(result, nodes, finding.singled)
    height = "max(260px, 100vh - 420px)"
    show_table("Members", columns, leads, first_rows=_FIRST_ROWS, height=height)
    if left_out := len(everyone) - len(nodes):
        text.caption(f"{counted(left_out, 'more member')} in the CSV file, under Export.")


def member_columns(result: Result, nodes: Nodes, singled: int | None) -> list[Column]:
    """What a person calls the node comes first, and its name in the file after the figures."""
    graph = result.graph
    columns = [Column("Node", labels_of(graph, nodes))]
    if len(result.members) > 1:
        numbered = [(str(at + 1), members) for at, members in enumerate(result.members)]
        columns.append(Column("In", _holding(nodes, numbered), "The cards that it is in"))
    roles = [mark for mark in result.stages[-1].marks if isinstance(mark, Role)]
    parts = [(role.label, role.nodes) for role in roles if role.style != "outline"]
    if parts:
        columns.append(Column("Role", _holding(nodes, parts)))
    columns.append(Column("Degree", graph.at.degrees(nodes).tolist(), "Its edges in the graph"))
    for scores in _scores(result, singled):
        values = dict(zip(scores.nodes.tolist(), np.asarray(scores.values).tolist(), strict=True))
        columns.append(Column(scores.label, list(map(values.get, nodes.tolist()))))
    if graph.labels is not None:
        columns.append(Column("Name", list(map(str, graph.nodes.take(nodes)))))
    attributes = islice(graph.attributes.items(), _MOST_ATTRIBUTES)
    return columns + [
        Column(title, arrow.take(each, nodes).to_pylist()) for title, each in attributes
    ]


def _holding(nodes: Nodes, sets: Sequence[tuple[str, Nodes]]) -> list[str]:
    """For each node, the labels of the sets that hold it."""
    held: list[list[str]] = [[] for _ in nodes]
    for label, members in sets:
        for row in np.flatnonzero(np.isin(nodes, members)).tolist():
            held[row].append(label)
    return [
        ", ".join(row) if len(row) <= _MOST_LISTED else listed(row, _MOST_LISTED) for row in held
    ]


def _scores(result: Result, singled: int | None) -> list[Scores]:
    """The scores of the finished picture, for the community that is singled out if one is."""
    scores = [mark for mark in result.stages[-1].marks if isinstance(mark, Scores)]
    fitting = [mark for mark in scores if singled is None or mark.community in (None, singled)]
    return fitting[:_MOST_SCORES]
