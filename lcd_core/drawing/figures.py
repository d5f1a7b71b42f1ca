"""A result as a picture: SVG, PNG, PDF, or one HTML file that replays it offline. No Streamlit."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any

import numpy as np

from lcd_core.answer import Answer
from lcd_core.drawing.captions import query_phrase
from lcd_core.drawing.edits import with_scores_of
from lcd_core.drawing.page import paint_page
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.pens import SvgPen
from lcd_core.drawing.picture import Picture
from lcd_core.drawing.view import NO_NODES, View, view_for
from lcd_core.drawing.web import bundle
from lcd_core.errors import OptionError
from lcd_core.methods.registry import get_method
from lcd_core.stages import Stage, listed

SIZE = (1100, 760)
SIDES = (240, 6_000)
LABEL_SIZES = (4, 48)
_MOST_EXPLAINED = 300


Size = tuple[float, float] | str | None


@dataclass(frozen=True)
class FigureLooks:
    """The further keywords that every figure takes. They mean what they do in a `Panel`."""

    outlines: bool = False
    scales: bool = False
    colour_by: str | None = None
    size_by: str | None = None
    arrowheads: bool = False
    truth: bool = True

    @classmethod
    def of(cls, given: dict[str, Any]) -> FigureLooks:
        names = ["title", "size", "label_size", *(field.name for field in fields(cls))]
        if unknown := [name for name in given if name not in names]:
            raise OptionError(f"A figure takes {listed(names, 12)}, not {unknown[0]!r}.")
        return cls(**given)


def to_svg(
    result: Answer,
    *,
    title: str | None = None,
    size: Size = None,
    label_size: float | None = None,
    **looks: Any,
) -> bytes:
    """The finished picture. `size` is (width, height) or "900x600", and lengths are pixels."""
    return render(*_finished(result, FigureLooks.of(looks)), "svg", title, size, label_size)


def to_png(
    result: Answer,
    *,
    title: str | None = None,
    size: Size = None,
    label_size: float | None = None,
    **looks: Any,
) -> bytes:
    """As `to_svg`, with three dots to a pixel."""
    return render(*_finished(result, FigureLooks.of(looks)), "png", title, size, label_size)


def to_pdf(
    result: Answer,
    *,
    title: str | None = None,
    size: Size = None,
    label_size: float | None = None,
    **looks: Any,
) -> bytes:
    """As `to_svg`: vectors, and text in embedded fonts."""
    return render(*_finished(result, FigureLooks.of(looks)), "pdf", title, size, label_size)


def render(
    view: View,
    panel: Panel,
    kind: str,
    title: str | None = None,
    size: Size = None,
    label_size: float | None = None,
) -> bytes:
    """Any panel as an "svg", "png" or "pdf". A `title` takes the place of its whole heading."""
    width, height = _checked_size(size)
    picture = Picture(view, _retitled(panel, title, label_size))
    if kind == "svg":
        return paint_page(SvgPen(), picture, width, height)
    if kind not in ("png", "pdf"):
        raise OptionError(f"A figure is an svg, a png or a pdf, not {kind!r}.")
    from lcd_core.drawing.printing import PrintPen

    return paint_page(PrintPen(kind), picture, width, height)


def to_html(
    result: Answer,
    *,
    title: str | None = None,
    size: Size = None,
    label_size: float | None = None,
    **looks: Any,
) -> bytes:
    """pyvis holds the network and writes the page. Its own template links to outside hosts."""
    from pyvis.network import Network

    chosen = FigureLooks.of(looks)
    view = _view(result, chosen)
    panels = [
        _retitled(_panel(result, view, stage, chosen), title, label_size) for stage in result.stages
    ]
    network = Network(heading=panels[-1].title)
    reasons = _reasons(result, view)
    for place, (name, (x, y)) in enumerate(zip(view.names, view.points.tolist(), strict=True)):
        degree = result.graph.at.degree(view.nodes[place])
        facts = {"name": name, "degree": degree, "why": reasons.get(place, "")}
        network.add_node(place, view.labels[place] or " ", x=x, y=y, **facts)
    # add_edge looks through all earlier edges each time.
    network.edges = [{"from": u, "to": v} for u, v in view.edges.tolist()]
    network.set_template_dir(str(bundle.FOLDER), "page.html")
    network.templateEnv.globals |= {
        "script": bundle.script(),
        "styles": bundle.styles(),
        "size": None if size is None else _checked_size(size),
        "view": {key: view.geometry[key] for key in ("whole", "attributes")},
        "stages": [
            {"title": stage.title, "text": stage.text, "picture": Picture(view, panel).to_data()}
            for stage, panel in zip(result.stages, panels, strict=True)
        ],
    }
    page: str = network.generate_html()
    return page.encode(errors="replace")


def _finished(result: Answer, looks: FigureLooks) -> tuple[View, Panel]:
    view = _view(result, looks)
    return view, _panel(result, view, result.stages[-1], looks)


def _view(result: Answer, looks: FigureLooks) -> View:
    ruled = np.concatenate((result.keep_nodes, result.drop_nodes))
    return view_for([result], opened=ruled, scales=result.run.scales() if looks.scales else ())


def _panel(result: Answer, view: View, stage: Stage, looks: FigureLooks) -> Panel:
    method = get_method(result.method).title + (", with weights" if result.weighted else "")
    is_last = stage is result.stages[-1]
    parts = [query_phrase(result.graph, result.query_nodes), view.what_is_hidden(result.members)]
    return Panel(
        with_scores_of(stage.marks, None),
        method if is_last else f"{method}: {stage.title}",
        " · ".join(filter(None, parts)),
        result.query_nodes,
        truth=looks.truth,
        why=result.run.why,
        outlines=looks.outlines,
        scales=result.run.scales() if looks.scales and is_last else (),
        colour_by=looks.colour_by,
        size_by=looks.size_by,
        keep=result.keep_nodes,
        drop=result.drop_nodes,
        weights=result.weighted,
        arrowheads=looks.arrowheads,
    )


def _retitled(panel: Panel, title: str | None, label_size: float | None) -> Panel:
    if title is not None:
        panel = replace(panel, title=str(title), subtitle="")
    if label_size is None:
        return panel
    if not _is_within(label_size, LABEL_SIZES):
        low, high = LABEL_SIZES
        raise OptionError(f"label_size must be from {low} to {high} pixels, not {label_size!r}.")
    return replace(panel, label_size=float(label_size))


def _checked_size(size: Any) -> tuple[int, int]:
    if size is None:
        return SIZE
    sides = size
    if isinstance(size, str):
        sides = [int(side) if side.isdecimal() else side for side in re.split(r"\s*[x×X]\s*", size)]
    is_pair = isinstance(sides, list | tuple) and len(sides) == 2
    if not is_pair or not all(_is_within(side, SIDES) for side in sides):
        raise OptionError(
            f"size must be a width and a height, each from {SIDES[0]} to {SIDES[1]:,} pixels, "
            f"such as 900x600, not {size!r}."
        )
    return round(sides[0]), round(sides[1])


def _is_within(value: object, bounds: tuple[int, int]) -> bool:
    return isinstance(value, Real) and bounds[0] <= float(value) <= bounds[1]


def _reasons(result: Answer, view: View) -> dict[int, str]:
    """Why a node is in or out, by its place in the view. Members come first if there are many."""
    is_member = np.isin(view.nodes, np.concatenate([NO_NODES, *result.members]))
    places = np.argsort(~is_member, kind="stable")[:_MOST_EXPLAINED].tolist()
    return {place: result.run.why(int(view.nodes[place])) for place in places}
