"""A second Python that runs chunks on a mapped copy of the graph.

`multiprocessing` is of no use here. Its fresh processes import the caller's script, which may have
no main guard, and forking is unsafe in a notebook or a server, which have threads.
"""

from __future__ import annotations

import mmap
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

from lcd_core.graph import Graph
from lcd_core.parallel.pool import Task, Timed, run_timed
from lcd_core.stopping import check_stopped

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_ALIGNMENT = 64
_BYTES_AT_ONCE = 32 * 2**20


class SharedGraph(NamedTuple):
    """A pickled graph, whose arrays are the `places` of a temporary file that all workers map.

    Such a file has no name, but on Windows, where it goes when the last process closes it.
    """

    pickled: bytes
    file: int | str
    places: list[slice]

    @classmethod
    def write(cls, graph: Graph, file: IO[bytes]) -> SharedGraph:
        buffers: list[pickle.PickleBuffer] = []
        pickled, places = pickle.dumps(graph, protocol=5, buffer_callback=buffers.append), []
        for data in (buffer.raw() for buffer in buffers):
            file.write(bytes(-file.tell() % _ALIGNMENT))
            places.append(slice(file.tell(), file.tell() + len(data)))
            for start in range(0, len(data), _BYTES_AT_ONCE):
                check_stopped()
                file.write(data[start : start + _BYTES_AT_ONCE])
        file.flush()
        return cls(pickled, file.name if sys.platform == "win32" else file.fileno(), places)

    def open(self) -> Graph:
        descriptor: Any = self.file
        if sys.platform == "win32":
            descriptor = os.open(descriptor, os.O_RDONLY | os.O_BINARY | os.O_TEMPORARY)
        data = memoryview(mmap.mmap(descriptor, 0, access=mmap.ACCESS_COPY))
        graph: Graph = pickle.loads(self.pickled, buffers=[data[place] for place in self.places])
        return graph


class WorkerProcess:
    """It ends when it is closed, and when this process ends, however that happens."""

    def __init__(self, graph_file: IO[bytes]) -> None:
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pass_fds=() if sys.platform == "win32" else [graph_file.fileno()],
            start_new_session=True,  # Ctrl+C is for the caller to act on.
        )

    def open_graph(self, graph: SharedGraph) -> None:
        _send(graph, self._process.stdin)

    def run(self, task: Task, chunk: Sequence[Any]) -> Timed:
        """Raises some `Exception` if the task does, or does not pickle, or the process died."""
        _send((task, chunk), self._process.stdin)
        finished: Timed = pickle.load(self._process.stdout)
        return finished

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


def serve() -> None:
    """The worker's side. Any fault ends it, and the caller then meets that fault itself."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A task may print.
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    try:
        graph = requests.get().open()
        while True:
            task, chunk = requests.get()
            _send(run_timed(task, graph, chunk), replies)
    finally:
        os._exit(1)


def _listen(requests: SimpleQueue[Any]) -> None:
    """A thread of its own sees the pipe close even in the middle of a chunk."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()
