"""Growths that are measured by M, inner edges over the cut: the M method and DMF_M."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.graph.scratch import ScratchArray
from lcd_core.kernels.frontier import ATTACHED, FOLLOWED, GAINED
from lcd_core.kernels.primitives import count_common
from lcd_core.kernels.two_steps import forget, memo_words
from lcd_core.methods.steps.growth_run import GrowthRun, figure
from lcd_core.methods.steps.sets import inner_and_cut
from lcd_core.methods.steps.weights import strengths
from lcd_core.stages import Mark, Role, Stage, Tone, counted

_DMF_STAGES: list[tuple[int, str, Tone, str]] = [
    (
        FOLLOWED,
        "Initial stage",
        "green",
        "While M is under 1, the neighbour most similar to a member joins, of those that do not "
        "lower M.",
    ),
    (GAINED, "Middle stage", "blue", "The neighbour that raises M most joins, until M would fall."),
    (
        ATTACHED,
        "Closing stage",
        "yellow",
        "A neighbour joins if over half of its edges lead inside, or to one member and that "
        "member's neighbours.",
    ),
]


class MRun(GrowthRun):
    symbol = "M"
    meaning = "the edges inside over the edges that leave"
    growth_rule = "Each step adds the neighbour that gives the highest M, until M would fall."
    pruning_rule = "While a member's leaving raises M, the one that raises it most is dropped."

    def measure(self, nodes: Nodes) -> float:
        inner, cut = inner_and_cut(self.graph, nodes)
        return inner / cut if cut else np.inf if inner else 0.0

    @cached_property
    def scores(self) -> Floats:
        moves = self.moves
        sign = np.where(moves["kind"] < 0, -1, 1)
        n_cut = np.cumsum(sign * (self.graph.at.degrees(moves["node"]) - 2 * moves["links"]))
        inner = np.cumsum(sign * moves["inward"])
        cut = np.cumsum(sign * strengths(self.graph, moves["node"])) - 2 * inner
        values = np.where(inner > 0, np.inf, 0.0)
        np.divide(inner, cut, out=values, where=(n_cut > 0) & (cut > 0))
        return values[len(self.start) - 1 :]


class DmfRun(MRun):
    def growth_stages(self) -> list[Stage]:
        kinds, nodes = self.steps["kind"], self.steps["node"]
        stages = []
        roles: list[Mark] = []
        for kind, title, tone, rule in _DMF_STAGES:
            joined, until = np.sort(nodes[kinds == kind]), int(np.sum(kinds <= kind))
            if len(joined):
                roles.append(Role(f"Joined in the {title.lower()}", joined, tone))
            stages.append(
                Stage(
                    title,
                    f"{rule} That adds {counted(len(joined), 'node')}, "
                    f"and leaves M at {figure(self.scores[until])}.",
                    [*roles, self.step_numbers(until), self.curve("green", until)],
                )
            )
        return stages

    def reason_moved(self, step: int) -> str:
        move = self.steps[step]
        if move["kind"] == FOLLOWED:
            return (
                f"it joined at step {step + 1:,}, in the initial stage, as the neighbour most "
                f"similar to a member ({move['score']:.3f})"
            )
        if move["kind"] == ATTACHED:
            return (
                f"it joined at step {step + 1:,}, in the closing stage, with a share of "
                f"{move['score']:.2f} of its edges tied to the community, which is over a half"
            )
        return super().reason_moved(step)

    def reason_refused(self, node: int) -> str:
        graph = self.graph
        members = np.intersect1d(graph.at.adjacent(node), self.members).tolist()
        common = max(count_common(graph.indptr, graph.indices, node, other) for other in members)
        share = max(len(members), common + 1) / graph.at.degree(node)
        return f"the share of its edges tied to the community is {share:.2f}, not over a half"


@contextmanager
def dmf_memo(graph: Graph) -> Iterator[Nodes]:
    """Lends an empty memo for `grow_by_membership`."""
    with ScratchArray(*graph.at.fact(_memo_pool)) as memo:
        yield memo
        forget(memo, graph.n_nodes)


def _memo_pool(graph: Graph) -> tuple[list[Nodes], int]:
    return [], memo_words(graph.n_nodes)
