"""Parquet and Arrow tables. Each becomes CSV, so that it can be edges, nodes or ground truth."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from lcd_core.errors import ReadError
from lcd_core.io.reading import Reading

_PANDAS_INDEX = "__index_level_0__"
_BYTES_A_CELL = 30


def write_as_csv(stream: IO[bytes], text: IO[bytes], reading: Reading) -> None:
    needed = 0
    try:
        for batch in _batches(stream, reading):
            needed += sum(map(_size_as_text, batch.columns))
            reading.afford(needed)
            options = pa.csv.WriteOptions(include_header=text.tell() == 0)
            written = pa.BufferOutputStream()
            pa.csv.write_csv(_plain(batch), written, options)
            text.write(written.getvalue())
    except (pa.ArrowException, OSError, ValueError, KeyError, OverflowError) as error:
        cause = str(error).partition("\n")[0][:100]
        raise ReadError(
            f"The Parquet or Arrow table is cut short or damaged ({cause}). Save it again."
        ) from None


def _batches(stream: IO[bytes], reading: Reading) -> Iterator[pa.RecordBatch]:
    start = stream.read(4)
    stream.seek(0)
    if start == b"PAR1":
        facts = pa.parquet.read_metadata(stream)
        unpacked = sum(facts.row_group(at).total_byte_size for at in range(facts.num_row_groups))
        reading.afford(unpacked + _BYTES_A_CELL * facts.num_rows * facts.num_columns)
        # As dictionaries, long texts that repeat can be measured before they are spelled out.
        flat = [column.path for column in facts.schema if column.path == column.name]
        yield from pa.parquet.ParquetFile(stream, read_dictionary=flat).iter_batches()
    elif start == b"ARRO":
        file = pa.ipc.open_file(stream)
        yield from map(file.get_batch, range(file.num_record_batches))
    else:
        yield from pa.ipc.open_stream(stream)


def _size_as_text(column: pa.Array) -> int:
    column.validate(full=True)
    size = column.nbytes + _BYTES_A_CELL * len(column)
    if pa.types.is_dictionary(column.type):
        lengths = pc.binary_length(column.dictionary.cast(pa.large_string()))
        size += pc.sum(lengths.take(column.indices)).as_py() or 0
    return int(size)


def _plain(batch: pa.RecordBatch) -> pa.Table:
    """Lists are joined by semicolons, and other nested values left out."""
    columns = {}
    for title, column in zip(batch.schema.names, batch.columns, strict=True):
        is_list = pa.types.is_list(column.type) or pa.types.is_large_list(column.type)
        if is_list and not pa.types.is_nested(column.type.value_type):
            column = pc.binary_join(column.cast(pa.list_(pa.string())), ";")
        if not pa.types.is_nested(column.type):
            columns[title] = column
    if _PANDAS_INDEX in columns:  # As pandas writes it to CSV: first, and with no title.
        columns = {"": columns.pop(_PANDAS_INDEX), **columns}
    return pa.table(columns)
