"""A reconstruction of RTLCD: climb from the query to a core, then grow from the core in rounds.

We have no source with RTLCD's formulas. The SOLCD paper says only that the seed is replaced by a
core member, and that both that and the growth follow the strength of relations. The rule here is
ours. It is near RTLCD and is not RTLCD, so its scores are not to be cited as that method's.

A node's mass is the edges among it and its neighbours. Two neighbours' relation is the edges among
them and their common neighbours. A node's parent is the neighbour of greater mass to which its
relation is strongest; ties go to the greater mass, then to natural order. Parents lead from the
query to the core, which has none. In each round, a neighbour of the community joins if its parent
is in it, or if it has more edges among itself and its neighbours inside than among itself and its
neighbours outside.

>>> import lcd_core as lcd
>>> lcd.detect(lcd.load("karate"), 17, method="rtlcd").details.masses
{'17': 3, '6': 7, '1': 34}
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, as_nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.method import Family, Method, Run
from lcd_core.methods.baselines.kernels.masses import NO_PARENT, count_sides, find_parents
from lcd_core.methods.steps.growth import NO_EDGE, Bounds, limit_note
from lcd_core.stages import Paths, Role, Scores, Stage, community_groups, counted


@dataclass(frozen=True)
class RtlcdDetails:
    """`masses` is by the nodes from the query up to the `core`. `rounds` has those that joined."""

    core: Any
    masses: dict[Any, int]
    rounds: list[frozenset[Any]]


def rtlcd(graph: Graph, query: int, options: Bounds) -> Run:
    with graph.at.scratch() as marks, graph.at.scratch() as masses, graph.at.scratch() as inside:
        search = _Search(graph, options, marks, masses, inside)
        climb = search.climb(query)
        climb_masses = masses[climb].tolist()
        rounds = search.rounds(int(climb[-1]))
        search.clear(rounds)
    notes = [limit_note(options)] if search.limited else []
    return RtlcdRun(
        graph,
        [np.unique(np.concatenate([climb, *rounds]))],  # A limit may leave the climb unreached.
        climb=climb,
        masses=climb_masses,
        rounds=rounds,
        parents=search.parents,
        sides=search.sides,
        notes=notes if graph.at.degree(query) else [NO_EDGE],
        limited=search.limited,
    )


class _Search:
    """`sides` has a node's edges with its neighbours inside and outside, when last judged."""

    def __init__(self, graph: Graph, bounds: Bounds, marks: Nodes, masses: Nodes, inside: Nodes):
        self._graph, self._max_size, self._work_left = graph, bounds.max_size, bounds.max_work
        self._arrays = graph.indptr, graph.indices, marks
        self._masses, self._inside = masses, inside
        self._asked: list[Nodes] = []
        self.parents: dict[int, int] = {}
        self.sides: dict[int, list[int]] = {}
        self.limited = False

    def climb(self, query: int) -> Nodes:
        chain = [query]
        while self._learn_parents(chain[-1:]) and self.parents[chain[-1]] != NO_PARENT:
            chain.append(self.parents[chain[-1]])
        return as_nodes(chain)

    def rounds(self, core: int) -> list[Nodes]:
        """The core, and then those that joined in each round."""
        rounds, room = [as_nodes([core])], self._max_size - 1
        self._inside[core] = 1
        while not self.limited:
            # Only a node that has just gained a neighbour inside can be judged otherwise.
            beside = np.unique(gather_rows(self._graph.indptr, self._graph.indices, rounds[-1])[1])
            joining = self._joining(beside[self._inside[beside] == 0].tolist())
            self.limited |= len(joining) > room
            if len(joining := joining[:room]) == 0:
                break
            rounds.append(joining)
            self._inside[joining] = 1
            room -= len(joining)
        return rounds

    def clear(self, rounds: list[Nodes]) -> None:
        asked = np.concatenate(self._asked)
        self._masses[asked] = 0
        self._masses[gather_rows(self._graph.indptr, self._graph.indices, asked)[1]] = 0
        self._inside[np.concatenate(rounds)] = 0

    def _joining(self, nodes: list[int]) -> Nodes:
        self._learn_parents(nodes)
        nodes = [node for node in nodes if node in self.parents]
        led = {
            node
            for node in nodes
            if self.parents[node] != NO_PARENT and self._inside[self.parents[node]]
        }
        others = as_nodes(node for node in nodes if node not in led)
        sides, work = count_sides(*self._arrays, self._inside, others, self._work_left)
        self._work_left -= work
        self.limited |= len(sides) < len(others)
        self.sides.update(zip(others.tolist(), sides.tolist(), strict=False))
        drawn_in = others[: len(sides)][sides[:, 0] > sides[:, 1]]
        return as_nodes(sorted([*led, *drawn_in.tolist()]))

    def _learn_parents(self, nodes: list[int]) -> bool:
        """Whether the work sufficed for all."""
        new = as_nodes(node for node in nodes if node not in self.parents)
        parents, work = find_parents(*self._arrays, self._masses, new, self._work_left)
        self._asked.append(new[: len(parents) + 1])
        self._work_left -= work
        self.parents.update(zip(new.tolist(), parents.tolist(), strict=False))
        self.limited |= len(parents) < len(new)
        return len(parents) == len(new)


