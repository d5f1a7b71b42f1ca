"""A visit as plain data, and back. A project and a stored visit each hold one record, as JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, get_type_hints

from lcd_app.session import limits, links
from lcd_app.session.findings import Findings, GeneSets, Kept
from lcd_app.session.sources import PRIVATE
from lcd_app.session.state import Session
from lcd_app.session.viewing import Looks
from lcd_core.errors import ReadError

Record = dict[str, Any]

FORMAT, VERSION = "lcd-project", 1
_PAGES = ("compare", "explore")
_LOOKS = get_type_hints(Looks)
_LINK = {str: [str]}
_KEPT = {
    "name": str,
    "colour": re.compile("#[0-9a-fA-F]{6}"),
    "note": str,
    "origin": str,
    "members": [str],
}
_SHAPE = {
    "graphs": {
        re.compile("|".join(PRIVATE)): {
            "data": re.compile(r"\w+\.lcd"),
            "file": str,
            "load_options": {re.compile("[a-z_]+"): object},
        }
    },
    "view": {
        **dict.fromkeys(_PAGES, _LINK),
        "looks": dict,
        "stage": str | None,
        "singled": int | None,
    },
    "findings": [
        {
            "graph": str,
            "title": str,
            "communities": [_KEPT],
            "renames": {str: str},
            "gene_sets": [{"file": str, "sets": {str: [str]}}],
        }
    ],
}


def record_of(state: Session, files: Mapping[str, str]) -> Record:
    """`files` has, for each graph that goes with the record, the name of its binary file."""
    sources = {**state.private, state.source.name: state.source}
    return {
        "format": FORMAT,
        "format_version": VERSION,
        "graphs": {
            name: {
                "data": data,
                "file": sources[name].file,
                "load_options": dict(sources[name].load_options),
            }
            for name, data in files.items()
        },
        "view": {
            **{page: links.link_to(state, page) for page in _PAGES},
            "looks": asdict(state.looks),
            "stage": state.shown.stage,
            "singled": state.shown.singled,
        },
        "findings": [
            {"graph": name, "title": title, **_plain(findings)}
            for (name, title), findings in list(state.all_findings.items())
            if findings
        ],
    }


def about_one_graph(record: Record, name: str, title: str, new_name: str) -> Record:
    """The part of a record that is about one graph, which gets another name in links."""
    linked = {page: {**record["view"][page], "graph": [new_name]} for page in _PAGES}
    return {
        **record,
        "graphs": {new_name: record["graphs"][name]},
        "view": {**record["view"], **linked},
        "findings": [
            {**found, "graph": new_name}
            for found in record["findings"]
            if (found["graph"], found["title"]) == (name, title)
        ],
    }


def written(record: Record) -> bytes:
    return json.dumps(record, indent=1, default=str).encode()


def parsed(content: bytes) -> Record:
    """A record that is safe to restore, or else a `ReadError`."""
    try:
        record: Record = json.loads(content)
    except (ValueError, RecursionError):
        raise ReadError("It is damaged: its record is no JSON.") from None
    check_shape(record, {"format": re.compile(FORMAT), "format_version": int})
    check_version(record["format_version"], VERSION)
    check_shape(record, _SHAPE)
    looks = record["view"]["looks"]
    for name in looks.keys() & _LOOKS.keys():
        check_shape(looks[name], _LOOKS[name], name)
    return record


def check_version(version: int, latest: int) -> None:
    if version > latest:
        raise ReadError(
            f"It was saved by a later release, in version {version} of its format, and this one "
            f"reads up to version {latest}. Upgrade to open it."
        )


def check_shape(value: Any, shape: Any, where: str = "record") -> None:
    """A shape is a type, a pattern, a list of one shape, or a dict of shapes.

    The keys of such a dict are names that must be there, or else the shape of every key.
    """
    if isinstance(shape, list) and isinstance(value, list):
        for item in value:
            check_shape(item, shape[0], where)
    elif isinstance(shape, dict) and isinstance(value, dict):
        for key, inner in shape.items():
            if isinstance(key, str):
                check_shape(value.get(key), inner, key)
            else:
                check_shape(list(value), [key], where)
                check_shape(list(value.values()), [inner], where)
    elif isinstance(shape, list | dict) or not _fits(value, shape):
        raise ReadError(f"It is damaged: the entry {where!r} is missing or wrong.")


def _fits(value: Any, shape: Any) -> bool:
    if isinstance(shape, re.Pattern):
        return isinstance(value, str) and bool(shape.fullmatch(value))
    return isinstance(value, shape) or (type(value) is int and isinstance(0.0, shape))


def restore_findings(state: Session, record: Record) -> None:
    """They join those that the user has on that graph already."""
    for found in record["findings"]:
        communities = [
            Kept(kept["name"], kept["colour"], kept["note"], kept["origin"], kept["members"])
            for kept in found["communities"][: limits.KEPT_COMMUNITIES]
        ]
        gene_sets = [GeneSets(each["file"], each["sets"]) for each in found["gene_sets"]]
        saved = Findings(communities, found["renames"], gene_sets[0] if gene_sets else None)
        state.all_findings.setdefault((found["graph"], found["title"]), Findings()).add(saved)


def restore_view(state: Session, record: Record) -> None:
    view = record["view"]
    for page in _PAGES:
        links.follow(state, {key: values for key, values in view[page].items() if values})
    state.looks = Looks(**{name: value for name, value in view["looks"].items() if name in _LOOKS})
    state.shown.stage, state.shown.singled = view["stage"], view["singled"]


def _plain(findings: Findings) -> Record:
    gene_sets = findings.gene_sets
    return {
        "communities": [
            {
                "name": kept.name,
                "colour": kept.colour,
                "note": kept.note,
                "origin": kept.origin,
                "members": kept.names,
            }
            for kept in [*findings.communities, *findings.absent]
        ],
        "renames": dict(findings.renames),
        "gene_sets": [{"file": gene_sets.file, "sets": gene_sets.sets}] if gene_sets else [],
    }
