"""From a path, an open file or pasted text to the plain documents inside it."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from lcd_core.errors import ReadError
from lcd_core.io.reading import Reading

BLOCK_BYTES = 4 * 2**20
_MOST_IN_MEMORY = 64 * 2**20
_MOST_LAYERS = 4
_MOST_PARTS = 1_000
_WORKBOOK_COST = 30
_COMPRESSIONS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


@dataclass(eq=False)
class Document:
    """Bytes that can be read again and again. `encoding` and `separator` are set when known."""

    name: str
    stream: IO[bytes]
    encoding: str | None = None
    separator: str | None = None
    is_sheet: bool = False
    path: Path | None = None
    origin: str = ""
    """The name of the file that the user gave, which may hold several documents."""
    has_header: bool | None = None

    @property
    def place(self) -> str:
        return self.origin if self.name in self.origin else f"{self.name} in {self.origin}"

    @property
    def size(self) -> int:
        return self.stream.seek(0, os.SEEK_END)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def start(self, count: int) -> bytes:
        self.stream.seek(0)
        return self.stream.read(count)

    def chunks(self, first: int = BLOCK_BYTES) -> Iterator[bytes]:
        chunk, position = self.start(first), 0
        while chunk:
            yield chunk
            position += len(chunk)
            self.stream.seek(position)
            chunk = self.stream.read(BLOCK_BYTES)


def is_pasted(source: object) -> bool:
    """Text of several lines, or JSON or XML on one."""
    if not isinstance(source, str):
        return False
    is_marked_up = source[:1] + source[-1:] in ("{}", "[]", "<>")
    return "\n" in source or "\r" in source or (is_marked_up and _has_markup(source))


def _has_markup(text: str) -> bool:
    """A file or an attribute can be called [old]."""
    return any(sign in text for sign in ('":', "],", "</"))


def is_file(source: object) -> bool:
    """Whether this is a path, an open file, a file's bytes or pasted text."""
    kinds = str | os.PathLike | bytes | bytearray
    return (
        isinstance(source, kinds)
        or callable(getattr(type(source), "read", None))
        or (
            hasattr(source, "file") and hasattr(source, "read")  # tempfile's wrappers
        )
    )


def name_of(source: Any) -> str:
    if is_pasted(source):
        return "pasted text"
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    path = os.fsdecode(name) if isinstance(name, str | os.PathLike) else ""
    return Path(path).name or "the file"


@contextmanager
def opened(source: Any, reading: Reading) -> Iterator[list[Document]]:
    """The documents in `source`: one, or the members of an archive, or a workbook's sheets."""
    with ExitStack() as stack:
        whole = _open(source, reading, stack)
        reading.limits.check_file(whole.size)
        reading.size += whole.size
        if whole.size == 0:
            raise ReadError("It is empty. Check that it was saved or downloaded in full.")
        documents = list(_Unpacker(reading, stack, whole).unpack(whole, layers=0))
        if not documents:
            raise ReadError("It is empty: the archive or workbook holds no data.")
        for document in documents:
            document.origin = whole.name
        yield documents


def _open(source: Any, reading: Reading, stack: ExitStack) -> Document:
    name = name_of(source)
    if is_pasted(source):
        return Document(name, io.BytesIO(source.encode(errors="replace")), "utf-8")
    if isinstance(source, bytes | bytearray):
        return Document(name, io.BytesIO(source))
    try:
        if isinstance(source, str | os.PathLike):
            path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path's raises on "~typo")
            if path.is_dir():
                raise ReadError("It is a folder. Name a file in it, or pack it as a zip file.")
            source = stack.enter_context(path.open("rb"))
            if path.is_file():
                return Document(name, source, path=path)
        return _copy_of(source, name, reading, stack)
    except FileNotFoundError:
        raise ReadError(f"There is no file at {os.fspath(source)!r}. Check the path.") from None
    except UnicodeError:
        raise ReadError("It is not text in the encoding it was opened with. Use 'rb'.") from None
    except (*_DAMAGE, TypeError) as error:
        raise ReadError(f"It can't be opened: {getattr(error, 'strerror', 0) or error}.") from None


def _copy_of(stream: IO[Any], name: str, reading: Reading, stack: ExitStack) -> Document:
    """The rest of an open file or a pipe; or all of it, if it has been read to its end."""
    copy = Document(name, _spool(stack))
    chunk = stream.read(BLOCK_BYTES)
    if not chunk and getattr(stream, "seekable", bool)():
        stream.seek(0)
        chunk = stream.read(BLOCK_BYTES)
    while chunk:
        if isinstance(chunk, str):
            copy.encoding, chunk = "utf-8", chunk.encode(errors="replace")
        copy.stream.write(chunk)
        reading.limits.check_file(copy.stream.tell())
        chunk = stream.read(BLOCK_BYTES)
    return copy


