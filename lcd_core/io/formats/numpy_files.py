"""NumPy's .npy and .npz, with the sparse matrices that SciPy saves in one. Nothing is unpickled."""

from __future__ import annotations

import math
import tokenize
import warnings
import zipfile
import zlib
from typing import IO, Any

import scipy.sparse
from numpy.lib import format as npy

from lcd_core.errors import ReadError
from lcd_core.io.containers.documents import Document
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.named_arrays import read_arrays
from lcd_core.io.reading import Reading, quoted

_DAMAGE = (ValueError, TypeError, OSError, EOFError, KeyError, IndexError, SyntaxError)
_MORE_DAMAGE = (OverflowError, RuntimeError, zlib.error, zipfile.BadZipFile, tokenize.TokenError)
_BYTES_A_VALUE = 40
_COMPRESSED = {"csr": scipy.sparse.csr_array, "csc": scipy.sparse.csc_array}
_COMPRESSED |= {"bsr": scipy.sparse.bsr_array}


def read_numpy(document: Document, reading: Reading) -> Draft:
    return read_arrays(read_named(document, reading), reading, first=0)


def read_named(document: Document, reading: Reading) -> dict[str, Any]:
    try:
        with warnings.catch_warnings(action="ignore"):
            arrays = _arrays(document, reading)
            pickled = [name for name, array in arrays.items() if array is None]
            arrays = _with_sparse({k: v for k, v in arrays.items() if v is not None}, reading)
    except (*_DAMAGE, *_MORE_DAMAGE) as error:
        raise ReadError(f"Its arrays are cut short or damaged ({error!s:.100}).") from None
    if pickled:
        told = f"{quoted(pickled)} holds a pickle, which could run code and is never opened."
        if not any(array.ndim == 2 for array in arrays.values()):
            raise ReadError(f"{told} Save it with scipy.sparse.save_npz, or as plain arrays.")
        reading.notes.append(told)
    return arrays


def _arrays(document: Document, reading: Reading) -> dict[str, Any]:
    is_single, size = document.start(2) != b"PK", document.size
    document.stream.seek(0)
    if is_single:
        return {"array": _array(document.stream, size, reading)}
    with zipfile.ZipFile(document.stream) as archive:
        files = archive.infolist()
        reading.afford(2 * sum(file.file_size for file in files))
        return {
            file.filename.removesuffix(".npy"): _array(archive.open(file), file.file_size, reading)
            for file in files
        }


def _array(stream: IO[bytes], size: int, reading: Reading) -> Any:
    """None for Python objects."""
    is_first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, _, kind = read_header(stream)
    if kind.hasobject:
        return None
    if math.prod(shape) * max(kind.itemsize, 1) > size:
        raise ValueError("an array is shorter than its shape")
    stream.seek(0)
    array = npy.read_array(stream, allow_pickle=False)
    return array.astype(str) if kind.kind == "S" else array


def _with_sparse(arrays: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """Put together SciPy's parts, also with a prefix as in adj_indptr."""
    for prefix in [name.removesuffix("shape") for name in arrays if name.endswith("shape")]:
        keys = ("data", "indices", "indptr", "row", "col", "coords", "offsets", "format", "shape")
        if not any(prefix + key in arrays for key in ("indptr", "row", "coords", "offsets")):
            continue
        parts = {key: arrays.pop(prefix + key) for key in keys if prefix + key in arrays}
        arrays.pop("_is_array", None)
        shape = tuple(map(int, parts["shape"]))
        reading.declare_nodes(max(shape))
        reading.afford(_BYTES_A_VALUE * parts["data"].size)
        if "indptr" in parts:
            make = _COMPRESSED[str(parts.get("format", "csr"))]
            matrix = make((parts["data"], parts["indices"], parts["indptr"]), shape=shape)
            matrix.check_format(full_check=True)
        elif "offsets" in parts:
            matrix = scipy.sparse.dia_array((parts["data"], parts["offsets"]), shape=shape)
        else:
            ends = tuple(parts["coords"]) if "coords" in parts else (parts["row"], parts["col"])
            matrix = scipy.sparse.coo_array((parts["data"], ends), shape=shape)
        arrays[prefix.rstrip("_.") or "matrix"] = matrix.tocsr()
    return arrays
