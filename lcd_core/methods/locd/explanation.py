"""A LOCD run, and how it explains itself."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes
from lcd_core.kernels.frontier import Outcome
from lcd_core.method import Run
from lcd_core.methods.steps.growth_run import figure, in_communities
from lcd_core.methods.steps.m_run import DmfRun, MRun
from lcd_core.methods.steps.relations import Relations
from lcd_core.stages import Groups, Role, Stage, Tone, community_groups, counted, listed, sizes_of

_MOST_GROWTH_STAGES = 6


@dataclass(frozen=True)
class LocdDetails:
    """`ngc` and `relations` have an entry for each candidate. `hops` is k, if it was used."""

    first_community: frozenset[Any]
    hops: int | None
    candidates: frozenset[Any]
    ngc: dict[Any, Any]
    relations: dict[Any, float]
    representatives: frozenset[Any]


@dataclass(frozen=True, eq=False)
class Candidates:
    """The sorted `nodes`, and the turn at which a search outward from the query met each."""

    nodes: Nodes
    turns: Counts
    hops: int | None
    limited: bool

    def nearest_first(self, some: Nodes) -> Nodes:
        return some[self.turns[self.nodes.searchsorted(some)].argsort()]


class Ending(Enum):
    """How the communities were chosen."""

    HELD = auto()
    ADDED = auto()
    FIRST = auto()


@dataclass(eq=False)
class LocdRun(Run):
    """`growths` and `kept` go by the node that a community was grown from."""

    query: int
    variant: int
    threshold: float
    alpha: float
    first: Outcome
    candidates: Candidates
    relations: Relations
    representatives: Nodes
    growths: dict[int, Outcome]
    ending: Ending
    kept: dict[int, Nodes]

    def details(self) -> LocdDetails:
        as_set = self.graph.at.name_set
        return LocdDetails(
            as_set(self.first.members),
            self.candidates.hops,
            as_set(self.candidates.nodes),
            *self.relations.names(),
            as_set(self.representatives),
        )

    def stages(self) -> list[Stage]:
        if self.graph.at.degree(self.query) == 0:
            return [Stage("Community", self.notes[0], [community_groups(self.communities)])]
        return [
            self._first_community(),
            self._candidates(),
            self.relations.links_stage("candidate"),
            self.relations.decision_stage(self.threshold, self.representatives, "Representative"),
            self._representatives(),
            *self._growth_stages(),
            self._post_processing(),
            self._finished(),
        ]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if node == self.query:
            return f"{name} is the query, and so in every community."
        holding = [number for number, nodes in enumerate(self.communities) if node in nodes]
        if holding:
            return f"{name} is in {in_communities(holding)}: {self._reason_in(node, holding)}."
        return f"{name} is out: {self._reason_out(node)}."

    def _reason_in(self, node: int, holding: list[int]) -> str:
        if node in self.kept:
            return f"it is a representative, as {self._standing(node)}"
        return self._in_growth(self._sources[holding[0]][0], node)

    def _reason_out(self, node: int) -> str:
        unkept = "does not hold the query"
        if self.ending is not Ending.HELD:
            unkept += ", and holds too few of its neighbours"
        if node in self.growths:
            return f"it is a representative, but the community grown from it {unkept}"
        neighbours = self.graph.at.adjacent(node)
        links = [int(np.isin(neighbours, members).sum()) for members in self._grown_communities]
        if max(links):
            return self._in_growth(self._sources[links.index(max(links))][0], node)
        for source, outcome in self.growths.items():
            if node in outcome.members:
                return f"it joined the community of {self.graph.at.label(source)}, which {unkept}"
        if node not in self.relations:
            return "it is no candidate, and no growth that was kept came next to it"
        return f"it is a candidate and {self._standing(node)}, but no growth that was kept met it"

    def _standing(self, node: int) -> str:
        return self.relations.phrase(node)

    def _in_growth(self, source: int, node: int) -> str:
        return f"in the growth from {self.graph.at.label(source)}, {self._run(source).reason(node)}"

    def _run(self, source: int) -> MRun:
        members, moves, _, limited = self.first if source == self.query else self.growths[source]
        kind = DmfRun if self.variant <= 3 else MRun
        return kind(self.graph, [members], as_nodes([source]), moves, limited=limited)

    @cached_property
    def _sources(self) -> list[list[int]]:
        """For each community, the nodes from which it was grown."""
        groups: dict[bytes, list[int]] = {nodes.tobytes(): [] for nodes in self.communities}
        for source, members in self.kept.items():
            groups[members.tobytes()].append(source)
        return list(groups.values())

    @property
    def _grown_communities(self) -> list[Nodes]:
        """The communities as they were before the query was added."""
        return [self._run(sources[0]).members for sources in self._sources]

    def _grown(self, run: MRun) -> str:
        return (
            f"{'DMF_M' if self.variant <= 3 else 'the M method'} grows a community of "
            f"{counted(len(run.members), 'node')} with M = {figure(run.scores[-1])}"
        )

    def _marked(self, nodes: Nodes) -> list[Role]:
        return [Role("Representative", nodes, "ink", "ring")]

    def _first_community(self) -> Stage:
        run = self._run(self.query)
        return Stage(
            "First community",
            f"From the query, {self._grown(run)}, M being the edges inside over the edges that "
            "leave. That may be only one of the query's communities, or a blend of several.",
            [Role("First community", run.members, "rose"), run.curve("rose")],
        )

    def _candidates(self) -> Stage:
        kinds = [] if self.variant % 3 == 2 else ["the first community with its neighbours"]
        if self.candidates.hops:
            share = "half" if self.alpha == 0.5 else f"{self.alpha:.0%}"
            kinds.append(
                f"the nodes within {counted(self.candidates.hops, 'hop')} of the query, which is "
                f"{share} of the first community's diameter, rounded up"
            )
        return Stage(
            "Candidates",
            f"Variant {self.variant} takes {counted(len(self.candidates.nodes), 'candidate')}: "
            f"{', and '.join(kinds)}.",
            [
                Role("Candidate", self.candidates.nodes, "green"),
                Role("First community", self.first.members, "rose", "ring"),
            ],
        )

    def _representatives(self) -> Stage:
        nearest = self.candidates.nearest_first(self.representatives).tolist()
        names = listed([self.graph.at.label(node) for node in nearest])
        return Stage(
            "Representatives",
            "A candidate under the threshold follows no other, and so stands for a community. "
            f"That gives {counted(len(nearest), 'representative')}{': ' if names else ''}{names}.",
            [
                Role("Candidate", self.candidates.nodes, "green"),
                *self._marked(self.representatives),
                self.relations.arrows(self.threshold),
                *self.relations.tooltips(),
            ],
        )

    def _growth_stages(self) -> list[Stage]:
        """A stage for each representative, those of distinct kept communities first."""
        leading = [sources[0] for sources in self._sources if sources[0] in self.growths]
        order = list(dict.fromkeys([*leading, *self.growths]))
        shown = len(order) if len(order) <= _MOST_GROWTH_STAGES + 1 else _MOST_GROWTH_STAGES
        stages = [self._growth(source) for source in order[:shown]]
        if rest := order[shown:]:
            reached = np.unique(np.concatenate([self.growths[source].members for source in rest]))
            holding = sum(self.query in self.growths[source].members for source in rest)
            text = (
                f"The other {len(rest):,} representatives grow communities with "
                f"{counted(len(reached), 'node')} in all. "
                f"The query is in {holding or 'none'} of them."
            )
            marks = [Role("Reached", reached, "grey"), *self._marked(np.sort(as_nodes(rest)))]
            stages.append(Stage("Other growths", text, marks))
        return stages

    def _growth(self, source: int) -> Stage:
        run, name = self._run(source), self.graph.at.label(source)
        numbers = [number for number, group in enumerate(self._sources) if source in group]
        tone: Tone = numbers[0] if numbers else "grey"
        joined = np.flatnonzero(run.steps["node"] == self.query)
        verdict = "The query is not among them."
        if len(joined) or source == self.query:
            verdict = f"The query joins at step {joined[0] + 1:,}." if len(joined) else ""
        return Stage(
            f"Growth from {name}",
            f"From {name}, {self._grown(run)}. {verdict}".strip(),
            [
                Role(f"Grown from {name}", run.members, tone),
                *self._marked(run.start),
                run.step_numbers(),
                run.curve(tone),
            ],
        )

    def _post_processing(self) -> Stage:
        grown = counted(len(self.growths), "community", "communities")
        text = {
            Ending.HELD: f"Of the {grown} grown, the query is in {len(self.kept):,}.",
            Ending.ADDED: f"Of the {grown} grown, none holds the query. It is added to each that "
            f"has at least half as many of its neighbours as the best: {len(self.kept):,} of them.",
            Ending.FIRST: f"Of the {grown} grown, none holds the query or a neighbour of it, so "
            "the first community is the answer.",
        }[self.ending]
        if repeats := len(self.kept) - len(self.communities):
            text += f" Identical ones count once, which removes {repeats:,}."
        others = [
            outcome.members for source, outcome in self.growths.items() if source not in self.kept
        ]
        discarded = np.setdiff1d(
            np.concatenate([as_nodes([]), *others]), np.concatenate(self.communities)
        )
        labels = [f"Kept, from {self.graph.at.label(sources[0])}" for sources in self._sources]
        marks = [Role("Discarded", discarded, "grey")] if len(discarded) else []
        return Stage(
            "Post-processing",
            text,
            [Groups(labels, self.communities), *marks, *self._marked(self.representatives)],
        )

    def _finished(self) -> Stage:
        sizes = sizes_of(self.communities)
        sources = np.intersect1d(as_nodes(self.kept), self.representatives)
        return Stage(
            "Communities",
            f"LOCD finds {counted(len(self.communities), 'community', 'communities')} of {sizes} "
            f"nodes, from {counted(len(self.candidates.nodes), 'candidate')} and "
            f"{counted(len(self.representatives), 'representative')}.",
            [community_groups(self.communities), *self._marked(sources)],
        )
