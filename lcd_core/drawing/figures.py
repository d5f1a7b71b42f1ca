"""A result as a picture: SVG, PNG, or one HTML file that replays it offline. No Streamlit."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from lcd_core.answer import Answer
from lcd_core.drawing.captions import query_phrase
from lcd_core.drawing.edits import with_scores_of
from lcd_core.drawing.painter import paint
from lcd_core.drawing.pens import PngPen, SvgPen
from lcd_core.drawing.picture import Panel, Picture
from lcd_core.drawing.view import NO_NODES, View, view_for
from lcd_core.drawing.web import bundle
from lcd_core.methods.registry import get_method
from lcd_core.stages import Stage

_MOST_EXPLAINED = 300


def to_svg(result: Answer) -> bytes:
    return paint(_picture(result, view_for([result]), result.stages[-1]), SvgPen)


def to_png(result: Answer) -> bytes:
    return paint(_picture(result, view_for([result]), result.stages[-1]), PngPen)


def to_html(result: Answer) -> bytes:
    """pyvis holds the network and writes the page. Its own template links to outside hosts."""
    from pyvis.network import Network

    view = view_for([result])
    network = Network(heading=_picture(result, view, result.stages[-1]).panel.title)
    reasons = _reasons(result, view)
    for place, (name, (x, y)) in enumerate(
        zip(view.names, view.points.round(1).tolist(), strict=True)
    ):
        degree = result.graph.at.degree(view.nodes[place])
        facts = {"name": name, "degree": degree, "why": reasons.get(place, "")}
        network.add_node(place, view.labels[place] or " ", x=x, y=y, **facts)
    # add_edge looks through all earlier edges each time.
    network.edges = [{"from": u, "to": v} for u, v in view.edges.tolist()]
    network.set_template_dir(str(Path(__file__).parent), "page.html")
    network.templateEnv.globals |= {
        "script": bundle.script(),
        "styles": bundle.styles(),
        "view": {key: view.geometry[key] for key in ("whole", "spacing", "attributes")},
        "stages": [
            {
                "title": stage.title,
                "text": stage.text,
                "picture": _picture(result, view, stage).to_data(),
            }
            for stage in result.stages
        ],
    }
    page: str = network.generate_html()
    return page.encode(errors="replace")


def _picture(result: Answer, view: View, stage: Stage) -> Picture:
    method = get_method(result.method).title
    parts = [query_phrase(result.graph, result.query_nodes), view.what_is_hidden(result.members)]
    panel = Panel(
        with_scores_of(stage.marks, None),
        method if stage is result.stages[-1] else f"{method}: {stage.title}",
        " · ".join(filter(None, parts)),
        result.query_nodes,
        truth=True,
        why=result.run.why,
    )
    return Picture(view, panel)


def _reasons(result: Answer, view: View) -> dict[int, str]:
    """Why a node is in or out, by its place in the view. Members come first if there are many."""
    is_member = np.isin(view.nodes, np.concatenate([NO_NODES, *result.members]))
    places = np.argsort(~is_member, kind="stable")[:_MOST_EXPLAINED].tolist()
    return {place: result.run.why(int(view.nodes[place])) for place in places}
