"""Sharing work among processes, with the same results in the same order as one process gives."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


def spread(function: Callable[[Job], Result], jobs: Sequence[Job], workers: int) -> Iterator[Result]:
    """Where processes cannot be started, or one dies, the rest of the work is done here."""
    done = 0
    if min(workers, len(jobs)) > 1:
        try:
            pool = ProcessPoolExecutor(min(workers, len(jobs)), initializer=_follow_parent)
            try:
                for result in pool.map(function, jobs):
                    done += 1
                    yield result
            finally:
                pool.shutdown(cancel_futures=True)
        except (BrokenExecutor, NotImplementedError, OSError):
            pass
    yield from map(function, jobs[done:])


def _follow_parent() -> None:
    """A worker leaves Ctrl+C to its parent, and ends if that is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
