"""An S-MLC run, and how it explains itself."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.method import Run
from lcd_core.methods.steps.components import Components
from lcd_core.methods.steps.sampling import Sample
from lcd_core.stages import Curve, Series, Stage, community_groups, counted, listed, sizes_of

LEAST_SPARSENESS = 0.8


@dataclass(frozen=True)
class SmlcDetails:
    """`sparseness` is by each k tried; `memberships[i]` is by each member of community i."""

    k: int
    theta: float
    sample: frozenset[Any]
    sparseness: dict[int, float]
    memberships: list[dict[Any, float]]


@dataclass(frozen=True, eq=False)
class Estimate:
    """The winning memberships, and the sparseness for k = 2, 3, ..."""

    shares: Floats
    curve: list[float]
    limited: bool = False

    @property
    def k(self) -> int:
        return int(self.shares.shape[1])


@dataclass(eq=False)
class SmlcRun(Run):
    query: int
    sample: Sample
    estimate: Estimate
    components: Components
    theta: float

    def details(self) -> SmlcDetails:
        return SmlcDetails(
            self.estimate.k,
            self.theta,
            self.graph.at.name_set(self.sample.nodes),
            dict(enumerate(self.estimate.curve, start=2)),
            self.components.named_shares(self.graph),
        )

    def stages(self) -> list[Stage]:
        factorising = [self._choice_of_k(), self._memberships(), self._threshold()]
        return [*self.sample.stages(self.graph), *factorising, self._finished()]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if reason := self.sample.exclusion(node):
            return f"{name} is out: {reason}."
        if not self.communities:
            return f"{name} is out: the query itself is in no community."
        shares = self.components.shares_of(node)[: len(self.communities)]
        best, threshold = int(shares.argmax()), f"the threshold of {self.theta:.2f}"
        if node in self.communities[best]:
            return (
                f"{name} is in: its membership in community {best + 1} is {shares[best]:.2f}, "
                f"which reaches {threshold}."
            )
        return (
            f"{name} is out: its highest membership in a community of the query is "
            f"{shares[best]:.2f}, under {threshold}."
        )

    def _choice_of_k(self) -> Stage:
        k, curve = self.estimate.k, np.array(self.estimate.curve)
        title, outline = "Number of communities", self.sample.outline()
        if not len(curve):
            size = counted(len(self.sample.nodes), "node")
            return Stage(title, f"A sample of {size} is too small to split, so k is 1.", outline)
        tried = f"Of k = 2 to {len(curve) + 1}"
        if k == 1:
            text = f"{tried}, none has a sparseness above {LEAST_SPARSENESS}, so k is 1."
        else:
            text = f"{tried}, the memberships are sparsest at k = {k}, with {curve[k - 2]:.3f}."
        line = Series("Sparseness", np.arange(2.0, len(curve) + 2), curve, k - 2 if k > 1 else None)
        chart = Curve("Number of communities, k", "Sparseness", [line], LEAST_SPARSENESS)
        return Stage(title, text, [self.components.groups(), *outline, chart])

    def _memberships(self) -> Stage:
        own = [f"{share:.2f}" for share in self.components.shares_of(self.query) if share >= 0.005]
        return Stage(
            "Memberships",
            f"Each node is shared out among {counted(self.estimate.k, 'component')}. "
            f"The query has {listed(own) or 'no share in any'}.",
            [
                self.components.scores(0, always=True),
                *map(self.components.scores, range(1, len(self.communities))),
                *self.sample.outline(),
                self.components.heat_map(),
            ],
        )

    def _threshold(self) -> Stage:
        ranked = np.arange(1.0, len(self.sample.nodes) + 1)
        lines = []
        for at, members in enumerate(self.communities):
            shares = self.components.shares[:, at]
            order = np.argsort(-shares, kind="stable")
            label, nodes = f"Community {at + 1}", self.sample.nodes[order]
            lines.append(Series(label, ranked, shares[order], len(members) - 1, at, nodes))
        chart = [Curve("Nodes, by membership", "Membership", lines, self.theta)] if lines else []
        return Stage(
            "Threshold",
            f"A node joins every component in which it has at least {self.theta:.2f}. "
            f"The query joins {len(lines)} of {self.estimate.k}.",
            [community_groups(self.communities), *self.sample.outline(), *chart],
        )

    def _finished(self) -> Stage:
        found = counted(len(self.communities), "community", "communities")
        sizes = sizes_of(self.communities)
        return Stage(
            "Communities",
            f"S-MLC finds {found} of {sizes} nodes." if sizes else self.notes[-1],
            [
                community_groups(self.communities),
                *self.sample.outline(),
                *map(self.components.scores, range(len(self.communities))),
            ],
        )
