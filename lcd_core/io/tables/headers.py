"""What the titles of columns say about them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from lcd_core.errors import OptionError, did_you_mean
from lcd_core.io.reading import Column, quoted


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SOURCE = _set("source src from")
_TARGET = _set("target tgt trg dst dest destination to")
_OTHER_SOURCE = _set(
    "sender origin orig citing parent ego bait regulator tf follower caller subject head "
    "quelle von origen origem fuente"
)
_OTHER_TARGET = _set(
    "receiver recipient cited child alter prey followee followed callee object tail "
    "ziel nach destino cible"
)
_NUMBERED = [("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("one", "two"), ("left", "right")]
_LAST_RESORT = [("start", "end"), ("x", "y"), ("row", "col"), ("0", "1")]
_NODE = _set("id ids node nodes nodeid vertex vertices name key")
_NOT_A_NODE = _set(
    "time date year day timestamp valid port lat lon lng latitude longitude type weight score x y"
)
_WEIGHTS = "weight weights combinedscore score value strength w wt count confidence similarity"
_ABOUT_AN_EDGE = _set(
    f"{_WEIGHTS} type kind interaction relation index unnamed0 edge edgeid time timestamp date"
)
COMMUNITY_TITLES = [
    "community",
    "communities",
    "groundtruth",
    "truth",
    "gt",
    "modularityclass",
    "cluster",
    "clusters",
    "module",
    "partition",
    "membership",
    "group",
    "class",
    "club",
    "block",
    "faction",
    "conference",
    "category",
    "department",
    "complex",
    "pathway",
    "value",
]
_ABOUT_A_NODE = _set(
    "label name title type description color colour size degree age gender sex city country "
    "x y lat latitude sharedname selected"
).union(COMMUNITY_TITLES)
_LABELS = (
    "label name sharedname displayname title preferredname nodelabel nodename vertexname fullname "
    "genesymbol officialsymbol symbol genename screenname username"
)
_THINGS = _set("user person actor author gene protein item member friend neighbor neighbour")
_PEOPLE = _set(
    "user person actor author member customer student director player employee gene drug"
)
_WORKS = _set(
    "item movie film book song track artist product paper article event group board club company "
    "course project team tag topic venue business page disease pathway"
)
_ROLES = _OTHER_SOURCE | _OTHER_TARGET | _set("friend neighbor neighbour manager contact partner")
_MOST_COMPARED = 200


class Ends(NamedTuple):
    source: int
    target: int
    is_certain: bool
    """Whether the titles, such as Source and Target, could hardly be the names of two nodes."""


def words(title: str) -> list[str]:
    """'FromNodeId', 'from_node_id' and 'fromnodeid' all give from, node, id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:100]).casefold()
    spaced = re.sub(
        r"\b(source|target|from|to|src|dst)(?=(node|id|name|vertex)+\b)", r"\1 ", spaced
    )
    spaced = re.sub(r"\b(node|gene|protein|vertex)(?=[ab]\b)", r"\1 ", spaced)
    return re.findall(r"[^\W\d_]+|\d+", spaced)


def folded(title: str) -> str:
    return "".join(words(title))


def named_ends(titles: Sequence[str]) -> Ends | None:
    """The two columns whose titles mark them as an edge's ends."""
    split = [words(title) for title in titles[:_MOST_COMPARED]]
    primary = _pairs(split, _SOURCE, _TARGET)
    for source, target, rest in sorted(primary, key=lambda pair: len(pair[2])):
        if _NODE.issuperset(rest):
            return Ends(source, target, is_certain=True)
    others = [*primary, *_pairs(split, _SOURCE | _OTHER_SOURCE, _TARGET | _OTHER_TARGET)]
    for first, second in _NUMBERED:
        others += _pairs(split, {first}, {second}, needs_rest=first == "1")
    for first, second in _LAST_RESORT:
        pairs = _pairs(split, {first}, {second}, needs_rest=first in "x0")
        others += [pair for pair in pairs if max(pair[:2]) < 3 or _NODE.intersection(pair[2])]
    fitting = [pair for pair in others if not _NOT_A_NODE.intersection(pair[2])]
    return Ends(*min(fitting)[:2], is_certain=False) if fitting else None


def is_edge_header(titles: Sequence[str]) -> bool:
    """Whether the titles leave no doubt that the rows are edges."""
    ends = named_ends(titles)
    return ends is not None and ends.is_certain


