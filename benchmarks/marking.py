"""The marking page against Formgrader: how long a marker waits for each answer, in Chromium.

The time that a person takes to read and to judge is not measured.
"""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import JSHandle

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

            def on_the_page() -> JSHandle:
                for key in "an":
                    page.keyboard.press(key)
                return page.wait_for_function(
                    "() => document.body.ariaBusy === 'false' && Date.now()"
                )

            def in_formgrader() -> JSHandle:
                formgrader.fill(QUESTION, "6")
                here = formgrader.evaluate("submission_id")
                formgrader.keyboard.press("Control+.")
                # Formgrader may set off for the next page twice, so only the arrival is awaited.
                return formgrader.wait_for_function(
                    "here => window.submission_id !== here && window.formgrader?.grades?.loaded"
                    " && Date.now()",
                    arg=here,
                )

            def seconds(step) -> float:
                """Until the browser's first frame with the answer, not until we hear of it."""
                began = time.time()
                return step().json_value() / 1000 - began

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
