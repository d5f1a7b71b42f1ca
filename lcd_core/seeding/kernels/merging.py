"""One pass of merging. Set s is `members[starts[s]:starts[s + 1]]`."""

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel


@kernel
def merge_pass(
    starts: Counts,
    members: Nodes,
    order: Counts,
    overlap: float,
    rows: Counts,
    ends: Counts,
    holders: Nodes,
    target: Counts,
) -> int:
    """Take the sets in `order`. Each joins the earlier group that holds most of it, if that is a
    share of `overlap` or more, and else starts a group. Returns the number of groups.

    `target` gets each set's group. The index `holders[rows[v]:ends[v]]` gets node v's groups.
    """
    shared, met = np.zeros(len(order), np.int32), np.empty(len(order), np.int32)
    groups = 0
    for number in order:
        n_met = 0
        for at in range(starts[number], starts[number + 1]):
            for entry in range(rows[members[at]], ends[members[at]]):
                group = holders[entry]
                met[n_met] = group
                n_met += shared[group] == 0
                shared[group] += 1
        best, most = groups, 0
        for at in range(n_met):
            group = met[at]
            if shared[group] > most or (shared[group] == most and group < best):
                best, most = group, shared[group]
            shared[group] = 0
        if most == 0 or most / (starts[number + 1] - starts[number]) < overlap:
            best = groups
            groups += 1
        target[number] = best
        for at in range(starts[number], starts[number + 1]):
            node = members[at]
            entry = rows[node]
            while entry < ends[node] and holders[entry] != best:
                entry += 1
            if entry == ends[node]:
                holders[entry] = best
                ends[node] += 1
    return groups


@kernel
def members_by_group(
    rows: Counts, ends: Counts, holders: Nodes, count: int
) -> tuple[Counts, Nodes]:
    """The index of `merge_pass` turned over, by counting: each group's nodes, sorted."""
    starts = np.zeros(count + 2, np.int64)
    for node in range(len(rows)):
        for entry in range(rows[node], ends[node]):
            starts[holders[entry] + 2] += 1
    for group in range(count):
        starts[group + 2] += starts[group + 1]
    members = np.empty(starts[-1], np.int32)
    for node in range(len(rows)):
        for entry in range(rows[node], ends[node]):
            after = holders[entry] + 1  # Moves from the group's start to the next one's.
            members[starts[after]] = node
            starts[after] += 1
    return starts[:-1], members
