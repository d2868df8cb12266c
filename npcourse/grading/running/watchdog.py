"""Measuring a submission from outside, which holds for root too and on any system."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from npcourse.grading.running.job import Limits
from npcourse.grading.running.processes import descendants

_MOST_FILES = 10_000
_SLOWEST = 20
"""However busy the machine, a cell ends after this many times its limit by the clock."""


class Watchdog:
    def __init__(self, roots: list[psutil.Process], scratch: Path, limits: Limits) -> None:
        self._roots, self._scratch, self._limits = roots, scratch, limits
        self.seen: set[psutil.Process] = set()
        processes = self._processes()
        self._process_limit = len(processes) + limits.processes
        self._memory_limit = _memory(processes, shared_once=True) + limits.memory_mb * 2**20
        self._disk_limit = _disk(scratch)[0] + limits.disk_mb * 2**20
        self._cpu: dict[psutil.Process, float] = {}
        self.start_cell()

    def _processes(self) -> set[psutil.Process]:
        # One seen before still counts after it has detached itself from its parent.
        found = descendants(self._roots)
        self.seen = found | {process for process in self.seen - found if process.is_running()}
        return self.seen | set(self._roots)

    def start_cell(self, share: float = 1) -> None:
        self._allowed = share * self._limits.seconds
        self._activity(self.seen | set(self._roots))
        self._began = self._looked = time.monotonic()
        self.seconds = 0.0

    def _activity(self, processes: set[psutil.Process]) -> tuple[float, bool]:
        """Processor time used since the last look, and whether any process wants more."""
        before, self._cpu, running = self._cpu, {}, False
        for process in processes:
            with suppress(psutil.Error), process.oneshot():
                self._cpu[process] = sum(process.cpu_times()[:2])
                running |= process.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        return sum(cpu - before.get(p, 0) for p, cpu in self._cpu.items()), running

    def breach(self) -> str:
        """The limit that the running cell has passed, or nothing."""
        now = time.monotonic()
        # Computing and sleeping count. Queueing does not, or a busy machine would cost marks.
        processes = self._processes()
        cpu, running = self._activity(processes)
        running &= cpu > 0 or sys.platform == "linux"  # Others call a sleeping process running.
        self.seconds += cpu if running else max(cpu, now - self._looked)
        self._looked = now
        if self.seconds > self._allowed or now - self._began > _SLOWEST * self._allowed:
            return f"ran past the time limit of {self._allowed:g} seconds"
        return self._excess(processes)

    def excess(self) -> str:
        """What the submission holds too much of, or nothing."""
        return self._excess(self._processes())

    def _excess(self, processes: set[psutil.Process]) -> str:
        limits = self._limits
        if len(processes) > self._process_limit:
            return f"started more than {limits.processes} processes"
        if _memory(processes) > self._memory_limit < _memory(processes, shared_once=True):
            return f"used more than the memory limit of {limits.memory_mb} MB"
        size, count = _disk(self._scratch)
        if size > self._disk_limit or count > _MOST_FILES:
            return f"wrote more than {limits.disk_mb} MB or {_MOST_FILES:,} files"
        return ""


def _memory(processes: set[psutil.Process], *, shared_once: bool = False) -> int:
    """Resident bytes. Counting shared pages once is fair to forks, but slow."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            size = process.memory_info().rss
            with suppress(psutil.AccessDenied):
                size = getattr(process.memory_full_info(), "pss", size) if shared_once else size
            total += size
    return total


def _disk(folder: Path) -> tuple[int, int]:
    size = count = 0
    for parent, folders, names in os.walk(folder):
        count += len(folders) + len(names)
        if count > _MOST_FILES:
            break
        for name in names:
            with suppress(OSError):
                size += os.lstat(os.path.join(parent, name)).st_size
    return size, count
