"""Users' text on a terminal."""

import re

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def printable(line: str) -> str:
    """One line with its control characters spelled out, so that a name can't drive the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], line)
