"""Where to go next: the neighbouring communities, and places to start on a large graph."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from lcd_app.screens.explore.about import heading, some_labels, subject_of
from lcd_app.screens.explore.finding import Finding
from lcd_app.session.jobs import Status
from lcd_app.session.several import detect_in_turn, is_joint
from lcd_app.session.state import OF_ONE_QUERY, Session
from lcd_app.session.suggestions import is_large, places_to_start
from lcd_app.ui import text
from lcd_app.ui.querying import Querying
from lcd_app.ui.widgets.search import follow
from lcd_app.ui.widgets.table import Column, Leads, show_table
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.detection import detect_at
from lcd_core.insight.profile import Neighbour, neighbours
from lcd_core.result import Result

_MOST_NEIGHBOURS = 8


def nearby_tab(finding: Finding) -> None:
    if is_joint(finding.result):
        _own_communities(finding)
    if (members := subject_of(finding)) is not None:
        heading("Neighbouring communities")
        work = partial(_find_neighbours, finding.result, members)
        task = finding.study.task(("neighbours", finding.subject), work)
        if task.value:
            _neighbours(finding, task.value)
        else:
            none = task.problem or "No other community touches this one."
            text.caption("Looking for neighbours…" if task.is_running else none)
    if is_large(finding.state.graph):
        heading("Other places to start")
        _places(finding.state)


def _options(result: Result) -> dict[str, Any]:
    return {name: value for name, value in result.options.items() if name not in OF_ONE_QUERY}


def _own_communities(finding: Finding) -> None:
    """A pasted list often falls into several communities, which one joint answer would hide."""
    result, state = finding.result, finding.state
    graph, query = result.graph, result.query_nodes
    heading("Your nodes' own communities")
    task = finding.study.task(
        "in turn", lambda _: detect_in_turn(graph, query, result.method, _options(result))
    )
    if task.value is None:
        text.caption(task.problem or "Asking about each node…")
        return
    rows: dict[int, tuple[Nodes, Nodes]] = {}
    for members in task.value.members:
        held = np.intersect1d(query, members)
        if len(held):
            rows.setdefault(int(held[0]), (members, held))
    columns = [
        Column("Community", [_name(finding, members, at) for at, (members, _) in rows.items()]),
        Column("Yours", [len(held) for _, held in rows.values()], "How many of your nodes it has"),
        Column("Nodes", [len(members) for members, _ in rows.values()]),
        Column("Which", [some_labels(graph, held) for _, held in rows.values()]),
    ]
    leads = Leads("Narrow to", list(rows), lambda node, _: state.ask(rows[node][1].tolist()))
    show_table("Own communities", columns, leads)
    if task.value.limited:
        text.caption("The search stopped at its limit, so there may be more.")


def _name(finding: Finding, members: Nodes, node: int) -> str:
    return finding.name_of(members) or f"Around {finding.result.graph.at.label(node)}"


def _find_neighbours(result: Result, members: Nodes, status: Status) -> list[Neighbour]:
    """Each is the method's first answer for its node, as a step will show it."""

    def find(node: int) -> list[Nodes]:
        status.report("Looking for neighbours")
        return detect_at(result.graph, as_nodes([node]), result.method, _options(result)).members

    return neighbours(result.graph, members, find, _MOST_NEIGHBOURS)


def _neighbours(finding: Finding, found: list[Neighbour]) -> None:
    graph = finding.result.graph
    labels = [graph.at.label(each.node) for each in found]
    names = [_name(finding, each.members, each.node) for each in found]
    columns = [
        Column("Community", names),
        Column("Edges", [each.n_edges for each in found], "The edges that join it to this one"),
        Column("Nodes", [len(each.members) for each in found]),
        Column("Shared", [each.n_shared for each in found], "The nodes that are in both"),
        Column("By way of", labels, "The node that a step asks about"),
    ]
    leads = Leads("Step to", [each.node for each in found], Querying.of(finding.state).click)
    show_table("Neighbours", columns, leads, first_rows=_MOST_NEIGHBOURS)


def _places(state: Session) -> None:
    places = {place.choice.nodes[0]: place for place in state.graph.at.fact(places_to_start)}
    columns = [
        Column("Place", [place.label for place in places.values()]),
        Column("Kind", [place.heading.removesuffix("s") for place in places.values()]),
        Column("Size", [place.detail for place in places.values()]),
    ]
    leads = Leads(
        "Start at", list(places), lambda node, add: follow(state, places[node].choice, add)
    )
    show_table("Places to start", columns, leads, first_rows=len(places))
