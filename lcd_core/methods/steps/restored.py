"""A run from a pickle of release 0.1.0, whose record of its steps can no longer be read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lcd_core.method import Run
from lcd_core.stages import Stage, community_groups

_CHANGED = "An earlier version of the method found this. Run it again to see its steps."


@dataclass(eq=False)
class RestoredRun(Run):
    """Keeps the saved answer. If `run_again` gives the same one, that run explains it."""

    run_again: Callable[[], Run]

    @cached_property
    def _same_run(self) -> Run | None:
        run = self.run_again()
        now, then = ([nodes.tolist() for nodes in each.communities] for each in (run, self))
        return run if now == then else None

    def details(self) -> Any:
        return self._same_run.details() if self._same_run else None

    def stages(self) -> list[Stage]:
        if self._same_run:
            return self._same_run.stages()
        return [Stage("Communities", _CHANGED, [community_groups(self.communities)])]

    def why(self, node: int) -> str:
        if self._same_run:
            return self._same_run.why(node)
        side = "in" if any(node in nodes for nodes in self.communities) else "out"
        return f"{self.graph.at.label(node)} is {side}. {_CHANGED}"
