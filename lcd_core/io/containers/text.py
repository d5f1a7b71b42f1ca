"""A document as UTF-8 with plain line ends, a block of whole lines at a time."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from lcd_core.errors import ReadError
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.encodings import MIXED, detect_encoding
from lcd_core.io.reading import Reading, choice
from lcd_core.stopping import check_stopped

_HEAD_BYTES = 2**18
_LONGEST_HEAD = 2**20
_HEAD_LINES = 1_000
_NOT_TEXT = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0": "an image",
    rb"%PDF-": "a PDF document",
    rb"\{\\rtf": "a rich text document",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel or Word file",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code and is never opened",
    rb"\x93NUMPY": "a NumPy array",
    rb"MATLAB 7\.3": "a MATLAB 7.3 file, which is HDF5: save it with -v7",
    rb"\x89HDF|MATLAB \d\.\d MAT": "an HDF5 or MATLAB file",
    rb"\xe2\x9b\xbe gt": "a graph-tool file: save it as GraphML",
    rb"nkbg00\d": "a NetworKit binary file",
    rb"RD[XA][23]\n|X\n\0\0\0": "an R data file",
    rb"SQLite format 3": "an SQLite database",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "a 7z, RAR or Zstandard archive: unpack it",
}
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
_FENCE = re.compile(rb"^```[\w-]*+[ \t]*+$", re.MULTILINE)
USUAL_FORMATS = "Use an edge list, CSV, xlsx, GraphML, GEXF, GML, Pajek or JSON file."


class Text:
    """`head` is the first lines, from which formats and dialects are told."""

    def __init__(self, document: Document, reading: Reading) -> None:
        self.document = document
        self.reading = reading
        for signature, kind in _NOT_TEXT.items():
            if re.match(signature, document.start(32), re.DOTALL):
                raise ReadError(f"It is {kind}. {USUAL_FORMATS}")
        self.encoding, is_guess = document.encoding or reading.asked.encoding, False
        if self.encoding is None:
            self.encoding, is_guess = detect_encoding(document)
        reading.encoding, reading.is_sheet = self.encoding, document.is_sheet
        if is_guess:
            _tell_guess(self.encoding, reading)
        blocks = self._blocks()
        start = next(blocks, b"").lstrip(b"\n")
        *lines, rest = start[:_LONGEST_HEAD].split(b"\n", _HEAD_LINES)
        lines = lines or [rest]
        self.head = b"\n".join([*lines, b""]).decode(errors="ignore")
        self.is_whole = not rest and document.size <= _HEAD_BYTES
        if len(re.findall("[\1-\10\16-\31]", self.head)) > len(self.head) / 20:
            raise _binary()
        if self.is_whole and not self.head.strip():
            raise ReadError("It is empty but for blank lines. Check that it was saved in full.")
        reading.first_lines = [line[:300].decode(errors="ignore") for line in lines[:30]]

    def read(self) -> str:
        return b"".join(self.blocks()).decode()

    def lines(self) -> Iterator[str]:
        for block in self.blocks():
            yield from block.decode().split("\n")[:-1]

    def blocks(self) -> Iterator[bytes]:
        size = self.document.size
        for block in self._blocks():
            check_stopped()
            self.reading.progress("Reading", self.document.stream.tell() / size)
            yield block

    def _blocks(self) -> Iterator[bytes]:
        """Text that was copied from Markdown loses the fences around it."""
        is_fenced = None
        for block in self._whole_lines():
            if is_fenced is None:
                is_fenced = bool(_FENCE.match(block.lstrip(b"\n")))
            yield _FENCE.sub(b"", block) if is_fenced else block

    def _whole_lines(self) -> Iterator[bytes]:
        unfinished: list[bytes] = []
        ended_in_return = False
        for chunk in self._utf8_chunks():
            if b"\0" in chunk:
                raise _binary()
            if ended_in_return:  # A CR LF was cut in two.
                chunk = chunk.removeprefix(b"\n")
            ended_in_return = chunk.endswith(b"\r")
            if b"\r" in chunk:
                chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if end := chunk.rfind(b"\n") + 1:
                yield b"".join([*unfinished, chunk[:end]])
                unfinished = []
            unfinished.append(chunk[end:])

    def _utf8_chunks(self) -> Iterator[bytes]:
        is_mixed = self.encoding == MIXED
        decoder = codecs.getincrementaldecoder("utf-8" if is_mixed else str(self.encoding))(
            "surrogateescape" if is_mixed else "strict"
        )
        try:
            left = self.document.size
            for chunk in self.document.chunks(_HEAD_BYTES):
                left -= len(chunk)
                text = decoder.decode(chunk, final=left <= 0).replace("\ufeff", "")
                text = text.translate(_STRAY_BYTES) if is_mixed else text
                if left <= 0:  # DOS ends a file with Ctrl-Z.
                    text = text.rstrip("\x1a").removesuffix("\n") + "\n"
                yield text.encode()
        except UnicodeError:
            if b"\0\0" in self.document.start(4096):
                raise _binary() from None
            raise ReadError(
                f"It is not valid {self.encoding} text. Set the encoding, or save it as UTF-8."
            ) from None


def _tell_guess(encoding: str, reading: Reading) -> None:
    told = (
        f"The text is not UTF-8 and was read as {encoding}. If names look wrong, set the encoding."
    )
    if encoding == "cp1252":  # What Excel writes in most of the world.
        reading.notes.append(told)
    else:
        pages = [page for page in (encoding, "cp1252") if page != MIXED]
        reading.doubt(told, *(choice(f"read as {page}", encoding=page) for page in pages))


def _binary() -> ReadError:
    return ReadError(f"It is binary data, not text or a known kind of graph file. {USUAL_FORMATS}")
