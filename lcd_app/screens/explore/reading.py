"""How a user is looking at a result: which stage, which community, which cuts. No Streamlit."""

from __future__ import annotations

from dataclasses import dataclass, field

from lcd_app.session.choices import Choice, title_of
from lcd_core.drawing import edits
from lcd_core.drawing.captions import query_phrase
from lcd_core.drawing.picture import Panel
from lcd_core.drawing.view import View
from lcd_core.result import Result
from lcd_core.stages import Groups, Mark, Scores, Stage


@dataclass(eq=False)
class Reading:
    """`singled` is the community shown alone. `cuts` maps a group to a point of its curve."""

    result: Result
    stage_number: int = -1
    singled: int | None = None
    cuts: dict[int, int] = field(default_factory=dict)

    @classmethod
    def after(cls, before: Reading | None, result: Result) -> Reading:
        """A new query stays at the same stage, so that a user can click around in it."""
        if before is not None and before.result is result:
            return before
        titles = [stage.title for stage in result.stages]
        if before and not before.is_finished and before.result.method == result.method:
            title = before.stage.title
            return cls(result, titles.index(title) if title in titles else len(titles) - 1)
        return cls(result, len(titles) - 1)

    @property
    def stage(self) -> Stage:
        return self.result.stages[self.stage_number]

    @property
    def is_finished(self) -> bool:
        return self.stage is self.result.stages[-1]

    @property
    def marks(self) -> list[Mark]:
        marks = edits.with_cuts(self.stage.marks, self.cuts, self.result.query_nodes)
        if self.singled is not None and self.is_finished:
            marks = edits.singled_out(marks, self.singled)
        return edits.with_scores_of(marks, self.singled)

    @property
    def scores_on_request(self) -> str:
        """The label of the scores that this stage can write into its nodes, or nothing."""
        scores = (mark for mark in self.stage.marks if isinstance(mark, Scores))
        return next((mark.label for mark in scores if mark.show == "on request"), "")

    def go_to(self, stage: int) -> None:
        self.stage_number = min(max(stage, 0), len(self.result.stages) - 1)
        self.cuts = {}

    def single_out(self, community: int) -> None:
        """Show one community alone, or all again. A stage that can't do so yields to the last."""
        is_known = 0 <= community < len(self.result.members)
        self.singled = community if is_known and community != self.singled else None
        scores = (mark for mark in self.stage.marks if isinstance(mark, Scores))
        if all(mark.community is None for mark in scores):
            self.go_to(len(self.result.stages))

    def panel(self, view: View, choice: Choice, truth: bool, numbers: bool, status: str) -> Panel:
        result, marks = self.result, self.marks
        title = title_of(choice) if self.is_finished else f"{title_of(choice)}: {self.stage.title}"
        grouped = [nodes for mark in marks if isinstance(mark, Groups) for nodes in mark.sets]
        parts = [query_phrase(result.graph, result.query_nodes), view.what_is_hidden(grouped)]
        return Panel(
            marks,
            title,
            " · ".join(filter(None, parts)),
            result.query_nodes,
            truth=truth,
            numbers=numbers,
            why=result.run.why,
            status=status,
        )

    def colours(self) -> list[str]:
        """The colour that each community has in the finished picture."""
        finished = list(self.result.stages[-1].marks)
        colours = list(map(Panel(finished).colour, range(len(self.result.members))))
        if self.singled is not None:
            alone = Panel(edits.singled_out(finished, self.singled))
            colours[self.singled] = alone.colour(self.singled)
        return colours
