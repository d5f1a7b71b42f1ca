"""JSON text to Python values, within the limit on nesting."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io.catalogue import COMMENTS
from lcd_core.io.containers.text import Text

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_PYTHON_TOKEN = re.compile(rb"""'([^'\n]*+)'?|"[^"\n]*+"?|[()]|\b([0-9]++)(?=:)""")
_OPENING_COMMENTS = re.compile(rb"\A" + COMMENTS.encode())
_STEPS = bytes(1 if byte in b"[{" else 255 if byte in b"]}" else 0 for byte in range(256))
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in b"[]{}")
_BRACKETS_AT_ONCE = 2**20
_BYTES_A_VALUE = 600


class Number(str):
    """A number as it was typed, so that 1.0 and 1 stay two names."""

    __slots__ = ()


def parse_json(text: Text) -> Any:
    """The file's value, or a list of them if it has one a line."""
    data = b"".join(text.blocks())
    data = _OPENING_COMMENTS.sub(lambda found: b"\n" * found[0].count(b"\n"), data)
    text.reading.afford(_BYTES_A_VALUE * data.count(b","))
    if re.match(rb"\s*(\[\s*\(|\{\s*('|[0-9]+:))", data):
        data = _PYTHON_TOKEN.sub(_as_json_token, data)
    steps = np.frombuffer(_STRING.sub(b"", data).translate(_STEPS, _NOT_BRACKETS), np.int8)
    depth = 0
    for start in range(0, len(steps), _BRACKETS_AT_ONCE):
        depths = depth + steps[start : start + _BRACKETS_AT_ONCE].cumsum()
        text.reading.limits.check_nesting(int(depths.max()))
        depth = int(depths[-1])
    decode = json.JSONDecoder(parse_int=Number, parse_float=Number, strict=False).decode
    content = data.decode()
    try:
        try:
            return decode(content)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" or "\n" in content[: error.pos].strip():
                raise
            return decode(
                "["
                + ",\n".join(filter(None, (x.strip().rstrip(",") for x in content.split("\n"))))
                + "]"
            )
    except json.JSONDecodeError as error:
        raise ReadError(
            f"Its JSON is cut short or damaged at line {error.lineno:,} ({error.msg}). "
            "Export or download it again."
        ) from None
    except RecursionError:
        raise ReadError("Its JSON is nested more deeply than Python can read.") from None


def _as_json_token(token: re.Match[bytes]) -> bytes:
    """A list of tuples or a dict, pasted as Python prints it, is respelled and never evaluated."""
    if token[1] is not None:
        return b'"' + token[1].replace(b'"', b'\\"') + b'"'
    if token[2] is not None:
        return b'"' + token[2] + b'"'
    return {b"(": b"[", b")": b"]"}.get(token[0], token[0])
