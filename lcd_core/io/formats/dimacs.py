"""DIMACS: a line "p kind nodes edges", then "e u v" for an edge or "a u v w" for an arc."""

from __future__ import annotations

import re

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.matrix_market import indices
from lcd_core.io.tables.rows import Dialect, matches, split
from lcd_core.io.tables.values import as_floats

# PACE's files leave the letter out.
_DIALECT = Dialect(rewrites=((r"^\s*([0-9])", r"e \1"),))


def read_dimacs(text: Text) -> Draft:
    problem = re.search(r"^\s*p\s+(\w+)\s+([0-9]{1,100})\s", text.head, re.MULTILINE)
    if not problem or problem[1] == "cnf":
        raise ReadError("A DIMACS graph needs a line such as 'p edge 34 78', and it has none.")
    text.reading.declare_nodes(size := int(problem[2]))
    draft = Draft()
    draft.add_nodes(np.arange(1, size + 1))
    for block in text.blocks():
        rows = split(block, _DIALECT)
        rows = rows[matches(rows.column(0), "^[ae]$")]
        is_arc = matches(rows.column(0), "^a$")
        draft.is_directed |= bool(is_arc.any())
        ends = rows.after(1)
        draft.add_edges(indices(ends, 0), indices(ends, 1), as_floats(ends.column(2)))
    return draft
