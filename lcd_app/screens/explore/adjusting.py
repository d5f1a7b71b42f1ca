"""Under the cards: tighter or wider, corrections, the least weight, and the picture's look."""

from __future__ import annotations

from functools import partial

import numpy as np
import streamlit as st

from lcd_app.screens.explore.finding import Finding
from lcd_app.session import limits
from lcd_app.session.state import Session
from lcd_app.ui import text
from lcd_app.ui.widgets.bars import Switch, show_switches
from lcd_app.ui.widgets.binding import bound, bound_to
from lcd_core.drawing.attributes import colour_choices, size_choices
from lcd_core.drawing.view import NO_NODES
from lcd_core.graph import Graph
from lcd_core.stages import listed

_LOOK = "lcd-look-is-open"
_WEIGHT_STOPS = 50
_SAMPLED_WEIGHTS = 200_000


def switches(finding: Finding) -> None:
    state, offered = finding.state, []
    if finding.has_scales:
        meaning = "Outline the nested communities, and choose among them"
        offered.append(
            Switch("Tighter or wider", meaning, finding.shows_scales, finding.show_scales)
        )
    if state.can_steer:
        meaning, correct = "Say which nodes belong", partial(setattr, state.looks, "correcting")
        offered.append(Switch("Correct it", meaning, finding.is_correcting, correct))
    is_open, show = st.session_state.get(_LOOK, False), partial(st.session_state.__setitem__, _LOOK)
    offered.append(Switch("Appearance", "Colours, sizes, outlines and shapes", is_open, show))
    show_switches(offered, key="lcd-switches")


def controls(finding: Finding) -> None:
    """Those that are switched on, and those that the answer or the graph calls for."""
    state = finding.state
    if finding.shows_scales:
        _scales(finding)
    if finding.is_correcting:
        _question(finding)
    if state.steering.rulings:
        _rulings(state)
    if st.session_state.get(_LOOK):
        with st.container(border=True, gap="xsmall"):
            _look(finding)
    least_weight(state)


def _scales(finding: Finding) -> None:
    task, scales = finding.study.scales(), finding.scales
    if len(scales) < 2:
        alone = task.problem or "There is no other boundary around this query."
        text.caption("Looking for tighter and wider communities…" if task.is_running else alone)
        return
    first = finding.result.members[0] if finding.result.members else NO_NODES
    shown = next((at for at, nodes in enumerate(scales, 1) if np.array_equal(nodes, first)), None)
    sizes = {number: f"{len(nodes):,}" for number, nodes in enumerate(scales, start=1)}
    choose = partial(finding.state.use_option, "scale")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Tighter", width="content")
        st.segmented_control(
            "The community's size, tighter to wider",
            sizes,
            format_func=sizes.__getitem__,
            label_visibility="collapsed",
            width="stretch",
            **bound(f"lcd-scale-{'-'.join(sizes.values())}", shown, choose),
        )
        st.caption("Wider", width="content")


def _question(finding: Finding) -> None:
    state, task = finding.state, finding.study.doubtful()
    if len(finding.doubtful) == 0:
        sure = task.problem or "No node is in doubt. Click any node to rule it in or out."
        text.caption("Looking for doubtful nodes…" if task.is_running else sure)
        return
    node = int(finding.doubtful[0])
    side = "in" if any(node in nodes for nodes in finding.result.members) else "out"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        label = text.plain(state.graph.at.label(node))
        st.markdown(f"Does **{label}** belong? It is {side} now.", width="stretch")
        st.button("Yes", key="lcd-yes", on_click=state.steer, args=(node, True))
        st.button("No", key="lcd-no", on_click=state.steer, args=(node, False))


def _rulings(state: Session) -> None:
    sides = {"Ruled in": state.steering.keep, "Ruled out": state.steering.drop}
    said = [
        f"{side}: {listed([state.graph.at.label(node) for node in nodes.tolist()], 3)}."
        for side, nodes in sides.items()
        if len(nodes)
    ]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(text.plain(" ".join(said) or "No node is ruled in or out."), width="stretch")
        st.button("Undo", type="tertiary", on_click=state.undo_steering)
        st.button("Start over", type="tertiary", on_click=state.clear_steering)


def least_weight(state: Session) -> None:
    whole = state.source.graph
    if not whole.weighted or whole.n_edges > limits.THINNED_EDGES:
        return
    stops = whole.at.fact(_weight_stops)
    if len(stops) < 2:
        return
    least = stops[0] if state.min_weight is None else state.min_weight
    stops = sorted({*stops, least})

    def choose(weight: float) -> None:
        state.use_min_weight(None if weight == stops[0] else weight)

    left = f"{state.graph.n_edges:,} of {whole.n_edges:,} edges stay."
    with st.container(horizontal=True, vertical_alignment="center", key="lcd-least"):
        st.caption("Least weight", width="content", help=f"Lighter edges are left out. {left}")
        st.select_slider(
            "Least weight",
            stops,
            format_func="{:.6g}".format,
            label_visibility="collapsed",
            **bound(f"lcd-least-weight-{hash(tuple(stops))}", least, choose),
        )


def _weight_stops(graph: Graph) -> list[float]:
    """Weights are often skewed, so each stop takes away about as many edges as the last."""
    assert graph.weights is not None
    sample = graph.weights[:: 1 + len(graph.weights) // _SAMPLED_WEIGHTS]
    if len(sample) == 0:
        return []
    stops = np.unique(sample)
    if len(stops) > _WEIGHT_STOPS:
        stops = np.quantile(
            sample, np.linspace(0, 1, _WEIGHT_STOPS, endpoint=False), method="lower"
        )
    # Stops that read alike would be one choice to the slider.
    distinct = {f"{stop:.6g}": float(stop) for stop in [*stops[::-1], graph.weights.min()]}
    return sorted(distinct.values())


def _look(finding: Finding) -> None:
    graph, looks = finding.state.graph, finding.state.looks
    row = st.container(horizontal=True, gap="xsmall")
    for label, field, plain, choices in (
        ("Colour by", "colour_by", "Community", colour_choices(graph)),
        ("Size by", "size_by", "Nothing", size_choices(graph)),
    ):
        if choices:
            chosen = getattr(looks, field)
            names = [plain, *(f"{name} " if name == plain else name for name in choices)]
            values = dict(zip(names, [None, *choices], strict=True))
            shown = next((name for name, value in values.items() if value == chosen), plain)
            choose = partial(_set_look, finding.state, field, values)
            row.selectbox(label, names, **bound(f"lcd-{field}", shown, choose))
    if not (looks.colour_by or looks.size_by):  # Either brings the outlines with it.
        st.toggle("Outline the communities", **bound_to("lcd-outlines", looks, "outlines"))
    if len(graph.true_sets):
        st.toggle("Known groups as shapes", **bound_to("lcd-truth", looks, "truth"))
    if graph.directed:
        st.toggle("Arrowheads", **bound_to("lcd-arrowheads", looks, "arrowheads"))
    if label := finding.scores_on_request:
        st.toggle(text.plain(f"{label} in nodes"), **bound_to("lcd-numbers", looks, "numbers"))


def _set_look(state: Session, field: str, values: dict[str, str | None], name: str) -> None:
    setattr(state.looks, field, values[name])
