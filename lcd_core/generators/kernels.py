"""The loops of an LFR graph: placing nodes in communities, and pairing edge ends."""

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import kernel, stopped

_TRADE_TRIES = 2_000
_REWIRE_TRIES = 300


@kernel
def draw_below(state: Counts, bound: int) -> int:
    """A random whole number under `bound`, from Knuth's 64-bit congruential generator."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return int(((state[0] >> 20) & 0x7FFFFFFFFFF) % bound)


@kernel
def holds(values: Nodes, low: int, high: int, wanted: int) -> bool:
    at = low
    while at < high and values[at] != wanted:
        at += 1
    return at < high


@kernel
def place_members(
    order: Counts,
    owners: Nodes,
    shares: Counts,
    first: Counts,
    sizes: Counts,
    places: Nodes,
    joined: Nodes,
    state: Counts,
) -> bool:
    """Give each membership a random place in a community larger than its share of edges.

    Node v has the memberships `first[v]:first[v + 1]`, which `order` lists by falling share.
    `places` has each community once for each member, the largest first. `joined`, all -1, gets the
    community of each membership. False if some node can't be given distinct communities.
    """
    opened = 0
    for taken in range(len(order)):
        member = order[taken]
        while opened < len(places) and (opened <= taken or sizes[places[opened]] > shares[member]):
            opened += 1
        pick = taken + draw_below(state, opened - taken)
        community = places[pick]
        places[pick] = places[taken]
        low, high = first[owners[member]], first[owners[member] + 1]
        tries = 0
        while holds(joined, low, high, community):  # Trade places with an earlier membership.
            tries += 1
            if tries > _TRADE_TRIES:
                return False
            other = order[draw_below(state, taken)]
            fits = sizes[community] > shares[other] or 2 * tries > _TRADE_TRIES
            if fits and not holds(
                joined, first[owners[other]], first[owners[other] + 1], community
            ):
                joined[other], community = community, joined[other]
        joined[member] = community
    return True


@kernel
def may_link(
    rows: Counts, ends: Counts, links: Nodes, first: Counts, avoid: Nodes, u: int, v: int
) -> bool:
    """Whether u-v is no loop, is new, and joins nodes that share no community of `avoid`."""
    if ends[v] - rows[v] < ends[u] - rows[u]:
        u, v = v, u
    if u == v or holds(links, rows[u], ends[u], v):
        return False
    if len(avoid):
        for member in range(first[u], first[u + 1]):
            if holds(avoid, first[v], first[v + 1], avoid[member]):
                return False
    return True


@kernel
def link(ends: Counts, links: Nodes, u: int, v: int) -> None:
    links[ends[u]], links[ends[v]] = v, u
    ends[u] += 1
    ends[v] += 1


@kernel
def drop_neighbour(ends: Counts, links: Nodes, u: int, v: int) -> None:
    ends[u] -= 1
    at = ends[u]
    while links[at] != v:
        at -= 1
    links[at] = links[ends[u]]


@kernel
def pair_stubs(
    groups: Counts,
    stubs: Nodes,
    rows: Counts,
    ends: Counts,
    links: Nodes,
    first: Counts,
    avoid: Nodes,
    state: Counts,
) -> None:
    """Join the edge ends `stubs[groups[g]:groups[g + 1]]` at random, for each group g.

    Node v's neighbours so far are `links[rows[v]:ends[v]]`. A pair that may not be linked takes
    over one end of a random edge of its group, and tries again with the end that this frees.
    """
    for group in range(len(groups) - 1):
        low, high = groups[group], groups[group + 1]
        for at in range(low, high):
            pick = at + draw_below(state, high - at)
            stubs[at], stubs[pick] = stubs[pick], stubs[at]
        placed = low  # The group's edges are the pairs in stubs[low:placed].
        for rewiring in range(2):
            for at in range(placed, high - 1, 2):
                if stopped():
                    return
                u, v = stubs[at], stubs[at + 1]
                tries = _REWIRE_TRIES if rewiring and placed > low else 0
                allowed = may_link(rows, ends, links, first, avoid, u, v)
                while tries and not allowed:
                    tries -= 1
                    side = draw_below(state, placed - low)
                    kept, freed = stubs[low + side], stubs[low + (side ^ 1)]
                    can_spare = ends[freed] - rows[freed] > 1 or ends[u] == rows[u]
                    if can_spare and may_link(rows, ends, links, first, avoid, u, kept):
                        drop_neighbour(ends, links, kept, freed)
                        drop_neighbour(ends, links, freed, kept)
                        link(ends, links, u, kept)
                        stubs[low + (side ^ 1)], u = u, freed
                        allowed = may_link(rows, ends, links, first, avoid, u, v)
                    u, v = v, u
                if allowed:
                    link(ends, links, u, v)
                    stubs[at], stubs[at + 1] = stubs[placed], stubs[placed + 1]
                    stubs[placed], stubs[placed + 1] = u, v
                    placed += 2


@kernel
def sort_rows(rows: Counts, ends: Counts, links: Nodes, cursor: Counts, indices: Nodes) -> None:
    """Transpose the symmetric `links` into `indices`, which sorts every row."""
    for u in range(len(ends)):
        for at in range(rows[u], ends[u]):
            indices[cursor[links[at]]] = u
            cursor[links[at]] += 1
