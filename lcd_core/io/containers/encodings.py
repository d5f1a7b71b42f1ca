"""Which encoding a document's text is in."""

from __future__ import annotations

import codecs
import re
import unicodedata
from contextlib import suppress

from lcd_core.io.containers.documents import Document

MIXED = "utf-8 and cp1252"
"""UTF-8 with a few stray bytes, as when rows from two programs are put in one file."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN_PAGES = ["cp1252", "cp1250", "mac_roman", "cp850"]
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_SAMPLE_BYTES = 50_000


def detect_encoding(document: Document) -> tuple[str, bool]:
    """The encoding, and whether it is only a guess."""
    start = document.start(4096)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding, False
    if wide := _unmarked_utf16(start):
        return wide, False
    sample = _lines_that_are_not_utf8(document)
    if sample is None:
        return "utf-8", False
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", start):
        with suppress(LookupError, ValueError):
            sample.decode(declared[1].decode())
            return declared[1].decode(), False
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall("[^\0-\x7f]", as_utf8)) >= 3 * as_utf8.count("\ufffd"):
        return MIXED, True
    return _code_page(sample), True


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) < len(start) / 16 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be" if even else None


def _lines_that_are_not_utf8(document: Document) -> bytes | None:
    """None for UTF-8; otherwise some of the lines that go beyond ASCII."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    chunk = b""
    try:
        for chunk in document.chunks():
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        sample = b"\n".join(line for line in chunk.splitlines() if not line.isascii())
        return sample[:_SAMPLE_BYTES] + sample[_SAMPLE_BYTES:].partition(b"\n")[0][:_SAMPLE_BYTES]
    return None


def _code_page(sample: bytes) -> str:
    # Latin scripts have an accent here and there. In the others, whole words are beyond ASCII.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f].){3,}", sample)))
    if in_runs > len(re.findall(rb"[\x80-\xff]", sample)) / 2:
        from charset_normalizer import from_bytes

        matches = from_bytes(sample, cp_isolation=_OTHER_PAGES, threshold=0.5)
        pages = [match.encoding for match in matches]
        if "cp1251" in pages and _reads_as_cyrillic(sample.decode("cp1251")):
            return "cp1251"
        if pages:
            return pages[0]
    return min(_LATIN_PAGES, key=lambda page: _oddities(sample.decode(page, errors="replace")))


def _reads_as_cyrillic(text: str) -> bool:
    """A list of names is too little prose for charset_normalizer, but its vowels tell."""
    letters = re.findall("[^\0-\x7f]", text.lower())
    vowels = sum(letter in "аеиоуыяі" for letter in letters)
    return _oddities(text) <= len(letters) / 50 and vowels > len(letters) / 3


def _oddities(text: str) -> int:
    """How many characters stand where no word would have them: signs, or stray capitals."""
    count = 0
    for match in re.finditer("[^\0-\x7f]", text):
        before, character = text[match.start() - 1 : match.start()], match[0]
        after = text[match.end() : match.end() + 1]
        if unicodedata.category(character) in ("Lu", "Ll"):
            count += (character.isupper() and before.islower()) or character == "ÿ"
        elif character not in "’‘“”–—´°®™\xa0«»":
            count += before.isalpha() or after.isalpha() or character == "\ufffd"
        else:
            count += character not in "’´–—\xa0" and before.isalpha() and after.isalpha()
    return count
