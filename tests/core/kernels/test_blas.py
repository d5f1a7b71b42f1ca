from threadpoolctl import threadpool_info, threadpool_limits

from lcd_core.kernels.blas import one_blas_thread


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
