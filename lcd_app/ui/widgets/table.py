"""A table whose rows lead somewhere, by mouse or keyboard. js/table.js draws it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from lcd_app.ui.canvas.component import mount
from lcd_core.drawing.captions import distinct_titles, shortened
from lcd_core.graph.names import natural_key

_MORE_ROWS = 200
_LONGEST_CELL = 300


@dataclass(frozen=True)
class Column:
    """None is an empty cell. Rows sort by `values`, and show them as `written` does."""

    title: str
    values: Sequence[Any]
    meaning: str = ""
    written: Callable[[Any], str] | None = None

    @property
    def is_numeric(self) -> bool:
        first = next((value for value in self.values if value is not None), None)
        return isinstance(first, int | float) and not isinstance(first, bool)

    def texts(self, rows: Sequence[int]) -> list[str]:
        values = [self.values[row] for row in rows]
        written = self.written or (_number_format(values) if self.is_numeric else str)
        return ["" if v is None else shortened(written(v), _LONGEST_CELL) for v in values]


@dataclass(frozen=True)
class Leads:
    """Row i leads to `nodes[i]`: `on_pick(node, shift)`. `words` say so, as in "Ask about".

    The nodes of the `query` stand out. With `on_rule(node, belongs)`, the nodes in `rulings` get
    buttons that show their ruling.
    """

    words: str
    nodes: Sequence[int]
    on_pick: Callable[[int, bool], object]
    query: frozenset[int] = frozenset()
    on_rule: Callable[[int, bool | None], object] | None = None
    rulings: Mapping[int, bool | None] | None = None


@dataclass
class _Order:
    title: str | None = None
    descending: bool = False
    more: int = 0


def show_table(
    title: str,
    columns: Sequence[Column],
    leads: Leads | None = None,
    *,
    first_rows: int = 6,
    height: str = "340px",
) -> None:
    """`title` tells it from the page's other tables, for Streamlit and for screen readers."""
    key = f"lcd-table-{title.lower().replace(' ', '-')}"
    order: _Order = st.session_state.setdefault(f"{key}-order", _Order())
    titled = dict(zip(distinct_titles([column.title for column in columns]), columns, strict=True))
    n_rows = len(columns[0].values)
    rows = _sorted_rows(titled.get(order.title or ""), n_rows, order.descending)
    rows = rows[: first_rows + order.more]

    def handle(event: Mapping[str, Any]) -> None:
        if event["kind"] == "more":
            order.more += _MORE_ROWS
        elif event["kind"] == "sort" and event["title"] in titled:
            is_again = order.title == event["title"]
            order.descending = (
                not order.descending if is_again else titled[event["title"]].is_numeric
            )
            order.title = event["title"]
        elif leads and event.get("id") in leads.nodes:
            order.more = 0 if event["kind"] == "pick" else order.more
            if event["kind"] == "pick":
                leads.on_pick(event["id"], event["shift"])
            elif leads.on_rule:
                leads.on_rule(event["id"], event["belongs"])

    direction = "descending" if order.descending else "ascending"
    cells = zip(*(column.texts(rows) for column in columns), strict=True)
    data = {
        "title": title,
        "columns": [
            {
                "title": name,
                "meaning": column.meaning,
                "numeric": column.is_numeric,
                "sorted": direction if name == order.title else None,
            }
            for name, column in titled.items()
        ],
        "rows": [_row(row, texts, leads) for row, texts in zip(rows, cells, strict=True)],
        "leads": leads.words if leads else "",
        "hidden": n_rows - len(rows),
        "height": height,
    }
    mount("table", key, data, handle)


def _row(row: int, cells: Sequence[str], leads: Leads | None) -> dict[str, Any]:
    if leads is None:
        return {"cells": cells}
    node = leads.nodes[row]
    ruling = {"ruling": leads.rulings[node]} if leads.rulings and node in leads.rulings else {}
    return {"cells": cells, "id": node, "asked": node in leads.query, **ruling}


def _sorted_rows(column: Column | None, n_rows: int, descending: bool) -> list[int]:
    """Empty cells come last either way."""
    if column is None:
        return list(range(n_rows))
    values = column.values
    filled = [row for row in range(n_rows) if values[row] not in (None, "")]
    filled.sort(key=lambda row: natural_key(values[row]), reverse=descending)
    return filled + [row for row in range(n_rows) if values[row] in (None, "")]


def _number_format(values: Sequence[float | None]) -> Callable[[Any], str]:
    """Two decimals, so that a column lines up, unless its values are whole or tiny."""
    shown = [value for value in values if value]
    if all(value % 1 == 0 for value in shown):
        return lambda value: str(value if isinstance(value, int) else int(value))
    return "{:.2f}".format if max(map(abs, shown)) >= 0.5 else "{:.3g}".format
