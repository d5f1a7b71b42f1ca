"""A C-MLC run, and how it explains itself."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise
from typing import Any

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.method import Run
from lcd_core.methods.c_mlc.paths import Explorer
from lcd_core.methods.steps.diffusion import Sweep
from lcd_core.methods.steps.sweeps import (
    best_standing,
    cut_phrase,
    key_phrase,
    rank_phrase,
    sweep_curve,
    sweep_scores,
)
from lcd_core.stages import (
    Groups,
    Paths,
    Role,
    Scores,
    Stage,
    Tone,
    community_groups,
    counted,
    listed,
    sizes_of,
)


@dataclass(frozen=True)
class CmlcDetails:
    """`paths` maps a centroid to the paths that led to it; `centroids[i]` grew community i."""

    paths: dict[Any, list[list[Any]]]
    centroids: list[list[Any]]


@dataclass(frozen=True, eq=False)
class Growth:
    """What one centroid's paths led to."""

    centroid: int
    paths: list[list[int]]
    seeds: Nodes
    sweep: Sweep
    members: Nodes


@dataclass(eq=False)
class CmlcRun(Run):
    query: int
    explorer: Explorer
    growths: list[Growth]
    diffusion_name: str
    cut: str

    def details(self) -> CmlcDetails:
        names = self.graph.nodes
        paths = {
            names[growth.centroid]: [names.take(as_nodes(path)) for path in growth.paths]
            for growth in self.growths
        }
        centroids = [[names[growth.centroid] for growth in group] for group in self._by_community]
        return CmlcDetails(paths, centroids)

    def stages(self) -> list[Stage]:
        if not self.growths:
            return [Stage("Community", self.notes[0], [community_groups(self.communities)])]
        walking = [self._paths(), self._centroids(), self._seeds()]
        return [*walking, self._diffusion(), self._sweep(), self._finished()]

    def why(self, node: int) -> str:
        name = self.graph.at.label(node)
        if node == self.query:
            return f"{name} is the query, and so in every community."
        holding = [number for number, nodes in enumerate(self.communities) if node in nodes]
        if holding:
            growth = self._by_community[holding[0]][0]
            where = listed([str(number + 1) for number in holding])
            noun = "community" if len(holding) == 1 else "communities"
            return f"{name} is in {noun} {where}: {self._standing(growth, node)}."
        best = best_standing(node, [growth.sweep for growth in self.growths])
        if best is None:
            return f"{name} is out: too little of any diffusion reached it to give it a score."
        return f"{name} is out: at its best, {self._standing(self.growths[best], node)}."

    def _standing(self, growth: Growth, node: int) -> str:
        phrase = rank_phrase(growth.sweep, node)
        return f"in the diffusion from centroid {self._name(growth)} it {phrase}"

    @cached_property
    def _by_community(self) -> list[list[Growth]]:
        groups: dict[bytes, list[Growth]] = {nodes.tobytes(): [] for nodes in self.communities}
        for growth in self.growths:
            groups[growth.members.tobytes()].append(growth)
        return list(groups.values())

    @cached_property
    def _coloured(self) -> list[Growth]:
        """Growth i takes colour i, so each community's first centroid has the community's."""
        firsts = [group[0] for group in self._by_community]
        return firsts + [growth for group in self._by_community for growth in group[1:]]

    def _name(self, growth: Growth) -> str:
        return self.graph.at.label(growth.centroid)

    def _arrows(self, growth: Growth, tone: Tone, with_values: bool = False) -> Paths:
        values = None
        if with_values:
            similarity = self.explorer.similarity
            values = [[similarity(*step) for step in pairwise(path)] for path in growth.paths]
        return Paths(f"Paths with centroid {self._name(growth)}", growth.paths, tone, values)

    def _all_arrows(self, with_values: bool = False) -> list[Paths]:
        return [
            self._arrows(growth, tone, with_values) for tone, growth in enumerate(self._coloured)
        ]

    def _rings(self) -> Role:
        return Role("Centroid", as_nodes(each.centroid for each in self.growths), "ink", "ring")

    def _scores(self, growth: Growth, community: int | None = None) -> Scores:
        label = f"Score from centroid {self._name(growth)}"
        return sweep_scores(growth.sweep, label, community)

    def _paths(self) -> Stage:
        paths = [path for growth in self.growths for path in growth.paths]
        degree = self.graph.at.degree(self.query)
        starts = "each" if len(paths) == degree else f"{len(paths):,}"
        return Stage(
            "Paths",
            f"From {starts} of the query's {counted(degree, 'neighbour')}, a path steps to the "
            "most similar neighbour until that is already on the path. "
            f"The longest takes {counted(max(map(len, paths)) - 1, 'step')}.",
            self._all_arrows(with_values=True),
        )

    def _centroids(self) -> Stage:
        fills = [
            Role(f"Centroid {self._name(growth)}", as_nodes([growth.centroid]), tone)
            for tone, growth in enumerate(self._coloured)
        ]
        return Stage(
            "Centroids",
            "Of a path's last two nodes, the one with more edges is its centroid. The paths have "
            f"{counted(len(fills), 'centroid')}: {listed(list(map(self._name, self._coloured)))}.",
            [*fills, self._rings(), *self._all_arrows()],
        )

    def _seeds(self) -> Stage:
        labels = [f"Seeds of {self._name(growth)}" for growth in self._coloured]
        sizes = [f"{len(growth.seeds)} for {self._name(growth)}" for growth in self._coloured]
        return Stage(
            "Seed sets",
            f"The nodes on a centroid's paths are its seeds: {listed(sizes)}. They share half of "
            "the starting mass; the query gets 0.3 more and the centroid 0.2.",
            [Groups(labels, [growth.seeds for growth in self._coloured]), self._rings()],
        )

    def _diffusion(self) -> Stage:
        first = self._coloured[0]
        others = [
            self._scores(group[0], number) for number, group in enumerate(self._by_community)
        ][1:]
        return Stage(
            "Diffusion",
            f"{self.diffusion_name} spreads the mass from each seed set. From the seeds of "
            f"{self._name(first)} it scores {counted(len(first.sweep.order), 'node')}.",
            [self._scores(first), *others, self._rings()],
        )

    def _sweep(self) -> Stage:
        cuts = [
            f"{growth.sweep.conductances[growth.sweep.size - 1]:.3f} at "
            f"{counted(growth.sweep.size, 'node')} for {self._name(growth)}"
            for growth in self._coloured
        ]
        labels = [f"Centroid {self._name(growth)}" for growth in self._coloured]
        sweeps = [growth.sweep for growth in self._coloured]
        return Stage(
            "Sweep",
            f"Each ranking by {key_phrase(self.graph)} is cut at {cut_phrase(self.cut)}: "
            f"{listed(cuts, 3)}.",
            [
                Groups(labels, [sweep.members() for sweep in sweeps]),
                self._rings(),
                sweep_curve(list(zip(labels, sweeps, count(), strict=False))),
            ],
        )

    def _finished(self) -> Stage:
        sizes = sizes_of(self.communities)
        merged = len(self.growths) > len(self.communities)
        return Stage(
            "Communities",
            f"From {counted(len(self.growths), 'centroid')}, C-MLC finds "
            f"{counted(len(self.communities), 'community', 'communities')} of {sizes} nodes."
            + (" Identical ones are shown once." if merged else ""),
            [community_groups(self.communities, "green"), self._rings(), *self._all_arrows()],
        )
