"""The warm process: it imports everything once, then forks a kernel for each submission.

It never reads a notebook and never runs a student's code, so every fork starts out the same.
A request carries three file descriptors: the kernel's input, its output, and a lifeline.
When the grader closes the lifeline, or dies, the kernel and all that it started are killed.
"""

import gc
import json
import os
import signal
import socket
import sys
from contextlib import suppress
from typing import NoReturn

import psutil

from npcourse.grading.running import sandbox
from npcourse.grading.running.kernel import Kernel
from npcourse.grading.running.processes import kill_descendants


def main() -> None:
    requests = socket.socket(fileno=int(sys.argv[1]))
    gc.disable()  # Imports make many objects and little garbage.
    kernel = Kernel()
    kernel.warm_up()
    gc.freeze()
    gc.enable()
    signal.signal(signal.SIGCHLD, _reap)
    while True:
        request, descriptors, _, _ = socket.recv_fds(requests, 2**16, 3)
        if not request:
            os._exit(0)
        asked = json.loads(request)
        kernel.draw_cases(asked["assignments"], asked["seed"])
        gc.freeze()  # Otherwise a fork's first collection would copy every page of memory.
        if os.fork() == 0:
            try:
                requests.close()
                _keep(kernel, asked["sandbox"], *descriptors)
            finally:
                os._exit(1)
        for descriptor in descriptors:
            os.close(descriptor)


def _reap(*arguments: object) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _keep(kernel: Kernel, inside: int | None, commands: int, replies: int, line: int) -> NoReturn:
    """Start a kernel, say what its pid is, and clear up after it."""
    os.setsid()
    if inside is None:
        sandbox.adopt_orphans()
    else:
        sandbox.join(inside)
    pid = os.fork()
    if pid == 0:
        os.close(line)
        os.setsid()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        kernel.serve(commands, replies)
    os.close(commands)
    os.close(replies)
    with suppress(OSError):
        os.write(line, f"{os.getpid()} {pid}".encode())
        os.read(line, 1)
    if inside is None:
        kill_descendants(psutil.Process())
    with suppress(ChildProcessError):
        os.waitpid(pid, 0)
    os._exit(0)
