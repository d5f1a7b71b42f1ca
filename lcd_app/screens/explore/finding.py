"""A result as the user is looking at it. It lasts for one run of the page. No Streamlit."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_app.screens.explore.study import Study
from lcd_app.session.choices import title_of
from lcd_app.session.state import Session
from lcd_core.arrays import Nodes
from lcd_core.drawing import edits
from lcd_core.drawing.captions import query_phrase
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import NO_NODES, View
from lcd_core.insight.gene_sets import MatchedSets
from lcd_core.methods.registry import get_method
from lcd_core.result import Result
from lcd_core.stages import Groups, Mark, Scores, Stage

MOST_CARDS = 60
_MOST_DOUBTFUL = 3


@dataclass(eq=False)
class Finding:
    """The choices themselves are in `state`."""

    state: Session
    result: Result

    @cached_property
    def study(self) -> Study:
        return Study.of(self.state, self.result)

    # Stages

    @property
    def stage_number(self) -> int:
        titles, wanted = [stage.title for stage in self.result.stages], self.state.shown.stage
        return titles.index(wanted) if wanted in titles else len(titles) - 1

    @property
    def stage(self) -> Stage:
        return self.result.stages[self.stage_number]

    @property
    def is_finished(self) -> bool:
        return self.stage is self.result.stages[-1]

    @property
    def sentence(self) -> str:
        """A stage's own sentence may tell of another community than the one singled out."""
        if self.singled is None or not self._has_scores_for_each:
            return self.stage.text
        scores = (mark for mark in self.stage.marks if isinstance(mark, Scores))
        own = next((mark.label for mark in scores if mark.community == self.singled), None)
        if own is None or self.is_finished:
            return self.stage.text
        return f"The colours show {own}, for community {self.singled + 1} alone."

    @property
    def _has_scores_for_each(self) -> bool:
        scores = (mark for mark in self.stage.marks if isinstance(mark, Scores))
        return any(mark.community is not None for mark in scores)

    @property
    def scores_on_request(self) -> str:
        """The label of the scores that this stage can write into its nodes, or nothing."""
        scores = (mark for mark in self.stage.marks if isinstance(mark, Scores))
        return next((mark.label for mark in scores if mark.show == "on request"), "")

    def go_to(self, number: int) -> None:
        stages = self.result.stages
        self.state.shown.stage = stages[number].title if 0 <= number < len(stages) - 1 else None

    # Communities

    @property
    def singled(self) -> int | None:
        return self.state.shown.singled

    @property
    def subject(self) -> int:
        """The community that the tabs tell of."""
        return self.singled or 0

    def single_out(self, community: int) -> None:
        """Show one community alone, or all again. A stage that can't do so yields to the last."""
        self.state.shown.singled = None if community == self.singled else community
        self.state.shown.together = False
        if not self._has_scores_for_each:
            self.state.shown.stage = None

    @property
    def gene_sets(self) -> MatchedSets | None:
        loaded = self.state.findings.gene_sets
        return loaded.matched if loaded else None

    def name_of(self, members: Nodes) -> str | None:
        """The user's name for these members, or else their best term."""
        given = self.state.findings.name_of(members)
        return given or self.study.best_term(members, self.gene_sets)

    @cached_property
    def names(self) -> list[str]:
        """One for each community, and no two alike."""
        found = [self.name_of(members) for members in self.result.members[:MOST_CARDS]]
        found += [None] * (len(self.result.members) - len(found))
        seen: Counter[str] = Counter()
        names = []
        for number, name in enumerate(found, start=1):
            name = name or f"Community {number}"
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
        return names

    def colours(self) -> list[str]:
        """The colour that each community has in the finished picture."""
        finished = list(self.result.stages[-1].marks)
        colours = list(map(Panel(finished).colour, range(len(self.result.members))))
        if self.singled is not None:
            alone = Panel(edits.singled_out(finished, self.singled))
            colours[self.singled] = alone.colour(self.singled)
        return colours

    # Scales and doubts cost time, so they are there only once the user has asked.

    @property
    def has_scales(self) -> bool:
        return "scale" in get_method(self.result.method).options

    @property
    def shows_scales(self) -> bool:
        state = self.state
        return self.has_scales and (state.looks.scales or "scale" in state.choice.options)

    def show_scales(self, is_wanted: bool) -> None:
        """Without them, the answer is the method's own again."""
        self.state.looks.scales = is_wanted
        if not is_wanted:
            self.state.use_option("scale", None)

    @property
    def scales(self) -> list[Nodes]:
        return (self.study.scales().value if self.shows_scales else None) or []

    @property
    def is_correcting(self) -> bool:
        return self.state.looks.correcting and self.state.can_steer

    @property
    def doubtful(self) -> Nodes:
        nodes = self.study.doubtful().value if self.is_correcting else None
        return NO_NODES if nodes is None else nodes[:_MOST_DOUBTFUL]

    @property
    def badged(self) -> Nodes:
        """The nodes that must be in the picture, members or not."""
        return np.concatenate([self.result.keep_nodes, self.result.drop_nodes, self.doubtful])

    # The picture

    @property
    def marks(self) -> list[Mark]:
        marks = list(self.stage.marks)
        if self.singled is not None and self.is_finished:
            marks = edits.singled_out(marks, self.singled)
        return edits.with_scores_of(marks, self.singled)

    def panel(self, view: View, status: str) -> Panel:
        result, marks, looks = self.result, self.marks, self.state.looks
        method, is_finished = title_of(self.state.choice), self.is_finished
        grouped = [nodes for mark in marks if isinstance(mark, Groups) for nodes in mark.sets]
        parts = [query_phrase(result.graph, result.query_nodes), view.what_is_hidden(grouped)]
        return Panel(
            marks,
            method if is_finished else f"{method}: {self.stage.title}",
            " · ".join(filter(None, parts)),
            result.query_nodes,
            truth=looks.truth,
            numbers=looks.numbers,
            why=result.run.why,
            status=status,
            outlines=looks.outlines,
            scales=self.scales if is_finished else (),
            colour_by=looks.colour_by if is_finished else None,
            size_by=looks.size_by,
            keep=result.keep_nodes,
            drop=result.drop_nodes,
            doubtful=self.doubtful,
            weights=self.state.weights,
            arrowheads=looks.arrowheads,
            label_size=looks.label_size,
            names=self.names if is_finished else (),
            known_group=self.state.shown.known_group,
        )