def _pairs(
    split: list[list[str]],
    sources: frozenset[str] | set[str],
    targets: frozenset[str] | set[str],
    needs_rest: bool = False,
) -> list[tuple[int, int, tuple[str, ...]]]:
    """Columns whose titles differ only in a source word and a target word, and what they share."""

    def by_rest(marks: frozenset[str] | set[str]) -> dict[tuple[str, ...], int]:
        return {
            (*title[:at], *title[at + 1 :]): column
            for column, title in reversed(list(enumerate(split)))
            for at, word in enumerate(title)
            if word in marks
        }

    firsts, seconds = by_rest(sources), by_rest(targets)
    return [
        (column, seconds[rest], rest)
        for rest, column in firsts.items()
        if seconds.get(rest, column) != column and (not needs_rest or "".join(rest).isalpha())
    ]


def titled(titles: Sequence[str], wanted: Sequence[str]) -> int | None:
    """The column with the earliest of the wanted titles."""
    keys = [folded(title) for title in titles[:_MOST_COMPARED]]
    return next((keys.index(key) for key in wanted if key in keys), None)


def weight_column(titles: Sequence[str]) -> int | None:
    exact = titled(titles, _WEIGHTS.split())
    partly = (at for at, title in enumerate(titles) if {"weight", "score"} & set(words(title)))
    return next(partly, None) if exact is None else exact


def label_columns(titles: Sequence[str]) -> list[str]:
    """The titles that could head what a node is called, best first."""
    by_folded = {folded(title): title for title in reversed(titles)}
    return [by_folded[key] for key in _LABELS.split() if key in by_folded]


def id_column(titles: Sequence[str]) -> int | None:
    return titled(titles, ["id", "nodeid", "node", "vertex", "nodes", "key", "name", "nodename"])


def community_column(titles: Sequence[str]) -> int | None:
    exact = titled(titles, COMMUNITY_TITLES)
    partly = (at for at, title in enumerate(titles[:_MOST_COMPARED]) if is_community_title(title))
    return next(partly, None) if exact is None else exact


def is_community_title(title: str) -> bool:
    return not {folded(title), *words(title)}.isdisjoint(COMMUNITY_TITLES)


def name_two_kinds(source: str, target: str) -> bool | None:
    """Whether two titles name different kinds of node, as user and movie do. None for perhaps."""
    these, those = ({word.removesuffix("s") for word in words(title)} for title in (source, target))
    if (these & those) - _NODE or (these | those) & _ROLES:
        return False
    if (these & _PEOPLE and those & _WORKS) or (those & _PEOPLE and these & _WORKS):
        return True
    return None if "id" in these & those else False


def heads_lists(row: Sequence[str]) -> bool:
    """Whether this is the header of an adjacency list, such as "node, neighbours"."""
    is_series = (
        len(row) > 3 and len({re.sub("[0-9]+$", "#", folded(title)) for title in row[1:]}) == 1
    )
    if is_series and is_usual_title(row[0]) and not row[0][-1].isdigit() and not row[1].isdigit():
        return True  # "name, choice 1, choice 2, choice 3"
    return len(row) > 1 and bool(re.match("neighbou?r|adjacen|friends|targets?$", folded(row[1])))


def is_about_an_edge(title: str) -> bool:
    return folded(title) in _ABOUT_AN_EDGE


def is_about_a_node(title: str) -> bool:
    return bool(_ABOUT_A_NODE.intersection([folded(title), *words(title)[-1:]]))


def is_usual_title(title: str) -> bool:
    usual = _NODE | _THINGS | _PEOPLE | _WORKS | _ABOUT_A_NODE | _ABOUT_AN_EDGE | _SOURCE | _TARGET
    return any(word in usual and len(word) > 1 for word in words(title))


def find_column(wanted: Column, titles: Sequence[str]) -> int:
    """Where the column is that a user chose by its title, or by its number counted from 1."""
    if isinstance(wanted, str):
        for spellings, text in (
            (list(titles), wanted),
            ([title.casefold() for title in titles], wanted.strip().casefold()),
        ):
            if text in spellings:
                return spellings.index(text)
    if re.fullmatch("[0-9]{1,9}", str(wanted)) and 1 <= int(wanted) <= len(titles):
        return int(wanted) - 1
    raise OptionError(
        f"There is no column {wanted!r}.{did_you_mean(str(wanted), list(titles))} "
        f"Give a number from 1 to {len(titles)} or one of {quoted(titles, 12)}."
    )
