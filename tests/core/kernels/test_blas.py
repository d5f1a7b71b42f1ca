import os
import subprocess
import sys

from threadpoolctl import threadpool_info, threadpool_limits

from lcd_core.kernels.blas import one_blas_thread

OVERLAPPING_CALLERS = """
import time
from concurrent.futures import ThreadPoolExecutor

import numpy
from threadpoolctl import threadpool_info

from lcd_core.kernels.blas import one_blas_thread

def threads():
    return max((p["num_threads"] for p in threadpool_info() if p["user_api"] == "blas"), default=1)

def call(_):
    with one_blas_thread, one_blas_thread:
        time.sleep(0.02)
        return threads()

before = threads()
for _ in range(3):
    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(call, range(6))) == {1}
    assert threads() == before
"""


def test_overlapping_callers_each_get_one_thread_and_the_setting_returns():
    """In a process of its own, since the tests' process has one BLAS thread throughout."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", OVERLAPPING_CALLERS], env=environment, check=True)


def test_the_callers_setting_returns_when_the_last_query_ends():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(2, user_api="blas"):
        before = threads()
        with one_blas_thread:
            with one_blas_thread:
                pass
            assert 1 in threads() or not before
        assert threads() == before
