"""A view as the query string of a link, and back.

/?graph=karate&node=9&method=c-mlc&cut=first
/?graph=lesmis&node=Marius&method=kith&weights=true&keep=Cosette&min_weight=2
/compare?graph=karate&node=9&panel=solcd&panel=locd:variant=2
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from lcd_app.session import limits
from lcd_app.session.choices import FEWEST_PANELS, MOST_PANELS, choose, main_choices, with_weights
from lcd_app.session.state import Session
from lcd_core.arrays import Nodes
from lcd_core.errors import LcdError
from lcd_core.evaluation.choices import parse_choices
from lcd_core.method import WEIGHTS
from lcd_core.methods.registry import get_method
from lcd_core.options import Option, as_text

Link = Mapping[str, list[str]]

TOKEN = "visit"
"""The key of a stored visit. `visits` reads it."""
_LOOKS = ("colour_by", "size_by")
OWN_KEYS = (
    *("graph", "node", "min_weight", "method", "keep", "drop", "cut_at", "known_group"),
    *("panel", "view", TOKEN, *_LOOKS),
)
_ADDED_BY_OTHERS = ("utm_", "embed", "fbclid", "gclid")
_MIN_WEIGHT = Option("float", None, "", name="min_weight")
_CUT_AT = Option("int", None, "", low=1, name="Each part of cut_at")


def link_to(state: Session, page: str | None = None) -> dict[str, list[str]]:
    """What this page shows, or the present one. Defaults are left out."""
    page = page or state.page
    link = {
        "graph": [state.source.name],
        "node": _names(state, state.query),
        "min_weight": [] if state.min_weight is None else [repr(float(state.min_weight))],
    }
    if page == "explore":
        shown = state.shown
        link["method"] = [state.choice.method]
        link |= {name: [as_text(value)] for name, value in state.choice.options.items()}
        link["keep"] = _names(state, state.steering.keep)
        link["drop"] = _names(state, state.steering.drop)
        link["cut_at"] = [f"{curve}:{size}" for curve, size in shown.cuts.items()]
        link["known_group"] = [] if shown.known_group is None else [str(shown.known_group + 1)]
        link |= {name: [value] for name in _LOOKS if (value := getattr(state.looks, name))}
    if page == "compare":
        link["panel"] = [choice.label for choice in state.panels]
        link["view"] = [state.compare_view] if state.compare_view else []
    return {key: values for key, values in link.items() if values}


def follow(state: Session, link: Link) -> None:
    """Take from a link all that is right in it, and tell the rest in `state.problems`.

    A link that names a method or panels is a whole view, so what it leaves out is at its default.
    """
    is_found = False
    with _reported(state):
        if "graph" in link:
            state.use_named(link["graph"][-1])
        if "node" in link:
            state.ask(_positions(state, link, "node"))
        is_found = True
    if is_found and ("graph" in link or "min_weight" in link):
        with _reported(state):
            least = link.get("min_weight")
            state.use_min_weight(_MIN_WEIGHT.parse(least[-1]) if least else None)
    with _reported(state):
        _follow_method(state, link)
        if is_found:
            _follow_answer(state, link)
    if "panel" in link:
        _follow_panels(state, link)


def _follow_method(state: Session, link: Link) -> None:
    choice = choose(link["method"][-1]) if "method" in link else state.choice
    for name, values in link.items():
        if name not in OWN_KEYS and not name.startswith(_ADDED_BY_OTHERS):
            with _reported(state):
                choice = choose(choice.method, {**choice.options, name: values[-1]})
    if WEIGHTS.name in choice.options and not state.graph.weighted:
        choice = with_weights(choice, False)
        state.problems.append(f"{state.graph.title} has no weights, so all edges count alike.")
    state.use_method(choice.method, choice.options)


def _follow_answer(state: Session, link: Link) -> None:
    if "method" in link:
        state.clear_steering()
        state.shown.cuts, state.shown.known_group = {}, None
    for name in _LOOKS:
        if name in link or "method" in link:
            setattr(state.looks, name, link[name][-1] if name in link else None)
    if not state.can_steer and ("keep" in link or "drop" in link):
        title = get_method(state.choice.method).title
        state.problems.append(f"{title} can't be steered, so keep and drop are left out.")
    for key, belongs in (("keep", True), ("drop", False)):
        with _reported(state):
            for node in _positions(state, link, key) if state.can_steer else []:
                state.steer(node, belongs)
    for written in link.get("cut_at", [])[: limits.LINKED_NODES]:
        curve, _, size = written.rpartition(":")
        state.move_cut(_CUT_AT.parse(curve or 1), _CUT_AT.parse(size))
    if "known_group" in link:
        known = Option("int", None, "", 1, len(state.graph.true_sets), name="known_group")
        state.shown.known_group = known.parse(link["known_group"][-1]) - 1


def _follow_panels(state: Session, link: Link) -> None:
    labels = link["panel"]
    if len(labels) > MOST_PANELS:
        state.problems.append(f"Compare has {MOST_PANELS} panels, so the rest are left out.")
    panels = []
    for label in labels[:MOST_PANELS]:
        with _reported(state):
            written = parse_choices(label)[0]
            panels.append(choose(written.method, written.options))
    spare = [choice for choice in main_choices() if choice not in panels]
    panels = [*panels, *spare][: max(len(panels), FEWEST_PANELS)]
    if not state.graph.weighted or (WEIGHTS.name in link and "method" not in link):
        panels = [with_weights(choice, state.weights) for choice in panels]
    state.panels, state.compare_view = panels, link.get("view", [""])[-1]


def _names(state: Session, nodes: Nodes) -> list[str]:
    return [str(name) for name in state.graph.nodes.take(nodes)]


def _positions(state: Session, link: Link, key: str) -> list[int]:
    names = link.get(key, [])
    if len(names) > limits.LINKED_NODES:
        state.problems.append(f"A link gives {key} up to {limits.LINKED_NODES} times.")
    return [state.graph.index(name) for name in names[: limits.LINKED_NODES]]


@contextmanager
def _reported(state: Session) -> Iterator[None]:
    try:
        yield
    except LcdError as error:
        state.problems.append(str(error))
