"""``npcourse grade`` against ``nbgrader autograde``, on the same simulated submissions.

    python -m benchmarks.grading              40 submissions, both graders, marks compared
    python -m benchmarks.grading --scaling    npcourse alone, on 40, 100 and 400

Each command is timed whole, from a class folder in which the assignment has been generated.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.demo.run import set_up
from npcourse.grading.demo.students import filled_in, typical
from npcourse.grading.running.pools import usable_cores
from npcourse.grading.storage import unpack

LOOK_EVERY = 3
"""Seconds. Reading memory takes processor time, which a grader that fills every core would lose."""
RUNS = 3
"""Of npcourse, for a median. One run is too short to even out changes in the machine's speed."""


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_mb: float


def hand_in(assignment: Assignment, size: int, folder: Path) -> None:
    """Half of the class is right throughout, and half makes typical slips."""
    rng = random.Random(0)
    for at in range(size):
        notebook = typical(assignment, rng) if at % 2 else filled_in(assignment)
        files = {assignment.filename: json.dumps(notebook).encode()}
        unpack(files, folder / f"sim-{at:03}" / assignment.name)


def measure(root: Path, *command: str) -> Cost:
    """What a command and all that it starts cost."""
    peak, began, used = 0, time.perf_counter(), sum(os.times()[2:4])
    with tempfile.TemporaryFile() as log:
        process = psutil.Popen([sys.executable, "-m", *command], cwd=root, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                sizes = (member.memory_full_info() for member in family)
                peak = max(peak, sum(getattr(size, "pss", size.uss) for size in sizes))
            with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
                process.wait(LOOK_EVERY)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read().decode())
    return Cost(time.perf_counter() - began, sum(os.times()[2:4]) - used, peak / 2**20)


def marks(root: Path, name: str) -> dict[tuple[str, str], float | None]:
    with ClassFolder(root, name).gradebook() as gradebook:
        return {
            (submission.student_id, grade.name): grade.auto_score
            for submission in gradebook.assignment_submissions(name)
            for grade in submission.notebooks[0].grades
        }


def report(grader: str, size: int, cost: Cost) -> None:
    figures = "".join(f"{figure:>10.1f}" for figure in cost)
    print(f"{grader:<20}{size:>12}{figures}", flush=True)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--assignment", default="a05-permutation")
    parser.add_argument("--submissions", type=int, default=40)
    parser.add_argument("--scaling", action="store_true", help="npcourse alone, up to 400")
    options = parser.parse_args(arguments)
    name = options.assignment
    print(f"Grading {name} on {usable_cores()} cores")
    print(f"{'':<20}{'submissions':>12}{'seconds':>10}{'CPU s':>10}{'peak MB':>10}")
    with tempfile.TemporaryDirectory() as scratch:
        empty = Path(scratch, "empty")
        assignment = set_up(name, empty, None)
        for size in (40, 100, 400) if options.scaling else (options.submissions,):
            hand_in(assignment, size, pile := Path(scratch, f"pile-{size}"))
            costs = []
            for run in range(1 if options.scaling else RUNS):
                ours = shutil.copytree(empty, Path(scratch, f"ours-{size}-{run}"))
                costs.append(
                    measure(ours, "npcourse", "grade", name, str(pile), "--class-dir", ".")
                )
            cost = sorted(costs)[len(costs) // 2]
            report("npcourse grade", size, cost)
        if options.scaling:
            return
        theirs = shutil.copytree(empty, Path(scratch, "theirs"))
        hand_in(assignment, size, theirs / "submitted")
        their_cost = measure(theirs, "nbgrader", "autograde", name)
        report("nbgrader autograde", size, their_cost)
        one, other = marks(ours, name), marks(theirs, name)
        if differing := sorted(key for key in one | other if one.get(key) != other.get(key)):
            sys.exit(f"{len(differing)} marks differ, the first being {differing[0]}.")
        ratio = their_cost.seconds / cost.seconds
        print(f"{ratio:.1f} times as fast, with all {len(one)} marks the same.")


if __name__ == "__main__":
    main()
