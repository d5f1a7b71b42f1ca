"""GDF, from GUESS and Gephi: a table under "nodedef>", and one under "edgedef>"."""

from __future__ import annotations

import re

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.reading import quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.quoted_cells import fields_of

_HEADING = re.compile(r"(node|edge)def\s*>(.*)", re.IGNORECASE)
_COLUMN = re.compile(
    r"(.*?)(?: (?:varchar|boolean|double|float|integer|int|tinyint|bigint|long|text)\b\S*)?"
    r"(?: default (.*))?",
    re.IGNORECASE,
)


def read_gdf(text: Text) -> Draft:
    records, kind = Records(text.reading), ""
    for line in filter(None, map(str.strip, text.lines())):
        if heading := _HEADING.match(line):
            kind, columns = heading[1].lower(), _columns(heading[2])
            titles, defaults = list(columns), [item for item in columns.items() if item[1]][:50]
            named = headers.named_ends(titles) if kind == "edge" else None
            keys = [titles[at] for at in named[:2]] if named else titles[: 1 + (kind == "edge")]
        elif kind and line[0] != "#":
            given = zip(titles, fields_of(line), strict=False)
            facts = {title: value for title, value in [*defaults, *given] if value}
            names = [facts.pop(key, "") for key in keys]
            if not all(names) or len(names) != 1 + (kind == "edge"):
                raise ReadError(f"The GDF {kind} {quoted([line])} lacks a name. Correct it.")
            if kind == "node":
                records.add_node(names[0], facts)
            else:
                is_directed = facts.pop("directed", "").lower() in ("true", "1")
                records.add_edge(names[0], names[1], facts, is_directed)
    return records.as_texts()


def _columns(definition: str) -> dict[str, str]:
    """Each column's title, and its default."""
    found = (_COLUMN.fullmatch(" ".join(cell.split())) for cell in definition.split(",")[:500])
    return {column[1].strip("'\""): (column[2] or "").strip("'\"") for column in found if column}
