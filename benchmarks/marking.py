"""The marking page against Formgrader: how long a marker waits for each answer, in Chromium.

The time that a person takes to read and to judge is not measured.
"""

import statistics
import tempfile
import time
from pathlib import Path

from benchmarks.grading import hand_in
from npcourse.grading.batch import Options, grade
from npcourse.grading.demo.run import set_up
from tests.grading.serving import marking, press

NAME, QUESTION, SIZE = "a05-permutation", "#conclusion-answer", 40
STEPS = 11


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        root, pile = Path(scratch, "class"), Path(scratch, "pile")
        hand_in(set_up(NAME, root, None), SIZE, pile)
        grade(NAME, pile, root, Options())
        with marking(root, NAME) as server:
            page = server.marker()
            formgrader = server.formgrader(page)
            for each in (page, formgrader):  # The tests' filter delays requests, and stops caching.
                each.unroute_all()

            def on_the_page() -> None:
                for key in "an":
                    page.keyboard.press(key)
                page.wait_for_function("() => document.body.ariaBusy === 'false'")

            def in_formgrader() -> None:
                formgrader.fill(QUESTION, "6")
                here = formgrader.evaluate("submission_id")
                formgrader.keyboard.press("Control+.")
                # Formgrader may set off for the next page twice, so only the arrival is awaited.
                formgrader.wait_for_function(
                    "here => window.submission_id !== here && window.formgrader?.grades?.loaded",
                    arg=here,
                )

            def seconds(step) -> float:
                began = time.perf_counter()
                step()
                return time.perf_counter() - began

            theirs = statistics.median(seconds(in_formgrader) for _ in range(STEPS))
            page.goto(server.start)
            press(page)
            ours = statistics.median(seconds(on_the_page) for _ in range(STEPS))
    print(f"Saving a mark and showing the next answer of {NAME}, median of {STEPS}")
    print(
        f"Marking page {ours:.3f} s, Formgrader {theirs:.2f} s: {theirs / ours:.1f} times as fast"
    )


if __name__ == "__main__":
    main()