def _spool(stack: ExitStack) -> IO[bytes]:
    return stack.enter_context(SpooledTemporaryFile(_MOST_IN_MEMORY))


class _Unpacker:
    """Opens layer after layer, and counts all that comes out against one allowance."""

    def __init__(self, reading: Reading, stack: ExitStack, whole: Document) -> None:
        self.reading = reading
        self.stack = stack
        self.whole = whole
        self.packed_size = whole.size
        self.unpacked_size = 0
        self.n_parts = 0

    def unpack(self, document: Document, layers: int) -> Iterator[Document]:
        try:
            inner = self._contents(document)
        except _DAMAGE as error:
            raise ReadError(
                f"It can't be unpacked, and may be cut short or damaged ({error}). "
                "Download or pack it again."
            ) from None
        if inner is None:
            yield document
            return
        if layers == _MOST_LAYERS:
            raise ReadError("It has archives nested in archives too deeply. Unpack it first.")
        for part in inner:
            yield from self.unpack(part, layers + 1)

    def _contents(self, document: Document) -> list[Document] | None:
        start = document.start(512)
        document.stream.seek(0)
        for signature, decompress in _COMPRESSIONS.items():
            if re.match(signature, start):
                name = re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", document.name)
                return [self._extract(name, decompress(document.stream))]
        if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return self._zip_contents(document)
        if start.startswith((b"PAR1\x15", b"ARROW1\0", b"\xff\xff\xff\xff")):
            return [self._columns_as_csv(document)]
        if start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:257]:
            with tarfile.open(fileobj=document.stream, mode="r:") as archive:
                files = (file for file in archive if file.isfile() and _is_visible(file.name))
                return [self._extract(file.name, archive.extractfile(file)) for file in files]
        return None

    def _columns_as_csv(self, document: Document) -> Document:
        from lcd_core.io.containers.columnar import write_as_csv

        text = _spool(self.stack)
        write_as_csv(document.stream, text, self.reading)
        return Document(document.name, text, "utf-8", ",", is_sheet=True, has_header=True)

    def _zip_contents(self, document: Document) -> list[Document] | None:
        with zipfile.ZipFile(document.stream) as archive:
            files, names = archive.infolist(), set(archive.namelist())
            # zipfile never gives more than a member declares, so a bomb can be refused unopened.
            declared = self.unpacked_size + sum(file.file_size for file in files)
            self.reading.limits.check_unpacked(declared, self.packed_size)
            if any(file.flag_bits & 1 for file in files):
                raise ReadError("It is protected by a password. Unpack it first.")
            if names and all(name.endswith(".npy") for name in names):
                return None  # NumPy's arrays belong together.
            if "xl/workbook.xml" in names:
                from lcd_core.io.containers.workbook import sheets_as_csv

                self.reading.afford(_WORKBOOK_COST * declared)
                self._spend(declared - self.unpacked_size)
                return [
                    Document(title, io.BytesIO(text), "utf-8", separator, is_sheet=True)
                    for title, text, separator in sheets_as_csv(document.stream, self._spend)
                ]
            if {"[Content_Types].xml", "META-INF/manifest.xml"} & names:
                raise ReadError("It is an office document but not xlsx. Save it as xlsx or CSV.")
            return [
                self._extract(file.filename, archive.open(file))
                for file in files
                if not file.filename.endswith("/") and _is_visible(file.filename)
            ]

    def _extract(self, name: str, packed: Any) -> Document:
        self.n_parts += 1
        if self.n_parts > _MOST_PARTS:
            raise ReadError(f"It holds over {_MOST_PARTS:,} files. Unpack it and open one of them.")
        plain = _spool(self.stack)
        with packed:
            while chunk := packed.read(BLOCK_BYTES):
                self._spend(len(chunk))
                if self.n_parts == 1:  # A bomb shows itself long before its end.
                    self.reading.limits.check_unpacked(plain.tell(), self.whole.stream.tell())
                plain.write(chunk)
                self.reading.progress("Unpacking", self.whole.stream.tell() / self.packed_size)
        return Document(name, plain)

    def _spend(self, size: int) -> None:
        self.unpacked_size += size
        self.reading.limits.check_unpacked(self.unpacked_size, self.packed_size)


def _is_visible(name: str) -> bool:
    return not re.search(r"(^|/)(__MACOSX/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)", name)
