"""The Streamlit side of the canvas.

The library, the geometry and the colours are separate elements. Streamlit does not resend a large
element that has not changed, so a click costs only its colours.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import streamlit as st

from lcd_core.drawing.panel import Panel
from lcd_core.drawing.picture import Picture
from lcd_core.drawing.view import View
from lcd_core.drawing.web import bundle

_HERE = Path(__file__).parent
_SCRIPTS = ("focus", "bars", "cards", "table", "kept", "search", "mounts")
_FORWARD = """
export default async function (component) {
  if (!globalThis.lcdCanvas) {
    await new Promise((resolve) => addEventListener("lcd-ready", resolve, { once: true }));
  }
  return globalThis.lcdCanvas.%s(component);
}
"""


@dataclass(frozen=True)
class Steerable:
    """Lets a user say on the canvas whether a node belongs. While `correcting`, a click does."""

    on_rule: Callable[[int, bool | None], object]
    on_undo: Callable[[], object]
    ruled: list[int]
    correcting: bool


def load_library() -> None:
    """Send the scripts and styles. The frame does this once on every page."""
    with st.container(key="lcd-hidden-library"):
        _library()(key="lcd-library")


def draw(
    view: View,
    panels: Sequence[Panel],
    *,
    key: str,
    on_click: Callable[[int, bool], None] | None = None,
    on_expand: Callable[[int], None] | None = None,
    on_tidy: Callable[[], None] | None = None,
    height: str = "560px",
    file_name: str = "figure",
    steering: Steerable | None = None,
) -> None:
    """Draw linked panels on one view. `height` is that of one panel, as a CSS length.

    `on_click(node, shift)` and `on_expand(node)` are callbacks for a click and a double-click, and
    get a position in the graph. `on_tidy` adds a button that asks for a fresh layout.
    """
    data = {
        "board": key,
        "view": view.token,
        "panels": [Picture(view, panel).to_data() for panel in panels],
        "height": height,
        "fileName": file_name,
        "clickable": on_click is not None,
        "expandable": on_expand is not None and not view.is_whole,
        "tidyable": on_tidy is not None and not view.is_whole,
        "steering": steering and {"ruled": steering.ruled, "correcting": steering.correcting},
    }

    def dispatch(event: Mapping[str, Any]) -> None:
        node = event.get("node", 0)
        if event["kind"] == "tidy" and on_tidy:
            on_tidy()
        elif event["kind"] == "undo" and steering:
            steering.on_undo()
        elif event.get("lineage") not in _lineages(key, view) or not 0 <= node < view.graph.n_nodes:
            return  # The gesture was made on a picture that has since been replaced.
        elif event["kind"] == "click" and on_click:
            on_click(node, event["shift"])
        elif event["kind"] == "expand" and on_expand:
            on_expand(node)
        elif event["kind"] == "rule" and steering:
            steering.on_rule(node, event["belongs"])

    _lineages(key, view)
    with st.container(gap=None):
        mount("geometry", f"{key}-geometry", {"board": key, **view.geometry})
        mount("board", key, data, dispatch)
        _answer_why(key, view, panels)


def save_buttons() -> None:
    """Buttons that save the page's first drawing as it is seen. js/mounts.js does their work."""
    for kind in ("svg", "png"):
        st.button(f"Figure ({kind.upper()})", key=f"lcd-save-{kind}")


def call_later(seconds: float | None, *, key: str) -> None:
    """Rerun the fragment once the browser has shown this run for a while. None calls that off."""
    count = st.session_state.get(f"{key}-count", 0) + (seconds is not None)
    st.session_state[f"{key}-count"] = count
    with st.container(key=f"lcd-hidden-{key}"):
        mount("timer", key, {"seconds": seconds, "count": count})


def mount(
    part: str, key: str, data: Mapping[str, Any], on_event: Callable[[Any], object] | None = None
) -> None:
    """Hand `data` to one of the functions in js/mounts.js, and its events to `on_event`."""
    handler = partial(_handle, key, on_event)
    # One string, so that Streamlit does not search the data for tables.
    payload = {"json": json.dumps(data, separators=(",", ":"), default=_plain_number)}
    _part(part)(key=key, data=payload, on_event_change=handler)


def _plain_number(value: Any) -> Any:
    return value.item()


def _handle(key: str, on_event: Callable[[Any], object] | None) -> None:
    event = st.session_state[key].get("event")
    if on_event is not None and event is not None:
        on_event(event)


def _lineages(key: str, view: View) -> list[str]:
    """The last few layouts of this graph that the board has shown."""
    graph, lineages = st.session_state.get(f"{key}-lineages", (None, []))
    lineages = lineages if graph == id(view.graph) else []
    if view.lineage not in lineages:
        lineages = [*lineages[-3:], view.lineage]
    st.session_state[f"{key}-lineages"] = (id(view.graph), lineages)
    return list(lineages)


@st.fragment
def _answer_why(key: str, view: View, panels: Sequence[Panel]) -> None:
    """Tooltips ask for one sentence at a time, which reruns nothing but this."""
    asked = st.session_state.pop(f"{key}-asked", None)
    answer = {"board": key}
    if asked and asked["panel"] < len(panels) and 0 <= asked["node"] < view.graph.n_nodes:
        why = panels[asked["panel"]].why
        answer |= {**asked, "text": why(asked["node"]) if why else ""}
    mount("why", f"{key}-why", answer, partial(st.session_state.__setitem__, f"{key}-asked"))


# Components are declared on every use, since the registry belongs to one Streamlit runtime.


def _library() -> Callable[..., Any]:
    styles = bundle.styles(_HERE / "search.css", _HERE / "side.css")
    return st.components.v2.component(
        "lcd_library", js=_library_module(), css=styles, isolate_styles=False
    )


@cache
def _library_module() -> str:
    script = bundle.script(*(_HERE / "js" / f"{name}.js" for name in _SCRIPTS))
    return f"{script}\nexport default function () {{}}\n"


def _part(name: str) -> Callable[..., Any]:
    return st.components.v2.component(f"lcd_{name}", js=_FORWARD % name, isolate_styles=False)
