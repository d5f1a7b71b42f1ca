"""What every Kith run has, however its communities were arrived at."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.method import Run
from lcd_core.methods.kith.candidates import Candidates, candidates_for
from lcd_core.methods.kith.scales import nested
from lcd_core.methods.kith.view import view_of
from lcd_core.stages import Scores, Stage, community_groups, counted, listed, sizes_of


@dataclass(frozen=True)
class KithDetails:
    """`strengths[i]` maps each member of community i to the share of its edges that stay in it."""

    strengths: list[dict[Any, float]]


class Question(NamedTuple):
    """The query, and the nodes that the user ruled in and out."""

    query: Nodes
    keep: Nodes
    drop: Nodes

    @property
    def held(self) -> Nodes:
        return np.union1d(self.query, self.keep)


@dataclass(eq=False)
class KithRun(Run):
    question: Question

    @abstractmethod
    def steps(self) -> list[Stage]:
        """The stages before the finished picture."""

    @abstractmethod
    def reason(self, node: int) -> str:
        """Why a node that the question does not name is in or out, as a clause."""

    def details(self) -> KithDetails:
        return KithDetails(
            [
                dict(zip(self.graph.nodes.take(members), strengths.tolist(), strict=True))
                for members, strengths in zip(self.communities, self._strengths, strict=True)
            ]
        )

    def stages(self) -> list[Stage]:
        return [*self.steps(), self._finished()]

    def why(self, node: int) -> str:
        name, (query, keep, drop) = self.graph.at.label(node), self.question
        if node in query:
            whole = "the query" if len(query) == 1 else "part of the query"
            return f"{name} is {whole}, and so in every community."
        if node in keep:
            return f"{name} is in: you said that it belongs."
        if node in drop:
            return f"{name} is out: you said that it does not belong."
        holding = [str(at) for at, nodes in enumerate(self.communities, 1) if node in nodes]
        if not holding:
            return f"{name} is out: {self.reason(node)}."
        noun = "community" if len(holding) == 1 else "communities"
        return f"{name} is in {noun} {listed(holding)}: {self.reason(node)}."

    def scales(self) -> list[Nodes]:
        return self._scales

    def doubtful(self) -> list[int]:
        return list(self.candidates.doubtful().tolist())

    @cached_property
    def candidates(self) -> Candidates:
        return candidates_for(self.graph, self.communities, *self.question)

    @cached_property
    def _scales(self) -> list[Nodes]:
        return nested(self.candidates, self.communities[0])

    @cached_property
    def _strengths(self) -> list[Floats]:
        views = [view_of(self.graph, members) for members in self.communities]
        return [
            np.divide(view.in_view, view.volumes, out=np.ones(len(view)), where=view.volumes > 0)
            for view in views
        ]

    def _finished(self) -> Stage:
        several = len(self.communities) > 1
        strengths = [
            Scores(f"Strength in {number + 1}", members, values, community=number)
            if several
            else Scores("Strength", members, values, "on request")
            for number, (members, values) in enumerate(
                zip(self.communities, self._strengths, strict=True)
            )
        ]
        sizes = sizes_of(self.communities)
        edges = "edges that stay" if self.graph.used_weights is None else "edges' weight that stays"
        return Stage(
            "Communities" if several else "Community",
            f"Kith finds {counted(len(self.communities), 'community', 'communities')} of {sizes} "
            f"{'node' if sizes == '1' else 'nodes'}. A member's strength is the share of its "
            f"{edges} inside.",
            [community_groups(self.communities, "green"), *strengths],
        )
