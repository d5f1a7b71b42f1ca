"""One diffusion from the query and one sweep: the run that `ppr` and `hk` share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.method import Run
from lcd_core.methods.steps import sweeps
from lcd_core.methods.steps.diffusion import Diffusion, Sweep, sweep
from lcd_core.stages import Groups, Stage, community_groups, counted


@dataclass(frozen=True)
class SweepDetails:
    """`scores` maps each node reached to its score over (weighted) degree, highest first."""

    scores: dict[Any, float]
    epsilon: float


@dataclass(eq=False)
class SweepRun(Run):
    query: Nodes
    sweep: Sweep
    diffusion_name: str
    epsilon: float
    cut: str

    def details(self) -> SweepDetails:
        names = self.graph.nodes.take(self.sweep.order)
        return SweepDetails(dict(zip(names, self.sweep.keys.tolist(), strict=True)), self.epsilon)

    def stages(self) -> list[Stage]:
        sweep, members = self.sweep, self.communities[0]
        reached = counted(len(sweep.order), "node")
        key = sweeps.key_phrase(self.graph)
        added = " The query is added to them." if len(members) > sweep.size else ""
        return [
            Stage(
                "Diffusion",
                f"{self.diffusion_name} spreads from the query with tolerance {self.epsilon:.2g} "
                f"and scores {reached}.",
                [sweeps.sweep_scores(sweep, key.capitalize())],
            ),
            Stage(
                "Sweep",
                f"Ranked by {key}, the nodes are cut at {sweeps.cut_phrase(self.cut)}"
                f": {sweep.conductances[sweep.size - 1]:.3f}, after {sweep.size:,} of {reached}.",
                [
                    Groups(["Before the cut"], [sweep.members()], "green"),
                    sweeps.sweep_curve([("Sweep", sweep, "green")]),
                ],
            ),
            Stage(
                "Community",
                f"The cut keeps {counted(sweep.size, 'node')}.{added}",
                [community_groups(self.communities, "green")],
            ),
        ]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if node in self.query:
            return f"{name} is in: it is the query."
        if self.sweep.rank(node) is None:
            return f"{name} is out: too little of the diffusion reached it to give it a score."
        side = "in" if node in self.communities[0] else "out"
        standing = sweeps.rank_phrase(self.sweep, node)
        return f"{name} is {side}: by {sweeps.key_phrase(self.graph)} it {standing}."


def swept_run(
    graph: Graph, query: Nodes, diffusion: Diffusion, name: str, epsilon: float, cut: str
) -> SweepRun:
    ranking = sweep(graph, diffusion, cut)
    notes = (
        [sweeps.OUT_OF_WORK]
        if diffusion.limited
        else sweeps.stall_notes(graph, int(query[0]), len(ranking.order))
    )
    members = sweeps.with_nodes(ranking.members(), query)
    return SweepRun(
        graph, [members], query, ranking, name, epsilon, cut, notes=notes, limited=diffusion.limited
    )
