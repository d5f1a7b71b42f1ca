"""Whatever is in the kernel cache, it costs at most a recompile."""

import os
import subprocess
import sys

import pytest

CORES = """
import lcd_core as lcd
from lcd_core.methods.solcd.kernels import core_numbers
graph = lcd.load("karate")
print(core_numbers(graph.indptr, graph.indices).max(), len(core_numbers.stats.cache_hits))
"""


def top_core_and_hits(cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, "-c", CORES]
    return subprocess.check_output(command, env=environment, text=True).split()


def with_a_page_zeroed(content):
    return content[:4096] + bytes(4096) + content[8192:]


@pytest.mark.parametrize("damage", [lambda _: b"", with_a_page_zeroed], ids=["empty", "page"])
def test_a_broken_cache_is_rebuilt(tmp_path, damage):
    assert top_core_and_hits(tmp_path) == ["4", "0"]
    for path in tmp_path.rglob("*.nbc"):
        path.write_bytes(damage(path.read_bytes()))
    assert top_core_and_hits(tmp_path) == ["4", "0"]
    assert top_core_and_hits(tmp_path) == ["4", "1"]


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    top_core_and_hits(tmp_path)
    for path in list(tmp_path.rglob("*.nb?")):
        path.unlink()
        path.mkdir()
    assert top_core_and_hits(tmp_path) == ["4", "0"]


def test_code_of_changed_or_removed_sources_does_not_pile_up(tmp_path):
    top_core_and_hits(tmp_path)
    [current] = tmp_path.rglob("kernels.core_numbers*")
    stale = [
        "kernels.core_numbers-11.py311.nbi",
        "kernels.renamed-0a1b-2c.nbc",
        "gone.kernel-0a-1b.nbc",
    ]
    for name in [*stale, "kernels.cpython-311.pyc"]:
        current.with_name(name).touch()
    current.unlink()
    top_core_and_hits(tmp_path)
    left = {path.name for path in current.parent.iterdir()}
    assert left >= {current.name, "kernels.cpython-311.pyc"}
    assert left.isdisjoint(stale)
