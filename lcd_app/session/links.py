"""A view as the query string of a link, and back.

/?graph=karate&node=9&method=c-mlc&cut=first
/compare?graph=karate&node=9&panel=solcd&panel=locd:variant=2
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from lcd_app.session.choices import FEWEST_PANELS, MOST_PANELS, choose, main_choices
from lcd_app.session.state import Session
from lcd_core.errors import LcdError
from lcd_core.evaluation.contenders import contenders
from lcd_core.options import as_text

Link = Mapping[str, list[str]]

_OWN_KEYS = ("graph", "node", "method", "panel")
_ADDED_BY_OTHERS = ("utm_", "embed", "fbclid", "gclid")
_MOST_NODES = 200


def link_to(state: Session) -> dict[str, list[str]]:
    link = {"graph": [state.source.name]}
    if len(state.query):
        link["node"] = [str(name) for name in state.graph.nodes.take(state.query)]
    if state.page == "explore":
        link["method"] = [state.choice.method]
        link |= {name: [as_text(value)] for name, value in state.choice.options.items()}
    if state.page == "compare":
        link["panel"] = [choice.label for choice in state.panels]
    return link


def was_changed_by_browser(state: Session, given: Link) -> bool:
    """Whether the address changed while the state did not, as it does with the Back button."""
    is_linked = state.page in ("explore", "compare")
    return is_linked and bool(given) and given != state.link == link_to(state)


def follow(state: Session, link: Link) -> None:
    """Take from a link all that is right in it, and tell the rest in `state.problems`."""
    with _reported(state):
        if "graph" in link:
            state.use_named(link["graph"][-1])
        if "node" in link:
            state.ask([state.graph.index(name) for name in link["node"][:_MOST_NODES]])
    with _reported(state):
        _follow_method(state, link)
    if "panel" in link:
        _follow_panels(state, link["panel"])


def _follow_method(state: Session, link: Link) -> None:
    if "method" in link:
        state.use_method(link["method"][-1], {})
    for name, values in link.items():
        if name not in _OWN_KEYS and not name.startswith(_ADDED_BY_OTHERS):
            with _reported(state):
                state.use_method(state.choice.method, {**state.choice.options, name: values[-1]})


def _follow_panels(state: Session, labels: list[str]) -> None:
    if len(labels) > MOST_PANELS:
        state.problems.append(f"Compare has {MOST_PANELS} panels, so the rest are left out.")
    panels = []
    for label in labels[:MOST_PANELS]:
        with _reported(state):
            written = contenders(label)[0]
            panels.append(choose(written.method, written.options))
    spare = [choice for choice in main_choices() if choice not in panels]
    state.panels = [*panels, *spare][: max(len(panels), FEWEST_PANELS)]


@contextmanager
def _reported(state: Session) -> Iterator[None]:
    try:
        yield
    except LcdError as error:
        state.problems.append(str(error))
