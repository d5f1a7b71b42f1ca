"""The menus that set up generated graphs, and generate one."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.benchmark.generating import checked_for_app, use_generated, zipped
from lcd_app.screens.benchmark.plan import LFR, Plan
from lcd_app.session import sources
from lcd_app.session.jobs import Job, Status
from lcd_app.session.state import Session
from lcd_app.ui import text
from lcd_app.ui.widgets.options import edit_options
from lcd_core.generators.lfr import generate_lfr
from lcd_core.generators.lfr_settings import WEIGHT_SETTINGS, LfrSettings
from lcd_core.graph import Graph
from lcd_core.options import declared

_SECONDS_BETWEEN_LOOKS = 0.25


def settings_menu(plan: Plan) -> None:
    with st.popover("Other settings of the graphs", icon=":material/tune:", width="stretch"):
        _settings(plan, swept=plan.setting)


def generate_menu(state: Session, plan: Plan) -> None:
    with st.popover("Generate an LFR graph", icon=":material/casino:", width="stretch"):
        _settings(plan)
        is_in_use = state.source.name == sources.GENERATED
        with st.container(horizontal=True, gap="xsmall"):
            pressed = st.button("Generate", type="primary")
            if is_in_use:
                make = partial(zipped, state.source.graph)
                st.download_button("Download its files", make, "lfr.zip", on_click="ignore")
        if pressed:
            _generate(state, plan)
        elif is_in_use:
            graph = state.source.graph
            text.caption(
                f"Now in use on every page: {graph.n_nodes:,} nodes, {graph.n_edges:,} edges and "
                f"{len(graph.true_sets):,} communities."
            )


def _settings(plan: Plan, swept: str = "") -> None:
    """The settings of the weights appear with the switch, and go with it."""
    switch, *of_weights = WEIGHT_SETTINGS
    needs_weights = swept in of_weights
    hidden = {swept}
    if needs_weights:
        hidden.add(switch)
    elif switch not in plan.lfr:
        hidden.update(of_weights)

    def change(values: dict[str, object]) -> None:
        if needs_weights:
            values[switch] = True
        is_off = switch not in values
        plan.lfr = {k: value for k, value in values.items() if not (is_off and k in of_weights)}

    options = {name: each for name, each in declared(LfrSettings).items() if name not in hidden}
    with st.container(width=640, key="benchmark-lfr"):
        edit_options(options, plan.lfr, change, key="lfr", method=LFR)


def _generate(state: Session, plan: Plan) -> None:
    made: list[Graph] = []

    def work(status: Status) -> None:
        status.report("Generating")
        made.append(generate_lfr(**vars(checked_for_app(plan.lfr))))

    job, doing = Job(work), st.empty()
    try:
        # Each caption lets Streamlit end this run, if the user has moved on or left.
        while job.is_running(_SECONDS_BETWEEN_LOOKS):
            doing.caption(text.plain(job.status.doing))
    finally:
        job.stop()
    doing.empty()
    if made:
        use_generated(state, made[0])
        st.rerun()
    text.error(job.status.problem)
