"""What to tell whoever made a paper: what is in it, and where it falls short of what was asked."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from string import ascii_uppercase

from npcourse.papers.documents import in_ranges
from npcourse.papers.setting import Paper


def report(paper: Paper, written: Path) -> list[str]:
    kinds = ("calculation", "derivation", "interpretation")
    shares = ", ".join(f"{paper.marks_for(kind)} for {kind}" for kind in kinds)
    return [
        f"{paper.marks} marks in {paper.minutes} minutes: {shares}.",
        f"Seed: {paper.request.seed}",
        *_gaps(paper, written),
        *_repeats(paper),
    ]


def _gaps(paper: Paper, written: Path) -> Iterator[str]:
    request = paper.request
    if paper.minutes < request.minutes:
        more = "chapters" if request.deeper else "chapters, or --deeper"
        yield (
            f"The questions fill only {paper.minutes} of the {request.minutes} minutes, so the "
            f"paper says {paper.minutes}. For more, add {more}."
        )
    if missed := set(request.chapters) - paper.examined:
        yield f"Chapters with no question in this paper: {in_ranges(missed)}"
    if untaught := set(request.chapters) - set(request.taught):
        yield f"Chapters that npcourse.toml does not list: {in_ranges(untaught)}"
    if not request.written:
        why = (
            f"A mock leaves {written.name}/ unused."
            if written.is_dir()
            else f"Those are in the instructor's folder {written.name}/, which is not here."
        )
        yield f"It has no derivations and no long questions of interpretation. {why}"


def _repeats(paper: Paper) -> Iterator[str]:
    for number, versions in enumerate(zip(*paper.variants, strict=True), start=1):
        sharing = defaultdict[str, list[str]](list)
        for letter, question in zip(ascii_uppercase, versions, strict=False):
            sharing[repr([t.answer for t in question.tasks if not t.choices])].append(letter)
        same = [" = ".join(letters) for letters in sharing.values() if len(letters) > 1]
        if same and versions[0].kind == "calculation":
            yield (
                f"Question {number} has too few possible answers, so some variants share theirs: "
                f"{', '.join(same)}. To replace it, give --leave-out {versions[0].name}."
            )
