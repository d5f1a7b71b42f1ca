"""One greedy growth, and how it explains itself. A method's subclass supplies its measure."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from lcd_core.arrays import Floats, Nodes, as_nodes, row_entries
from lcd_core.graph import Graph
from lcd_core.kernels.frontier import DROPPED, START, Outcome, Records
from lcd_core.method import Run
from lcd_core.methods.steps.growth import NO_EDGE, limit_note
from lcd_core.methods.steps.sets import inner_and_cut, rim
from lcd_core.methods.steps.weights import amount, strengths, weight_unit, weights_at
from lcd_core.stages import (
    Curve,
    Mark,
    Role,
    Scores,
    Series,
    Stage,
    Tone,
    community_groups,
    counted,
    listed,
)

_QUERY_DROPPED = "The pruning dropped the query, so this method gives it no community."


@dataclass(frozen=True)
class GrowthDetails:
    """The nodes that the growth began with, took in and dropped, in order, and its last score."""

    start: list[Any]
    joined: list[Any]
    dropped: list[Any]
    score: float | None
    """None if infinite, as M is when no edge leaves."""


def in_communities(numbers: list[int]) -> str:
    """ "communities 1 and 3", for the numbers 0 and 2."""
    noun = "community" if len(numbers) == 1 else "communities"
    return f"{noun} {listed([str(number + 1) for number in numbers])}"


def figure(value: float) -> str:
    return f"{value:.3f}" if np.isfinite(value) else "infinity"


@dataclass(eq=False)
class GrowthRun(Run):
    """The `moves` begin with the start, which is the query or a clique around it."""

    query: Nodes
    moves: Records
    options: Any = None

    symbol: ClassVar[str]
    """The measure's name in a sentence."""
    meaning: ClassVar[str]
    """The measure in words."""
    growth_rule: ClassVar[str]
    pruning_rule: ClassVar[str] = ""

    @classmethod
    def of(cls, graph: Graph, query: Nodes, outcome: Outcome, options: Any) -> Self:
        members, moves, work, limited = outcome
        notes = [limit_note(options)] if limited else [] if work else [NO_EDGE]
        if not len(members):
            notes.append(_QUERY_DROPPED)
        communities = [members] if len(members) else []
        return cls(graph, communities, query, moves, options, notes=notes, limited=limited)

    def note_dropped_query(self, remedy: str) -> None:
        """For a method that gives its community even so."""
        lost = set(self.query.tolist()).difference(self.communities[0].tolist())
        if lost:
            names = listed([self.graph.at.label(node) for node in sorted(lost)])
            self.notes.append(
                f"The pruning dropped {names}, from which the community grew. {remedy}"
            )

    @abstractmethod
    def measure(self, nodes: Nodes) -> float:
        """The method's measure of a sorted set."""

    def details(self) -> GrowthDetails:
        nodes, kinds = self.moves["node"], self.moves["kind"]
        start, joined, dropped = (
            self.graph.nodes.take(nodes[mask]) for mask in (kinds == START, kinds > 0, kinds < 0)
        )
        score = float(self.scores[-1])
        return GrowthDetails(start, joined, dropped, score if np.isfinite(score) else None)

    def stages(self) -> list[Stage]:
        finished = self._finished()
        if len(rim(self.graph, self.start)) == 0:
            return [finished]
        return [self._beginning(), *self.growth_stages(), *self._pruning(), finished]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if not self.communities:
            if node in self.moves["node"] and node not in self.members:
                return f"{name} is out: {self.reason(node)}."
            return f"{name} is out: {self.reason_for_none()}, so there is no community."
        if node in self.query and node in self.members:
            return f"{name} is in: it is {'the' if len(self.query) == 1 else 'in the'} query."
        return f"{name} is {'in' if node in self.members else 'out'}: {self.reason(node)}."

    @cached_property
    def start(self) -> Nodes:
        return np.sort(self.moves["node"][self.moves["kind"] == START])

    @cached_property
    def members(self) -> Nodes:
        """What the moves left, even if that is no community of the query."""
        nodes, n_moves = np.unique(self.moves["node"], return_counts=True)
        return nodes[n_moves % 2 == 1]

    @property
    def steps(self) -> Records:
        """The moves after the start."""
        return self.moves[len(self.start) :]

    @cached_property
    def scores(self) -> Floats:
        """The measure at the start, and after each step."""
        return np.concatenate(([self.measure(self.start)], self.steps["score"]))

    def reason(self, node: int) -> str:
        """A clause on what became of a node."""
        moved = np.flatnonzero(self.steps["node"] == node)
        if len(moved):
            return self.reason_moved(int(moved[-1]))
        if node in self.start:
            return "it is in the clique that the growth starts from"
        links, inward = self.ties_to_members(node)
        if links == 0:
            return "it has no edge into the community"
        if self.limited:
            return "the growth met its limit without taking it"
        return f"{self.with_links(node, links, inward)}, {self.reason_refused(node)}"

    def reason_for_none(self) -> str:
        return "the query was dropped"

    def reason_moved(self, step: int) -> str:
        move = self.steps[step]
        verb = "was dropped" if move["kind"] == DROPPED else "joined"
        before, after = map(figure, self.scores[step : step + 2])
        change = f"took {self.symbol} from {before} to {after}"
        return f"it {verb} at step {step + 1:,} {self.links_of(move)}, which " + (
            f"left {self.symbol} at {after}" if before == after else change
        )

    def reason_refused(self, node: int) -> str:
        now, then = self.scores[-1], self.measure(self.with_node(node))
        pruned = then > now and self.moves["kind"][-1] == DROPPED
        late = ", but the growth had ended before the pruning made that so" if pruned else ""
        return f"it would take {self.symbol} from {figure(now)} to {figure(then)}{late}"

    def with_node(self, node: int) -> Nodes:
        return np.union1d(self.members, as_nodes([node]))

    def ties_to_members(self, node: int) -> tuple[int, float]:
        """The number and the weight of a node's edges into the community."""
        entries = row_entries(self.graph.indptr, as_nodes([node]))[1]
        entries = entries[np.isin(self.graph.indices[entries], self.members)]
        return len(entries), float(weights_at(self.graph, entries).sum())

    def links_of(self, move: Any) -> str:
        return self.with_links(move["node"], move["links"], move["inward"])

    def with_links(self, node: int, links: int, inward: float | None = None) -> str:
        degree = self.graph.at.degree(node)
        if degree == 1:
            return "with its one edge inside" if links else "with no edge inside"
        counts = f"with {links:,} of its {degree:,} edges inside"
        if inward is None or self.graph.used_weights is None:
            return counts
        return f"{counts} ({inward / strengths(self.graph, as_nodes([node]))[0]:.0%} of its weight)"

    def step_numbers(self, until: int | None = None) -> Scores:
        """The step at which each node last joined."""
        steps = self.steps[:until]
        newest_first = np.flatnonzero(steps["kind"] > 0)[::-1]
        nodes, first = np.unique(steps["node"][newest_first], return_index=True)
        return Scores("Joined at step", nodes, newest_first[first].astype(float) + 1, "number")

    def curve(self, tone: Tone, chosen: int | None = None) -> Curve:
        """The measure step by step, with one step marked: by default the last."""
        scores = self.scores[np.isfinite(self.scores)]
        last = len(scores) - 1
        chosen = last if chosen is None else min(chosen, last)
        x = np.arange(len(scores), dtype=np.float64)
        series = [Series(self.symbol, x, scores, chosen, tone)] if len(scores) else []
        return Curve("Step", self.symbol[0].upper() + self.symbol[1:], series)

    def growth_stages(self) -> list[Stage]:
        joins = np.flatnonzero(self.steps["kind"] > 0)
        until = int(joins[-1]) + 1 if len(joins) else 0
        taken = np.union1d(self.start, self.steps["node"][:until])
        outcome = "No node joins."
        if until:
            first = self.graph.at.label(self.steps["node"][0])
            added = counted(len(taken) - len(self.start), "node")
            outcome = (
                f"Beginning with {first}, it takes in {added} "
                f"and brings {self.symbol} to {figure(self.scores[until])}."
            )
        marks: list[Mark] = [Role("Taken in", taken, "green"), self.step_numbers()]
        return [
            Stage("Growth", f"{self.growth_rule} {outcome}", [*marks, self.curve("green", until)])
        ]

    def _beginning(self) -> Stage:
        around = rim(self.graph, self.start)
        marks: list[Mark] = [Role("Could join", around, "blue")]
        origin = "the query" if len(self.query) == 1 else f"the {len(self.query):,} query nodes"
        if len(self.start) > len(self.query):
            others = np.setdiff1d(self.start, self.query)
            origin += f" in a clique with {listed([self.graph.at.label(node) for node in others])}"
            marks.append(Role("Starting clique", others, "green"))
        meaning = self.meaning
        if self.graph.used_weights is not None:
            meaning += ", with each edge counting by its weight"
        return Stage(
            "Start",
            f"The community starts as {origin}. It has {counted(len(around), 'neighbour')}, and "
            f"is measured by {self.symbol}, {meaning}: now {figure(self.scores[0])}.",
            marks,
        )

    def _pruning(self) -> list[Stage]:
        dropped = np.setdiff1d(self.steps["node"][self.steps["kind"] < 0], self.members)
        if len(dropped) == 0:
            return []
        names = listed([self.graph.at.label(node) for node in dropped.tolist()], 4)
        return [
            Stage(
                "Pruning",
                f"{self.pruning_rule} That takes out {counted(len(dropped), 'node')}: {names}.",
                [
                    Role("Kept", self.members, "green"),
                    Role("Dropped", dropped, "yellow"),
                    self.curve("green"),
                ],
            )
        ]

    def _finished(self) -> Stage:
        groups = community_groups(self.communities, "green")
        if not self.communities:
            return Stage("No community", self.notes[-1], [groups])
        cut, ends = map(int, self.graph.at.cut_and_volume(self.members))
        if ends == 0:
            return Stage("Community", NO_EDGE, [groups])
        edges = f"{counted((ends - cut) // 2, 'edge')} inside and {cut:,} leaving"
        if self.graph.used_weights is not None:
            unit = weight_unit(self.graph)
            weights = [amount(unit * part) for part in inner_and_cut(self.graph, self.members)]
            edges += f", which weigh {listed(weights)}"
        return Stage(
            "Community",
            f"The community has {counted(len(self.members), 'node')}, with {edges}, "
            f"and {self.symbol} is "
            f"{figure(self.scores[-1])}." + (" A limit cut it short." if self.limited else ""),
            [groups],
        )
