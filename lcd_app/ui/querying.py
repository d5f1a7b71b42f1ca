"""What Explore and Compare share: from the query to answers, a view, and a canvas to click on."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lcd_app.session.answers import Answers, Attempt
from lcd_app.session.choices import Choice
from lcd_app.session.state import Session
from lcd_app.session.steering import Steering
from lcd_app.ui import frame
from lcd_app.ui.canvas import component
from lcd_core.arrays import Nodes, as_nodes
from lcd_core.drawing.picture import Panel
from lcd_core.drawing.view import MOST_NODES, NO_NODES, View, hidden_neighbours, view_for, view_of
from lcd_core.errors import LcdError
from lcd_core.result import Result

_POLL_SECONDS, _COMPILING_POLL_SECONDS = 0.05, 0.5


class _Moment(NamedTuple):
    """The state before a click on `node`."""

    node: int
    query: Nodes
    choice: Choice
    steering: Steering
    cuts: dict[int, int]
    view: View | None
    opened: Nodes


class Querying:
    """One user's recent answers and view on one graph."""

    def __init__(self, state: Session) -> None:
        self._state = state
        self._answers = Answers(state.graph)
        self._view: View | None = None
        self._opened = NO_NODES
        self._viewed: tuple[object, ...] = ()
        self._is_provisional = False
        self._before_click: _Moment | None = None
        self._refusal = ""
        self._page = state.page
        state.on_leaving = self._answers.stop

    @classmethod
    def of(cls, state: Session) -> Querying:
        if "querying" not in state.derived:
            state.derived["querying"] = cls(state)
        kept: Querying = state.derived["querying"]
        return kept

    def answer(
        self,
        choices: Sequence[Choice],
        patience: float,
        extra: Callable[[Result], Nodes] | None = None,
        scales: Callable[[Result], list[Nodes]] | None = None,
    ) -> tuple[list[Attempt], View]:
        """The answers so far, and a view that shows them, with the `extra` nodes and `scales`."""
        state = self._state
        frame.write_link(state)
        if state.page == "explore":
            answers = self._answers.get(state.query, choices, patience, state.steering)
            answers = [self._as_shown(answer) for answer in answers]
        else:
            answers = self._answers.get(state.query, choices, patience)
        results = [answer.result for answer in answers if answer.result]
        if state.page != self._page:
            self._page, self._view = state.page, None
        opened = np.concatenate([self._opened, *(map(extra, results) if extra else [])])
        nested = [nodes for result in results for nodes in scales(result)] if scales else []
        viewed = (state.query.tobytes(), opened.tobytes(), *map(len, nested), *results)
        if self._view is None or viewed != self._viewed:
            previous = None if self._is_provisional else self._view
            if results:
                self._view = view_for(
                    results, opened=as_nodes(opened), previous=previous, scales=nested
                )
                # A first layout is made again once every answer is in.
                self._is_provisional = previous is None and any(each.pending for each in answers)
            elif previous is None or (previous.locate(state.query) < 0).any():
                self._view, self._is_provisional = view_of(state.graph, state.query), True
            self._viewed = viewed
        assert self._view is not None
        return answers, self._view

    def _as_shown(self, answer: Attempt) -> Attempt:
        """A link or a saved visit can name a cut or a community that the answer does not have."""
        shown = self._state.shown
        try:
            answer = answer.with_cuts(shown.cuts)
        except LcdError as error:
            shown.cuts, self._refusal = {}, str(error)
            frame.write_link(self._state)
        if answer.result and shown.singled not in range(len(answer.result.members)):
            shown.singled = None
        return answer

    def draw(
        self, panels: Sequence[Panel], *, key: str, height: str, name: str, **settings: Any
    ) -> None:
        """Draw on the view of the last `answer`. `name` goes into the names of saved figures."""
        assert self._view is not None
        component.draw(
            self._view,
            panels,
            key=key,
            on_click=self.click,
            on_expand=self._expand,
            on_tidy=self._tidy,
            height=height,
            file_name=self.file_stem(name),
            **settings,
        )

    def file_stem(self, name: str) -> str:
        graph, query = self._state.graph, self._state.query
        words = [graph.title, *map(str, graph.nodes.take(query[:3])), name]
        return "-".join(re.sub(r"[^\w-]+", "_", word).strip("_")[:30] for word in words)

    def click(self, node: int, shift: bool) -> None:
        """Make a node the query, or with `shift` add it to the query or take it out."""
        state = self._state
        self._before_click = _Moment(
            node,
            state.query,
            state.choice,
            state.steering,
            state.shown.cuts,
            self._view,
            self._opened,
        )
        if not shift:
            state.ask([node])
            self._opened = NO_NODES
        else:
            state.toggle(node)

    def ask(self, nodes: Sequence[int], add: bool = False) -> None:
        """Make these nodes the query. With `add`, several join it and one is toggled."""
        if len(nodes) == 1:
            self.click(nodes[0], add)
        elif len(nodes):
            self._state.ask([*(self._state.query.tolist() if add else []), *nodes])
            self._opened = NO_NODES

    def take_refusal(self) -> str:
        """Why a cut could not be moved, once."""
        refusal, self._refusal = self._refusal, ""
        return refusal

    def _expand(self, node: int) -> None:
        """A double-click begins with a click, which is taken back."""
        before, self._before_click = self._before_click, None
        if before and before.node == node:
            self._state.ask(before.query)
            self._state.use_method(before.choice.method, before.choice.options)
            self._state.use_steering(before.steering)
            self._state.shown.cuts = before.cuts
            self._view, self._opened = before.view, before.opened
        if self._view is not None:
            wanted = [*self._opened, node, *hidden_neighbours(self._view, node)]
            self._opened = as_nodes(wanted[-MOST_NODES // 2 :])
        self._viewed = ()

    def _tidy(self) -> None:
        self._view = None


def keep_asking(answers: Sequence[Attempt]) -> None:
    """Run the fragment again soon, for as long as an answer is pending."""
    pending = [answer for answer in answers if answer.pending]
    slowly = all(answer.compiling for answer in pending)
    seconds = _COMPILING_POLL_SECONDS if slowly else _POLL_SECONDS
    component.call_later(seconds if pending else None, key="lcd-poll")
