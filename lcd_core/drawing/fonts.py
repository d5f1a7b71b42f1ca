"""Which of the machine's fonts it takes to write some letters."""

from __future__ import annotations

import logging
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from matplotlib import font_manager, ft2font

from lcd_core.drawing.pens import FAMILIES

_BUNDLED = "DejaVu Sans"
_UNUSABLE = ("Last Resort", "Emoji", "cm", "STIX")
"""Fonts of boxes, of bitmaps, and for formulas."""

# A font with no bold face is used as it is, which is not worth a message.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


class Fonts(NamedTuple):
    """`families` in the order in which to try them, and the letters that none has."""

    families: list[str]
    missing: str
    are_truetype: bool


def fonts_for(letters: Iterable[str]) -> Fonts:
    wanted = {letter for letter in letters if unicodedata.category(letter) not in ("Cf", "Zs")}
    fonts = _covering(wanted)
    return _covering(wanted) if fonts.missing and _add_new_fonts() else fonts


def _add_new_fonts() -> bool:
    """Matplotlib lists the machine's fonts once, and misses those that are installed later."""
    manager = font_manager.fontManager
    before = len(manager.ttflist)
    for file in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(file)
    return len(manager.ttflist) > before


def _covering(wanted: set[str]) -> Fonts:
    chosen: list[Any] = []
    for entry in _candidates():
        try:
            font = ft2font.FT2Font(entry.fname, face_index=entry.index)
        except (OSError, RuntimeError):
            continue  # It was removed or damaged since Matplotlib listed it.
        found = {letter for letter in wanted if font.get_char_index(ord(letter))}
        if font.scalable and (found or not chosen):
            chosen.append(entry)
            wanted = wanted - found
        if chosen and not wanted:
            break
    are_truetype = all(entry.fname.lower().endswith(".ttf") for entry in chosen)
    return Fonts([entry.name for entry in chosen], "".join(sorted(wanted)), are_truetype)


def _candidates() -> list[Any]:
    """An upright face of each family: those of the screen first, then sans-serif ones."""
    preferred = [*FAMILIES, _BUNDLED]

    def order(entry: Any) -> tuple[object, ...]:
        rank = preferred.index(entry.name) if entry.name in preferred else len(preferred)
        is_odd = "Sans" not in entry.name or "Mono" in entry.name
        return rank, is_odd, entry.name, entry.weight != 400, entry.stretch != "normal"

    families: dict[str, Any] = {}
    for entry in sorted(font_manager.fontManager.ttflist, key=order):
        if entry.style == "normal" and not any(word in entry.name for word in _UNUSABLE):
            families.setdefault(entry.name, entry)
    return list(families.values())
