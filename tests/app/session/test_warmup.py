import os
import subprocess
import sys

from tests.browser.driver import ROOT

KERNELS = """
from lcd_core.kernels.jit import kernel

@kernel
def doubled(number):
    return 2 * number
"""
SERVER = """
from lcd_app.session import compiler, warmup
from own_kernels import doubled

warmup.compile_elsewhere()
print(doubled(4), doubled(0.25), sum(doubled.stats.cache_hits.values()), compiler.is_compiling())
"""


def test_any_missing_kernel_is_compiled_elsewhere_and_the_users_files_are_not_imported(tmp_path):
    library, work = tmp_path / "library", tmp_path / "work"
    library.mkdir(), work.mkdir()
    (library / "own_kernels.py").write_text(KERNELS)
    (work / "random.py").write_text("open('imported', 'w')")
    settings = {
        "PYTHONPATH": os.pathsep.join([str(library), str(ROOT)]),
        "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
    }
    said = subprocess.check_output(
        [sys.executable, "-P", "-c", SERVER], cwd=work, env=os.environ | settings, text=True
    )
    assert said.split() == ["8", "0.5", "2", "False"]
    assert not (work / "imported").exists()
