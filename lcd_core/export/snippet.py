"""The few lines of Python that give a result again."""

from collections.abc import Mapping
from typing import Any

from lcd_core.answer import Answer
from lcd_core.methods.registry import get_method


def python_snippet(
    result: Answer, source: str, load_options: Mapping[str, Any] | None = None
) -> str:
    """`source` is a sample's name or a file's. Options that have their default are left out."""
    changed = get_method(result.method).changed(result.options)
    changed |= {name: getattr(result, name) for name in ("keep", "drop") if getattr(result, name)}
    loading = [repr(str(source)), *_keywords(load_options or {})]
    detecting = ["graph", repr(result.query), *_keywords({"method": result.method, **changed})]
    return (
        "import lcd_core as lcd\n\n"
        f"graph = lcd.load({', '.join(loading)})\n"
        f"result = lcd.detect({', '.join(detecting)})\n"
        "print(result.communities)\n"
    )


def _keywords(values: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]
