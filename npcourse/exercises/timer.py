"""Stopping a call that has run out of time. A thread does it, as Windows has no alarm."""

import ctypes
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# Limits are in processor time, so a busy machine costs no marks. The clock only catches waiting.
CLOCK_FACTOR = 8

_TICK = 0.05
_limits: set["Limit"] = set()


class Limit:
    """Inside `timing`, raises ``error`` in this thread from when time is up until `end`."""

    def __init__(self, seconds: float, error: type[BaseException]) -> None:
        self.exceeded = False
        self._error, self._thread = error, threading.get_ident()
        self._processor = time.process_time() + seconds
        self._clock = time.monotonic() + CLOCK_FACTOR * seconds
        self._raising = threading.RLock()
        self._earliest = time.monotonic() + _TICK

    def start(self) -> None:
        _limits.add(self)

    def end(self) -> None:
        """Once this has returned, no error is on its way."""
        with self._raising:
            _limits.discard(self)

    def enforce(self) -> None:
        now = time.monotonic()
        if now > self._earliest and (time.process_time() > self._processor or now > self._clock):
            with self._raising:
                if self in _limits:
                    self.exceeded = True
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._thread), ctypes.py_object(self._error)
                    )


@contextmanager
def timing() -> Iterator[None]:
    """Enforce limits. One thread serves a whole check, as starting one outlasts most calls."""
    finished = threading.Event()

    def enforce() -> None:
        while not finished.wait(_TICK):
            for limit in _limits.copy():
                limit.enforce()

    thread = threading.Thread(target=enforce, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
