"""The communities that the user may mean, each with a chance, given the nodes ruled in and out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.methods.kith.region import region_around
from lcd_core.methods.kith.view import Mask, View

FOUND_SHARE = 0.2
"""The chance that the user means a community as Kith found it."""
SLIP = 0.05
"""Each ruling that a candidate goes against multiplies its chance by this."""
JOIN = 0.2
"""So does each further group that a candidate takes in for the sake of kept nodes."""
MOST_DOUBTFUL = 10


@dataclass(frozen=True, eq=False)
class Candidates:
    """Row i of `sets` marks a candidate's places in `view`. The `chances` add up to 1.

    `held` marks the query and the kept nodes, and `dropped` the dropped ones.
    """

    view: View
    sets: Mask
    chances: Floats
    held: Mask
    dropped: Mask

    def membership(self) -> Floats:
        """Each node's chance of being a member."""
        chances: Floats = self.chances @ self.sets
        return np.where(self.held, 1.0, np.where(self.dropped, 0.0, chances))

    def tidied(self, inside: Mask) -> Mask:
        """The set as the rulings have it, without the parts that no path ties to a held node."""
        return self.view.reached(self.held, inside & ~self.dropped)

    def likeliest(self) -> Mask:
        """The likeliest members, as many as give the best expected Jaccard index."""
        membership = self.membership()
        order = np.argsort(-membership, kind="stable")[: np.count_nonzero(membership)]
        ends = np.flatnonzero(np.diff(membership[order], append=0) < -1e-12)
        shared = self.sets[:, order].cumsum(axis=1)[:, ends]
        expected = self.chances @ (shared / (self.sets.sum(axis=1)[:, None] + ends + 1 - shared))
        inside = np.zeros(len(self.view), np.bool_)
        inside[order[: ends[expected.argmax()] + 1]] = True
        return self.tidied(inside)

    def doubtful(self) -> Nodes:
        """The nodes whose chance is nearest to a half, well-connected ones first."""
        membership = self.membership()
        worth = (membership * (1 - membership) + 1e-6 * self._beside(membership > 0.5)) * (
            self.view.volumes**0.1
        )
        worth[self.held | self.dropped] = 0
        order = np.argsort(-worth, kind="stable")[: min(MOST_DOUBTFUL, np.count_nonzero(worth > 0))]
        return self.view.nodes[order]

    def _beside(self, inside: Mask) -> Floats:
        return self.view.links(inside) / np.maximum(self.view.volumes, 1e-30)


def candidates_for(
    graph: Graph, found: list[Nodes], query: Nodes, keep: Nodes, drop: Nodes
) -> Candidates:
    """Those `found`, and the query's group at each resolution, with and without the kept nodes'."""
    region = region_around(graph, np.unique(np.concatenate([*found, keep])))
    view = region.view
    asked, held, dropped = view.mask(query), view.mask(np.union1d(query, keep)), view.mask(drop)
    sets = [view.mask(members) for members in found]
    priors = [FOUND_SHARE / len(found)] * len(found)
    for group in region.groups:
        own, joined = np.unique(group[asked]), np.unique(group[held])
        for groups in [own] if len(own) == len(joined) else [own, joined]:
            sets.append(np.isin(group, groups))
            rest = 1 - view.volumes[sets[-1]].sum() / view.total
            prior = (1 - FOUND_SHARE) / len(region.groups) * max(rest, 1e-3)
            priors.append(prior * JOIN ** (len(groups) - len(own)))
    table = np.array(sets)
    against = (~table[:, held]).sum(axis=1) + table[:, dropped].sum(axis=1)
    chances = np.array(priors) * SLIP ** (against - against.min()) + 1e-300
    return Candidates(view, table, chances / chances.sum(), held, dropped)
