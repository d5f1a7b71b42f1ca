"""Write docs/reference.md from the docstrings: `python docs/make_reference.py`."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import lcd_core as lcd
from lcd_core import evaluation

PAGE = Path(__file__).with_name("reference.md")
_OPENING = """# Reference

`python docs/make_reference.py` writes this page from the docstrings. [Library](library.md) is the
tour, and `lcd methods NAME` lists a method's options."""
_EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)


def page() -> str:
    public = {name: getattr(lcd, name) for name in lcd.__all__}
    public["methods"] = lcd.methods.registry.methods  # type: ignore[attr-defined]
    classes = {name: value for name, value in public.items() if inspect.isclass(value)}
    parts = [_OPENING, "## Functions"]
    parts += (_entry(f"lcd.{n}", value) for n, value in public.items() if n not in classes)
    parts.append("## Classes")
    for name, kind in classes.items():
        parts.append(f"### `lcd.{name}`\n\n{_text(kind)}")
        parts.append("\n".join(_members(kind)))
    parts.append("## `lcd_core.evaluation`")
    parts += (_entry(n, getattr(evaluation, n)) for n in evaluation.__all__ if n not in public)
    return "\n\n".join(filter(None, parts)) + "\n"


def _entry(name: str, function: Any) -> str:
    return f"### `{name}`\n\n`{name}{_signature(function)}`\n\n{_text(function)}"


def _members(kind: type) -> Iterator[str]:
    """A line for each documented method and property, other than those of earlier releases."""
    owners = [owner for owner in reversed(kind.__mro__) if owner.__module__.startswith("lcd_core")]
    owners = [owner for owner in owners if ".compat." not in owner.__module__]
    for name, member in {n: m for owner in owners for n, m in vars(owner).items()}.items():
        is_method = inspect.isfunction(member)
        if name[0] != "_" and (is_method or isinstance(member, property | cached_property)):
            words = _EXAMPLE.sub("", inspect.cleandoc(member.__doc__ or "")).split()
            call = _signature(member) if is_method else ""
            yield f"- `{name}{call}`{': ' if words else ''}{' '.join(words)}"


def _signature(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(plain))


def _text(value: Any) -> str:
    return _EXAMPLE.sub(lambda found: f"```pycon\n{found[0]}\n```", inspect.getdoc(value) or "")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
