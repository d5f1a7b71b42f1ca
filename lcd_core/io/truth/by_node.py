"""Ground truth with a row for each node and no header: labels, or a matrix of memberships."""

from __future__ import annotations

from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.io.reading import Reading, choice
from lcd_core.io.tables.dialects import Grid
from lcd_core.io.tables.table import column, is_counter, is_numeric
from lcd_core.io.tables.values import as_float, is_number
from lcd_core.io.truth.memberships import Communities, by_position, grouped, share_known


def is_label_list(rows: Grid, graph: Graph | None) -> bool:
    """One column or one row, in which labels repeat."""
    labels = [cell for row in rows for cell in row]
    is_column = len(labels) == len(rows) > 2
    is_row = len(rows) == 1 and (graph is None or len(labels) == graph.n_nodes)
    return (is_column or (is_row and 2 * len(set(labels)) <= len(labels))) and len(
        set(labels)
    ) < len(labels)


def from_label_list(rows: Grid, reading: Reading, graph: Graph | None) -> Communities:
    labels = [cell for row in rows for cell in row]
    is_word_over_numbers = not is_number(labels[0]) and is_numeric(labels[1:])
    has_title = is_word_over_numbers if graph is None else len(labels) == graph.n_nodes + 1
    if has_title and labels[0] not in labels[1:]:
        labels = labels[1:]
    _tell_order(reading, graph)
    return by_position(labels, graph)


def is_matrix(rows: Grid, graph: Graph | None) -> bool:
    """Each cell is from 0 to 1, though a row may start with its node's name."""
    if len({len(row) for row in rows}) > 1 or len(rows) < 2:
        return False
    cells = [row[1:] for row in rows] if _has_names(rows) else rows
    values = {cell for row in cells for cell in row}
    if len(cells[0]) < 2 or not all(0 <= as_float(cell) <= 1 for cell in values):
        return False
    return len(rows) > 2 or (graph is not None and len(rows[0]) == graph.n_nodes > 2)


def from_matrix(rows: Grid, reading: Reading, graph: Graph | None) -> Communities:
    """With shares in place of 0 and 1, a node goes to the community of its greatest."""
    names = column(rows, 0) if _has_names(rows) else None
    if names:
        rows = [row[1:] for row in rows]
    elif graph is not None and len(rows) != graph.n_nodes == len(rows[0]):
        rows = [list(cells) for cells in zip(*rows, strict=False)]
    values = [[as_float(cell) for cell in row] for row in rows]
    if not all(value in (0, 1) for row in values for value in row):
        reading.doubt(
            "The ground truth is a matrix of shares, so each node was put where it has most.",
            choice("that is right", truth_layout="matrix"),
        )
        values = [
            [value == most > 0 for value in row] for row in values for most in [max(row, default=0)]
        ]
    elif sum(map(sum, values)) > max(3, len(values[0]) / 3) * len(values) or len(values[0]) > len(
        values
    ):
        reading.doubt(
            "The ground truth was read as a matrix of memberships, but looks more like features.",
            choice("each column is a community", truth_layout="matrix"),
        )
    labels = [[at for at, value in enumerate(row, 1) if value] for row in values]
    if names:
        return grouped(zip(names, labels, strict=False))
    if graph is not None and len(labels) != graph.n_nodes:
        raise ReadError(
            f"It is a matrix with {len(labels):,} rows, and the graph has {graph.n_nodes:,} nodes. "
            "Put each node's name before its row."
        )
    _tell_order(reading, graph)
    return by_position(labels, graph)


def without_measurements(rows: Grid, reading: Reading, graph: Graph | None) -> Grid:
    """Of a node, numbers and a class, or of a node, a label and a score: the node and the label."""
    if len({len(row) for row in rows}) > 1 or len(rows[0]) < 3 or len(rows) < 3:
        return rows
    if graph is not None and share_known(column(rows, 0), graph) < 0.5:
        return rows
    last = [row[-1] for row in rows]
    are_numbers_between = all(is_number(cell) for row in rows[:100] for cell in row[1:-1])
    if are_numbers_between and not any(map(is_number, last)) and len(set(last)) < len(last):
        reading.notes.append("Took the last column as the label, and those before it as features.")
        return [[row[0], row[-1]] for row in rows]
    are_names_between = all(
        len(set(column(rows, at))) == len(rows) for at in range(len(rows[0]) - 1)
    )
    if are_names_between and len(set(last)) <= len(rows) / 3:
        reading.notes.append("Took the last column as the label, since no other repeats a value.")
        return [[row[0], row[-1]] for row in rows]
    is_score = is_numeric(last) and any(as_float(cell) % 1 for cell in last)
    if len(rows[0]) == 3 and is_score and (graph is None or share_known(last, graph) < 0.5):
        reading.notes.append("Ignored the ground truth's third column, which has scores.")
        return [row[:2] for row in rows]
    return rows


def without_counts(rows: Grid, reading: Reading) -> Grid:
    """Programs count the lines to come, or a line's members, or number a matrix's columns."""
    first, *body = rows
    if len(body) > 1 and first == [str(len(body))] and all(len(row) > 1 for row in body):
        reading.notes.append("Took the ground truth's first line as a count.")
        rows = body
    elif len(first) > 2 and is_counter(first) and body and is_matrix(body, None):
        rows = body
    if (
        len(rows) > 1
        and len({*map(len, rows)}) > 1
        and all(row[0] == str(len(row) - 1) for row in rows)
    ):
        reading.notes.append("Took the first number of each line as the count of its members.")
        return [row[1:] for row in rows if row[1:]]
    return rows


def _has_names(rows: Grid) -> bool:
    return len(set(column(rows, 0))) == len(rows) and not all(
        0 <= as_float(cell) <= 1 for cell in column(rows, 0)
    )


def _tell_order(reading: Reading, graph: Graph | None) -> None:
    told = "Took the ground truth's entries to follow the nodes in order."
    if graph is None or "id" in graph.attributes or all(map(is_number, map(str, graph.nodes[-3:]))):
        reading.notes.append(told)
    else:
        reading.doubt(
            f"{told} These have names, so that is the order of the alphabet and not of the file.",
            choice("that is right", truth_layout=reading.truth_layout),
        )
