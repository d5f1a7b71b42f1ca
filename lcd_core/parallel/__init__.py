"""Many items at once: threads, processes and Dask."""
