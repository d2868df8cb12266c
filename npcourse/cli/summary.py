"""What ``npcourse grade`` and ``demo`` print when they are done."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from .printing import quoted, say

if TYPE_CHECKING:
    from npcourse.grading.batch import Summary


def summarise(summary: "Summary", class_dir: Path, *, on_cluster: bool = False) -> None:
    _how_it_ran(summary, on_cluster)
    say()
    _who_needs_attention(summary)
    say()
    _where_to_look(summary, class_dir)


def _how_it_ran(summary: "Summary", on_cluster: bool) -> None:
    from npcourse.grading.running.launch import shared_launcher

    limits = summary.limits
    say(f"Source: {summary.source}")
    say(
        f"Limits: {limits.seconds:g} s a cell, {limits.memory_mb} MB of memory, "
        f"{limits.processes} processes, {limits.disk_mb} MB of files."
    )
    if summary.due:
        say(f"Due: {summary.due:%A %d %B %Y, %H:%M:%S} UTC.")
    if summary.unisolated:
        say(f"Submissions that were not isolated: {summary.unisolated}.", fg="yellow")
    elif summary.done and (on_cluster or shared_launcher().isolate):
        say("Each submission was isolated with bubblewrap.")
    if not on_cluster and not shared_launcher().fork:
        say(
            "Kernels cannot be forked here, so each submission starts Python anew, which is slower."
        )
    for notice in summary.notices:
        say(notice, fg="yellow")


def _who_needs_attention(summary: "Summary") -> None:
    rows = summary.rows
    counts = Counter(row.status for row in rows)
    say(
        f"{len(rows)} student{'s' * (len(rows) != 1)}: {counts['graded']} graded, "
        f"{counts['review']} to review, {counts['not-graded']} not graded. "
        f"Unchanged and skipped: {summary.skipped}.",
        bold=True,
    )
    flagged = [row for row in rows if row.attention]
    for row in flagged[:15]:
        who = f"{row.student} {row.name}".strip()
        say(f"  {who} ({row.status}): {row.attention[0]}")
    if flagged[15:]:
        say(f"  and {len(flagged) - 15} more, in the class report.")
    if failing := summary.folder.settings().get("model_fails"):
        say(f"The model answer itself loses marks in {', '.join(failing)}.", fg="red", bold=True)


def _where_to_look(summary: "Summary", class_dir: Path) -> None:
    folder = summary.folder
    reports = class_dir / "reports" / folder.assignment
    say(f"Marks:        {reports / 'grades.csv'}")
    say(f"Class report: {reports / 'class-report.html'}")
    say(f"Feedback:     {reports / 'feedback'} and feedback.zip")
    if waiting := sum(len(row.unmarked) for row in summary.rows):
        command = f"npcourse mark {folder.assignment} --class-dir {quoted(class_dir)}"
        say(f"To mark written answers ({waiting} waiting): {command}")
