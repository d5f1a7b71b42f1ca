"""The figures under Compare's panels: a table, and how far each two methods agree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from statistics import fmean
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lcd_app.session.answers import Attempt
from lcd_app.session.choices import title_of
from lcd_app.ui import charts
from lcd_app.ui.text import for_chart
from lcd_core.arrays import Floats, Nodes
from lcd_core.drawing.captions import shortened
from lcd_core.evaluation.measures import Match, jaccard_f1
from lcd_core.graph import Graph
from lcd_core.result import Result
from lcd_core.stages import sizes_of

HELP = {
    "Conductance": "The mean over the communities, by weight if weights are used. Lower is better.",
    "Time (ms)": "Processor time. A method's first query also pays for loading it.",
    "Jaccard F1": "Against the known communities that hold the query. 1 is a perfect match.",
    "Precision": "How much of a found community lies in a known one.",
    "Recall": "How much of a known community lies in a found one.",
}
_MOST_COMPARED = 50


def facts_of(result: Result) -> list[tuple[str, str]]:
    """The figures that a panel carries."""
    facts = [("conductance", f"{fmean(result.conductances):.3f}")] if result.members else []
    if known := _known_around(result.graph, result.query_nodes):
        facts.append(("Jaccard F1", f"{Match(result.members, known).jaccard_f1:.2f}"))
    return facts


def _known_around(graph: Graph, query: Nodes) -> list[Nodes]:
    holding = (graph.true_sets[number] for number in graph.true_sets.holding(query[0]))
    return [nodes for nodes in holding if np.isin(query, nodes).all()]


def table_rows(graph: Graph, query: Nodes, answers: Sequence[Attempt]) -> list[dict[str, Any]]:
    """A row for each answer. The scores are there if a known community holds the whole query."""
    known, rows = _known_around(graph, query), []
    for answer in answers:
        row: dict[str, Any] = {"Method": title_of(answer.choice)}
        if result := answer.result:
            row["Communities"] = len(result.members)
            row["Sizes"] = sizes_of(result.members, 4)
            row["Conductance"] = fmean(result.conductances) if result.members else None
            row["Time (ms)"] = 1000 * answer.processor_seconds
            if known:
                match = Match(result.members, known)
                row["Jaccard F1"] = match.jaccard_f1
                row |= {"Precision": match.precision, "Recall": match.recall}
        rows.append(row)
    return rows


def agreement(answers: Sequence[Attempt]) -> Floats:
    """Jaccard F1 between the best communities of each two answers; NaN where there is no result."""
    found = [
        answer.result.members[:_MOST_COMPARED] if answer.result else None for answer in answers
    ]
    scores = np.full((len(found), len(found)), np.nan)
    np.fill_diagonal(scores, [np.nan if members is None else 1 for members in found])
    for (row, ours), (column, theirs) in combinations(enumerate(found), 2):
        if ours is not None and theirs is not None:
            scores[row, column] = scores[column, row] = (
                jaccard_f1(ours, theirs) if ours or theirs else 1
            )
    return scores


def agreement_chart(answers: Sequence[Attempt]) -> go.Figure:
    titles = [
        for_chart(shortened(title_of(answer.choice), 36)).replace(", ", "<br>", 1)
        for answer in answers
    ]
    ticks = {
        "tickvals": list(range(len(titles))),
        "ticktext": titles,
        "showgrid": False,
        "zeroline": False,
    }
    chart = charts.figure(height=200)
    chart.add_heatmap(
        z=agreement(answers),
        zmin=0,
        zmax=1,
        colorscale=charts.SCALE,
        showscale=False,
        xgap=2,
        ygap=2,
        texttemplate="%{z:.2f}",
        hoverinfo="skip",
    )
    return chart.update_layout(xaxis=ticks, yaxis={**ticks, "autorange": "reversed"})
