"""Signs that known communities were misread: labels that mean none, and groups that are none."""

from __future__ import annotations

from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames
from lcd_core.io.drafts.spellings import MERGE_CHOICES, PLACEHOLDERS, case_changes, plain_spelling
from lcd_core.io.reading import TRUTH_LAYOUTS, Reading, choice, quoted
from lcd_core.io.tables.values import is_number
from lcd_core.io.truth.memberships import Communities, Group, name_of_group

_NO_COMMUNITY = PLACEHOLDERS | {"noise", "unassigned", "Unassigned", "unclustered", "-1.0"}
_ENOUGH_GROUPS = 6


def with_plain_labels(communities: Communities, reading: Reading) -> Communities:
    """Without the labels that stand for no community, and with one spelling of each other."""
    names = list(map(name_of_group, communities))
    if not all(names):
        return communities
    missing = reading.asked.missing
    if missing is None:
        marks = [name for name in names if name in _NO_COMMUNITY]
        others = [name for name in names if name not in _NO_COMMUNITY]
        # Among words, NA may be North America. Beside a single 1, -1 is the other class.
        are_numbers = len(others) > 1 and all(map(is_number, others))
        missing = [name for name in marks if are_numbers or not name.lstrip("-")[:1].isalnum()]
        if kept := [name for name in marks if name not in missing]:
            reading.notes.append(
                f"Kept the label {quoted(kept)} as a community. If it means none, set missing."
            )
        if missing:
            reading.doubt(
                f"Took the label {quoted(missing)} to mean that a node has no known community.",
                choice("it means none", missing=missing),
                choice("it is a community", missing=[]),
            )
    usual = {name: name for name in names if name not in missing}
    if reading.asked.merge_names is not False:
        plain = {name: plain_spelling(name) for name in usual}
        cases = case_changes(plain.values())
        usual = {name: cases.get(new, new) for name, new in plain.items()}
    merged: dict[str, Group] = {}
    twins = []
    for name, members in zip(names, communities, strict=True):
        if name in usual:
            if usual[name] in merged:
                twins.append(name)
            merged.setdefault(usual[name], Group([], usual[name])).extend(members)
    if twins:
        reading.doubt(
            f"Merged labels that differ only in how they are typed, such as {quoted(twins, 2)}.",
            *MERGE_CHOICES,
        )
    return list(merged.values())


def check_groups(communities: Communities, reading: Reading, graph: Graph | None) -> None:
    """For communities from a file, whose layout was a guess."""
    sizes = [len(set(members)) for members in communities]
    n_repeating = sum(len(members) > 1.2 * len(set(members)) for members in communities)
    if reading.truth_layout in ("lines", "named-lines") and 2 * n_repeating > len(communities):
        sign = "Most known groups repeat their members, as rows of features do."
    elif len(sizes) >= _ENOUGH_GROUPS and sum(size <= 2 for size in sizes) >= 0.9 * len(sizes):
        sign = "Nearly every known group has only one or two members."
    elif len(sizes) >= _ENOUGH_GROUPS and 4 * len({frozenset(c) for c in communities}) <= len(
        sizes
    ):
        sign = "Most known groups are copies of one another."
    elif (
        reading.truth_layout == "table"
        and len(sizes) > 2
        and max(sizes) == len({m for c in communities for m in c})
    ):
        sign = "One known group holds every member of all the others."
    else:
        sign = (
            ""
            if graph is None
            else _are_edges(communities, graph) or _misnumbered(communities, graph)
        )
    if sign:
        layouts = dict.fromkeys([reading.truth_layout or "table", "lines", "table"])
        reading.doubt(sign, *(choice(TRUTH_LAYOUTS[name], truth_layout=name) for name in layouts))


def _are_edges(communities: Communities, graph: Graph) -> str:
    if len(communities) < max(_ENOUGH_GROUPS, len(graph) / 3):
        return ""
    for members in communities[:_ENOUGH_GROUPS]:
        name = name_of_group(members)
        if graph.nodes.find(name) is None or not set(map(str, graph.neighbors(name))) >= set(
            members
        ):
            return ""
    return "Each known group is one node's neighbours, so the file may be a list of edges."


def _misnumbered(communities: Communities, graph: Graph) -> str:
    if not isinstance(graph.nodes, IntegerNames) or len(graph) < 3:
        return ""
    low, high = int(graph.nodes[0]), int(graph.nodes[-1])
    members = {name for community in communities for name in community}
    words = sorted(name for name in members if not name.isdigit())
    if 0 < len(words) <= len(members) / 2 and graph.labels is None:
        return f"The graph's nodes are numbers, and the ground truth also has {quoted(words, 3)}."
    for outside, unused in ((high + 1, low), (low - 1, high)):
        if str(outside) in members and str(unused) not in members and len(members) == len(graph):
            return (
                f"The ground truth has node {outside} and lacks {unused}, so it may count from "
                "another number than the graph does. If so, renumber it."
            )
    return ""
