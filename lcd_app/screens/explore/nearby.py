"""Where to go next: the neighbouring communities, and places to start on a large graph."""

from __future__ import annotations

from functools import partial

from lcd_app.screens.explore.about import heading, subject_of
from lcd_app.screens.explore.reading import Reading
from lcd_app.session.jobs import Status
from lcd_app.session.state import Session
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


def nearby_tab(reading: Reading) -> None:
    if (members := subject_of(reading)) is not None:
        heading("Neighbouring communities")
        work = partial(_find_neighbours, reading.result, members)
        task = reading.study.task(("neighbours", reading.subject), work)
        if task.value:
            _neighbours(reading, task.value)
        else:
            none = task.problem or "No other community touches this one."
            text.caption("Looking for neighbours…" if task.is_running else none)
    if is_large(reading.state.graph):
        heading("Other places to start")
        _places(reading.state)


def _find_neighbours(result: Result, members: Nodes, status: Status) -> list[Neighbour]:
    """Each is the method's first answer for its node, as a step will show it."""
    options = {name: value for name, value in result.options.items() if name != "scale"}

    def find(node: int) -> list[Nodes]:
        status.report("Looking for neighbours")
        return detect_at(result.graph, as_nodes([node]), result.method, options).members

    return neighbours(result.graph, members, find, _MOST_NEIGHBOURS)


def _neighbours(reading: Reading, found: list[Neighbour]) -> None:
    graph = reading.result.graph
    labels = [graph.at.label(each.node) for each in found]
    names = [
        reading.name_of(each.members) or f"Around {label}"
        for each, label in zip(found, labels, strict=True)
    ]
    columns = [
        Column("Community", names),
        Column("Edges", [each.n_edges for each in found], "The edges that join it to this one"),
        Column("Nodes", [len(each.members) for each in found]),
        Column("Shared", [each.n_shared for each in found], "The nodes that are in both"),
        Column("By way of", labels, "The node that a step asks about"),
    ]
    leads = Leads("Step to", [each.node for each in found], Querying.of(reading.state).click)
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
