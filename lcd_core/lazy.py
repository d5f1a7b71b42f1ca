"""A property that is worked out on first use, and then kept."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any


class _Unlocked(functools.cached_property[Any]):
    """As Python 3.12 has it. In 3.11 all instances share one lock, which is slow to take and lets
    one user's query hold up another's.
    """

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        value = instance.__dict__[self.attrname] = self.func(instance)
        return value


if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:
    cached_property = _Unlocked