@dataclass(eq=False)
class RtlcdRun(Run):
    climb: Nodes
    masses: list[int]
    rounds: list[Nodes]
    parents: dict[int, int]
    sides: dict[int, list[int]]

    def details(self) -> RtlcdDetails:
        names = self.graph.nodes.take(self.climb)
        rounds = list(map(self.graph.at.name_set, self.rounds[1:]))
        return RtlcdDetails(names[-1], dict(zip(names, self.masses, strict=True)), rounds)

    def stages(self) -> list[Stage]:
        core, name = Role("Core", self.rounds[0], "ink", "ring"), self._core_name()
        steps = len(self.climb) - 1
        path = [Paths("Climb to the core", [self.climb.tolist()], "ink")] if steps else []
        masses = Scores("Mass", self.climb, np.array(self.masses, float), "number")
        members = np.concatenate(self.rounds)
        turns = np.arange(len(self.rounds), dtype=float).repeat(list(map(len, self.rounds)))
        return [
            Stage(
                "Core",
                "A node's mass is the edges among it and its neighbours, and its parent is the "
                "heavier neighbour to which it is most closely tied. Parents lead from the query "
                f"to the core, {name}, in {counted(steps, 'step')}.",
                [Role("Climb", self.climb, "blue"), core, *path, masses],
            ),
            Stage(
                "Growth",
                "A neighbour joins if its parent is in, or if it is more closely tied to the "
                f"community than to the rest. That adds {counted(len(members) - 1, 'node')} in "
                f"{counted(len(self.rounds) - 1, 'round')}.",
                [
                    Role("Taken in", members, "green"),
                    core,
                    Scores("Joined in round", members[1:], turns[1:], "number"),
                ],
            ),
            Stage(
                "Community",
                f"This reconstruction of RTLCD finds {counted(len(self.communities[0]), 'node')} "
                f"around {name}." + (" A limit cut it short." if self.limited else ""),
                [community_groups(self.communities, "green"), core, *path],
            ),
        ]

    def why(self, node: int) -> str:
        side = "in" if node in self.communities[0] else "out"
        return f"{self.graph.at.label(node)} is {side}: {self._reason(node)}."

    def _core_name(self) -> str:
        return self.graph.at.label(int(self.climb[-1]))

    def _reason(self, node: int) -> str:
        turn = next((at for at, nodes in enumerate(self.rounds) if node in nodes), None)
        if turn == 0:
            return "it is the core, to which the query's parents lead"
        parent = self.parents.get(node, NO_PARENT)
        if turn is not None:
            if any(parent in nodes for nodes in self.rounds[:turn]):
                return f"it joined in round {turn}, after its parent {self.graph.at.label(parent)}"
            return f"it joined in round {turn}, with {self._sides(node)}"
        if node in self.climb:
            return f"it lies on the climb from the query to {self._core_name()}"
        if not np.isin(self.graph.at.adjacent(node), self.communities[0]).any():
            return "it has no edge into the community"
        if self.limited:
            return "the growth met its limit without taking it"
        lead = "it has no parent"
        if parent != NO_PARENT:
            lead = f"its parent {self.graph.at.label(parent)} is out"
        return f"{lead}, and it has {self._sides(node)}"

    def _sides(self, node: int) -> str:
        inward, outward = self.sides[node]
        return (
            f"{counted(inward, 'edge')} among itself and its neighbours inside, against "
            f"{outward:,} with those outside"
        )


METHOD = Method(
    name="rtlcd",
    title="RTLCD (reconstruction)",
    family=Family.SINGLE,
    description="Climbs from the query to a core node, and grows the community from there. It is "
    "our reconstruction: we have no source for RTLCD's formulas.",
    when="For the community of the nearest hub, which is the same for all who lead to that hub. "
    "Don't cite its scores as the published method's.",
    citation="A reconstruction, after Ding, Zhang and Yang, Knowledge-Based Systems 152, 2018",
    options_type=Bounds,
    run=rtlcd,
    rank=18,
)
