"""The widgets that set up a benchmark."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from lcd_app.screens.benchmark.lfr_form import generate_menu, settings_menu
from lcd_app.screens.benchmark.plan import SWEPT_SETTINGS, Kind, Plan, Queries, Weights
from lcd_app.session.choices import choose, title_of
from lcd_app.session.state import Session
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound, bound_to
from lcd_app.ui.widgets.graphs import graph_picker
from lcd_app.ui.widgets.methods import method_label, method_select
from lcd_app.ui.widgets.options import option_widgets
from lcd_core.evaluation.choices import parse_choices
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.methods.registry import get_method, methods
from lcd_core.seeding import centralities

_PLAN, _DRAFT = "benchmark-plan", "benchmark-draft"
_STYLE = (Path(__file__).parent / "form.css").read_text(encoding="utf-8")


def plan_form(state: Session) -> Plan:
    plan: Plan = st.session_state.setdefault(_PLAN, Plan())
    st.html(f"<style>{_STYLE}</style>")
    st.radio("Experiment", **_enumerated(plan, "kind", list(Kind)))
    if plan.is_generated:
        _setting_to_sweep(plan)
        settings_menu(plan)
    else:
        graph_picker(state, width=600)
        if state.min_weight is not None:
            text.caption(f"Without the edges that weigh under {state.min_weight:g}, as in Explore.")
        generate_menu(state, plan)
    if plan.kind is Kind.COVERS:
        _centrality_list(plan)
    else:
        _method_list(plan)
    if plan.kind is Kind.OPTION:
        _option_to_sweep(plan)
    if plan.has_weights(state.graph):
        _one_of("Weights", plan, "weights", list(Weights), "Whether heavier edges count for more.")
    if plan.kind is not Kind.COVERS:
        _queries(plan)
        _scoring(plan)
    return plan


def _enumerated(plan: Plan, field: str, members: Sequence[Enum]) -> dict[str, Any]:
    """Keywords for a widget that offers the members by their values."""
    current = getattr(plan, field)
    tied = bound(
        f"benchmark-{field}", current.value, lambda word: setattr(plan, field, type(current)(word))
    )
    return {"options": [member.value for member in members], **tied}


def _one_of(label: str, plan: Plan, field: str, members: Sequence[Enum], help: str) -> None:
    offered = _enumerated(plan, field, members)
    st.segmented_control(label, required=True, width="stretch", help=help, **offered)


def _setting_to_sweep(plan: Plan) -> None:
    titles = {name: plan.words_for(name) for name in SWEPT_SETTINGS}
    st.selectbox(
        "The graphs differ in",
        list(titles),
        format_func=titles.__getitem__,
        help="An LFR graph, which has planted communities, is generated for each value.",
        **bound_to("benchmark-setting", plan, "setting"),
    )
    _values(plan, plan.setting)


def _option_to_sweep(plan: Plan) -> None:
    if plan.swept is None:
        text.caption("None of these methods has an option.")
        return
    titles = {
        swept: f"{get_method(swept.rpartition('.')[0]).title}: {plan.words_for(swept)}"
        for swept in plan.options()
    }
    st.selectbox(
        "Option",
        list(titles),
        format_func=titles.__getitem__,
        help="The other methods are drawn beside it as level lines.",
        **bound("benchmark-option", plan.swept, partial(setattr, plan, "option")),
    )
    _values(plan, plan.swept)


def _values(plan: Plan, swept: str) -> None:
    option = plan.declaration(swept)
    st.text_input(
        "Values",
        help=text.plain(f"{option.help} Each is {option.allowed}."),
        **bound(
            "benchmark-values", plan.typed_values(swept), partial(plan.typed.__setitem__, swept)
        ),
    )


def _centrality_list(plan: Plan) -> None:
    titles = {name: each.title for name, each in centralities().items()}
    with st.container(key="benchmark-list"):
        st.multiselect(
            "Seeds chosen by",
            list(titles),
            format_func=titles.__getitem__,
            **bound_to("benchmark-centralities", plan, "centralities"),
        )


def _method_list(plan: Plan) -> None:
    titles = {name: method.title for name, method in methods().items()}
    titles |= {name: method_label(name) for name, method in methods().items() if not method.local}
    titles |= {x: title_of(parse_choices(x)[0]) for x in plan.methods if x not in titles}
    with st.container(key="benchmark-list"):
        st.multiselect(
            "Methods",
            list(titles),
            format_func=titles.__getitem__,
            **bound_to("benchmark-methods", plan, "methods"),
        )
    with (
        st.popover("Add one with other options", icon=":material/add:", width="stretch"),
        st.container(width=330, gap="xsmall"),
    ):
        method = st.session_state.get(_DRAFT, next(iter(methods())))
        method_select(method, partial(st.session_state.__setitem__, _DRAFT), key=f"{_DRAFT}-method")
        options = option_widgets(
            get_method(method).options, key=f"{_DRAFT}-{method}", method=method
        )
        label = choose(method, options).label
        st.button(
            "Add to the list",
            type="primary",
            disabled=label in plan.methods,
            on_click=partial(setattr, plan, "methods", [*plan.methods, label]),
        )


def _queries(plan: Plan) -> None:
    _one_of("Queries", plan, "queries", list(Queries), "The nodes that each method is asked about.")
    if plan.queries is Queries.FILE:
        file = st.file_uploader("One node a line", key="benchmark-file", max_upload_size=20)
        plan.file = file.getvalue() if file else None
        return
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        count = bound_to("benchmark-count", plan, "count")
        st.number_input("How many", 1, 100_000, step=50, **count)
        if plan.queries is Queries.BY_GROUPS:
            st.text_input(
                "Groups of a node",
                help="That many nodes are drawn for each of these numbers of known groups. "
                "2+ means two or more.",
                **bound_to("benchmark-memberships", plan, "memberships"),
            )


def _scoring(plan: Plan) -> None:
    with st.expander("More"):
        st.toggle(
            "Only known groups of {:,} to {:,}".format(*TRUE_SIZES),
            help="As in the C-MLC paper, smaller and larger known groups don't count.",
            **bound_to("benchmark-sizes", plan, "usual_sizes"),
        )
        st.toggle(
            "Is the query central? (LCE, LCU)",
            help="SOLCD's measures of whether the query is the centre. They can be slow.",
            **bound_to("benchmark-lce", plan, "lce"),
        )
        seed = bound_to("benchmark-state", plan, "random_state")
        st.number_input("Random seed of the queries", 0, 2**31, **seed)
