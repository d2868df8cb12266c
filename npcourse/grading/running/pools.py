"""Where jobs run: on this machine's cores, or on a Dask cluster."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from npcourse.grading.errors import GradingError
from npcourse.grading.running import session
from npcourse.grading.running.job import Job, JobResult, library_version
from npcourse.grading.running.notebook import run_job

Label = TypeVar("Label")
_CONNECT_SECONDS = 30
_SWITCH_SECONDS = 0.0001
"""Python lets a busy thread keep the others waiting 5 ms, dozens of times between two cells."""


@dataclass
class Pool:
    submit: Callable[[Job], Future[JobResult]]
    width: int

    def run(self, jobs: Iterable[tuple[Label, Job]]) -> Iterator[tuple[Label, Future[JobResult]]]:
        """Yield jobs as they finish. Few are drawn ahead, so memory does not grow with a class."""
        pending: dict[Future[JobResult], Label] = {}
        remaining = iter(jobs)
        while True:
            while len(pending) < 2 * self.width and (item := next(remaining, None)):
                pending[self.submit(item[1])] = item[0]
            if not pending:
                return
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                yield pending.pop(future), future


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_pool(width: int | None = None) -> Iterator[Pool]:
    """Threads are enough, since each only watches over a kernel in a process of its own."""
    width = width or usable_cores()
    executor, usual = ThreadPoolExecutor(width), sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield Pool(lambda job: executor.submit(run_job, job), width)
    finally:
        session.cancelled.set()
        executor.shutdown(cancel_futures=True)
        session.cancelled.clear()
        sys.setswitchinterval(usual)


def _version_on_worker() -> str:
    return library_version()


def _run_on_worker(job: Job, version: str) -> JobResult:
    if library_version() != version:  # It may have joined after the others were asked.
        raise GradingError("a Dask worker has a different npcourse, and could give other marks")
    return run_job(job)


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask itself gives the jobs of a worker that dies to another."""
    try:
        from distributed import Client
    except ImportError as error:
        raise GradingError('--scheduler needs Dask: pip install ".[cluster]"') from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise GradingError(f"No Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError as error:
            raise GradingError(f"The Dask scheduler at {address} has no workers.") from error
        versions = client.run(_version_on_worker)
        if others := [worker for worker in versions if versions[worker] != library_version()]:
            raise GradingError(
                f"The Dask worker {others[0]} has a different npcourse, and could give other "
                "marks. Install this one on every worker, and restart them."
            )
        executor = client.get_executor(pure=False)
        width = sum(client.nthreads().values())
        yield Pool(lambda job: executor.submit(_run_on_worker, job, library_version()), width)
