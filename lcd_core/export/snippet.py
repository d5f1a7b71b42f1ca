"""The few lines of Python that give a result again."""

from collections.abc import Mapping
from typing import Any

from lcd_core.answer import Answer
from lcd_core.methods.registry import get_method
from lcd_core.methods.steps.moved_cut import moved_cuts


def python_snippet(
    result: Answer,
    source: str,
    load_options: Mapping[str, Any] | None = None,
    min_weight: float | None = None,
) -> str:
    """`source` is a sample's name or a file's. Options that have their default are left out.

    `min_weight` is the least weight of the edges that were kept after loading.
    """
    changed = get_method(result.method).changed(result.options)
    changed |= {name: getattr(result, name) for name in ("keep", "drop") if getattr(result, name)}
    loading = [repr(str(source)), *_keywords(load_options or {})]
    detecting = ["graph", repr(result.query), *_keywords({"method": result.method, **changed})]
    thinning = "" if min_weight is None else f".with_min_weight({float(min_weight)!r})"
    cutting = "".join(
        f".with_cut({size})" if curve == 1 else f".with_cut({size}, curve={curve})"
        for curve, size in moved_cuts(result.run).items()
    )
    return (
        "import lcd_core as lcd\n\n"
        f"graph = lcd.load({', '.join(loading)}){thinning}\n"
        f"result = lcd.detect({', '.join(detecting)}){cutting}\n"
        "print(result.communities)\n"
    )


def _keywords(values: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]
