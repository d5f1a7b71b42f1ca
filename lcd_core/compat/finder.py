"""Serves the imports that `moves` lists.

A module that is gone is stood in for by an empty one. Both that and a module that is still there
get a `__getattr__`, which looks an old name up in its new place.
"""

from __future__ import annotations

import inspect
import sys
from collections.abc import Sequence
from functools import partial, wraps
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType, SimpleNamespace
from typing import Any

from lcd_core.compat.moves import KEYWORDS, MODULES, NAMES, PRIVATE_PREFIX

_OLD_MODULES = {*MODULES, *(name.rpartition(".")[0] for name in NAMES)}
_OLD_PACKAGES = {module.rpartition(".")[0] for module in _OLD_MODULES} - {"lcd_core", "lcd_app"}


class GoneObject(SimpleNamespace):
    """What a pickled object of a private class opens as: its attributes, and no behaviour."""

    def __new__(cls, *_: Any) -> GoneObject:
        return super().__new__(cls)

    def __init__(self, *_: Any) -> None:
        super().__init__()


def _was_private(module: str) -> bool:
    return module.startswith(PRIVATE_PREFIX) and not module.endswith("__")


def look_up(module: str, name: str) -> Any:
    """What `module.name` was in an earlier release."""
    old = f"{module}.{name}"
    if old in NAMES:
        home, _, new_name = NAMES[old].rpartition(".")
        return _taking_old_keywords(getattr(import_module(home), new_name))
    if old in MODULES:
        return import_module(old)
    if module in MODULES and not name.startswith("_"):
        names = vars(import_module(MODULES[module]))
        if name in names:
            return _taking_old_keywords(names[name])
    if _was_private(module) and name[:1].isupper():
        return GoneObject
    if name == "__all__" and module in MODULES:
        renamed = [old.rpartition(".")[2] for old in NAMES if old.rpartition(".")[0] == module]
        return [n for n in [*vars(import_module(MODULES[module])), *renamed] if n[0] != "_"]
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _taking_old_keywords(value: Any) -> Any:
    function = getattr(value, "py_func", value)
    if not inspect.isfunction(function):
        return value
    taken = inspect.signature(function).parameters
    renamed = {old: new for old, new in KEYWORDS.items() if new in taken}
    if not renamed:
        return value

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return value(*arguments, **{renamed.get(key, key): item for key, item in keywords.items()})

    return call


class _Loader(Loader):
    """Runs the real module, if there is one, and then adds the old names."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def exec_module(self, module: ModuleType) -> None:
        if self._real is not None:
            assert module.__spec__ is not None
            module.__loader__ = module.__spec__.loader = self._real
            self._real.exec_module(module)
        vars(module).setdefault("__getattr__", partial(look_up, module.__name__))


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _OLD_MODULES and name not in _OLD_PACKAGES and not _was_private(name):
            return None
        spec = PathFinder.find_spec(name, path)
        # An upgrade can leave a folder with only caches in it, which has no origin.
        if spec is None or spec.origin is None:
            return ModuleSpec(name, _Loader(None), is_package=name in _OLD_PACKAGES)
        spec.loader = _Loader(spec.loader)
        return spec


sys.meta_path.insert(0, _Finder())
