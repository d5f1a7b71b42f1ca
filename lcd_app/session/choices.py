"""A method with the options that differ from its defaults."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lcd_app.session import limits
from lcd_app.session.option_words import words_for
from lcd_core.evaluation.choices import Choice as Choice
from lcd_core.evaluation.choices import parse_choices
from lcd_core.method import WEIGHTS, Family
from lcd_core.methods.registry import get_method, methods
from lcd_core.options import as_text

FEWEST_PANELS, MOST_PANELS = 2, 4


def choose(method: str, options: Mapping[str, Any] | None = None) -> Choice:
    """Check a method's name and options. Equal choices have equal labels."""
    changed = get_method(method).changed(options or {})
    limits.check_options(changed)
    return parse_choices([(method, changed)])[0]


def with_weights(choice: Choice, used: bool) -> Choice:
    return choose(choice.method, {**choice.options, WEIGHTS.name: used})


def main_choices() -> list[Choice]:
    return [choose(name) for name, method in methods().items() if method.family is Family.MAIN]


def title_of(choice: Choice) -> str:
    """Such as "LOCD (variant 2)", or "PageRank, with weights (reach 0.8)"."""
    title = get_method(choice.method).title
    if WEIGHTS.name in choice.options:
        title += ", with weights"
    settings = [
        _setting(words_for(name, choice.method).lower(), value)
        for name, value in choice.options.items()
        if name != WEIGHTS.name
    ]
    return f"{title} ({', '.join(settings)})" if settings else title


def _setting(words: str, value: Any) -> str:
    if value is True:
        return words
    return f"{words}: {as_text(value)}" if " " in words else f"{words} {as_text(value)}"
