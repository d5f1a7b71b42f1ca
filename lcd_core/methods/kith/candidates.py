"""The communities that the user may mean, each with a chance, given the nodes ruled in and out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Floats, Nodes, row_entries
from lcd_core.graph import Graph
from lcd_core.methods.kith.region import LEAST_MERIT, region_around
from lcd_core.methods.kith.view import Mask, View

FOUND_SHARE = 0.2
"""The chance that the user means a community as Kith found it."""
EDIT = 0.2
"""Each group or lone node that joins a candidate for a ruling's sake, and each group that leaves
it, multiplies its chance by this."""
LEAST_YES, MOST_YES = 0.03, 0.75
"""How often the user says "belongs" of a node far outside a candidate, and of one deep inside."""
LEAST_CHANCE = 0.05
"""A less likely node is never a member."""
MOST_CONSIDERED = 1000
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
        order = np.argsort(-membership, kind="stable")[: np.sum(membership >= LEAST_CHANCE)]
        ends = np.flatnonzero(np.diff(membership[order], append=0) < -1e-12)
        shared = self.sets[:, order].cumsum(axis=1)[:, ends]
        expected = self.chances @ (shared / (self.sets.sum(axis=1)[:, None] + ends + 1 - shared))
        inside = np.zeros(len(self.view), np.bool_)
        inside[order[: ends[expected.argmax()] + 1]] = True
        return self.tidied(inside)

    def doubtful(self) -> Nodes:
        """The nodes whose ruling would tell most about which candidate is meant."""
        membership, is_open = self.membership(), ~(self.held | self.dropped)
        disputed = membership * (1 - membership) * is_open
        near = np.flatnonzero(is_open & (membership > 0) & (disputed >= disputed.max() / 4))
        places = near[:: 1 + len(near) // MOST_CONSIDERED].astype(np.int32)
        yes = _chances_of_yes(self.view, self.sets, places)
        information = _entropy(self.chances @ yes) - self.chances @ _entropy(yes)
        order = np.argsort(-information.round(9), kind="stable")
        return self.view.nodes[places[order[:MOST_DOUBTFUL]]]


def candidates_for(
    graph: Graph, found: list[Nodes], query: Nodes, keep: Nodes, drop: Nodes
) -> Candidates:
    """Those `found`; the query's group at each resolution; and both as the rulings edit them."""
    view, levels = region_around(graph, np.unique(np.concatenate([*found, keep])))
    asked, kept, dropped = view.mask(query), view.mask(keep), view.mask(drop)
    sets = [view.mask(members) for members in found]
    priors = [np.log(FOUND_SHARE / len(found))] * len(found)

    def offer(inside: Mask, chance: float, edits: int) -> None:
        # An edit that takes in nearly the whole graph leaves no boundary.
        volume = float(view.volumes @ inside)
        rest = max(1 - volume / max(view.total, 1.0), LEAST_MERIT) if edits else 1.0
        sets.append(inside)
        priors.append(np.log(chance * rest) + edits * np.log(EDIT))

    owns = [np.unique(level.group[asked]) for level in levels]
    merits = np.array([level.merits[own].mean() for level, own in zip(levels, owns, strict=True)])
    for (group, _), own, share in zip(levels, owns, merits / merits.sum(), strict=True):
        inside, chance = _members_of(group, own), (1 - FOUND_SHARE) * share
        offer(inside, chance, edits=0)
        if len(joining := np.unique(group[kept & ~inside])):
            offer(inside | _members_of(group, joining), chance, len(joining))
        joining = np.unique(group[kept & ~sets[0]])
        leaving = np.setdiff1d(group[dropped & sets[0]], group[asked | kept])
        if edits := len(joining) + len(leaving):
            edited = (sets[0] | _members_of(group, joining)) & ~_members_of(group, leaving)
            offer(edited, share, edits)

    table, ruled = np.array(sets), np.flatnonzero(kept | dropped).astype(np.int32)
    yes = _chances_of_yes(view, table, ruled)
    logs = np.array(priors) + np.log(np.where(kept[ruled], yes, 1 - yes)).sum(axis=1)
    logs += np.log(EDIT) * np.count_nonzero(~table[:, kept], axis=1)
    chances = np.exp(logs - logs.max())
    return Candidates(view, table, chances / chances.sum(), asked | kept, dropped)


def _members_of(group: Nodes, groups: Nodes) -> Mask:
    return np.isin(group, groups, kind="sort")  # For a few groups, this only compares.


def _chances_of_yes(view: View, sets: Mask, places: Nodes) -> Floats:
    """For each set and place, how likely a user who means that set is to say that it belongs.

    Half goes by whether the set holds the node, and half by the share of its edges that go there,
    which says less the fewer they are.
    """
    offsets, entries = row_entries(view.indptr, places)
    owners = np.arange(len(places)).repeat(np.diff(offsets))
    ends, weights = view.indices[entries], view.weights[entries]
    links = np.array([np.bincount(owners, weights * inside[ends], len(places)) for inside in sets])
    holds = sets[:, places]
    shares = np.where(holds | (links > 0), (links + 1) / (view.volumes[places] + 2), 0)
    chances: Floats = LEAST_YES + (MOST_YES - LEAST_YES) * (holds + shares) / 2
    return chances


def _entropy(chances: Floats) -> Floats:
    nats: Floats = -chances * np.log(chances) - (1 - chances) * np.log1p(-chances)
    return nats
