"""A stop ends the work under it, inside a kernel too, and no other work."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.kernels.jit import kernel, stopped
from lcd_core.stopping import Stop, Stopped, check_stopped, stopping_threads


@kernel
def count_until_stopped(counter, most):
    for _ in range(most):
        if stopped():
            break
        counter[0] += 1
    return counter[0]


def count_under(stop, counter, most=2**62):
    with stop:
        return count_until_stopped(counter, most)


def test_a_kernel_that_would_never_end_is_stopped_and_gives_no_result():
    stop, counter = Stop(), np.zeros(1, np.int64)
    assert count_under(stop, counter, 5) == 5
    threading.Timer(0.05, stop.request).start()
    with pytest.raises(Stopped):
        count_under(stop, counter)
    assert stopping_threads == {}


def test_other_threads_go_on_while_one_is_stopping():
    with ThreadPoolExecutor(1) as other, Stop() as stop:
        stop.request()
        assert other.submit(count_under, Stop(), np.zeros(1, np.int64), 99).result() == 99
        assert other.submit(count_until_stopped, np.zeros(1, np.int64), 99).result() == 99


def test_an_outer_stop_ends_inner_work_and_an_inner_one_spares_the_outer():
    with Stop() as outer:
        with pytest.raises(Stopped), Stop() as inner:
            inner.request()
            check_stopped()
        assert count_until_stopped(np.zeros(1, np.int64), 3) == 3
        outer.request(KeyboardInterrupt)
        with pytest.raises(KeyboardInterrupt):
            count_under(Stop(), np.zeros(1, np.int64))


def test_a_stopped_query_leaves_the_graph_fit_for_the_next():
    graph = lcd.load("karate")
    expected = lcd.detect(graph, 9, "ppr").communities
    with pytest.raises(Stopped), Stop() as stop:
        stop.request()
        lcd.detect(graph, 1, "ppr")
    assert lcd.detect(graph, 9, "ppr").communities == expected
