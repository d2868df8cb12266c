"""Setting a paper: from what was asked for, to the questions of each variant."""

import difflib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from npcourse.papers.calculations import calculation
from npcourse.papers.choosing import Candidate, choose
from npcourse.papers.model import MINUTES_A_MARK, PaperError, Question
from npcourse.papers.recipes import Recipe, recipes
from npcourse.papers.short import chapter_questions, short_question, together
from npcourse.papers.variants import drawn, versions
from npcourse.papers.written import read_written
from npcourse.study.blocks import Block
from npcourse.study.dice import Dice
from npcourse.study.practice.topics import CHAPTERS
from npcourse.study.problem import Problem
from npcourse.study.questions import load

_MOST_STORIES = 6


@dataclass(frozen=True)
class Request:
    chapters: Sequence[int]
    minutes: int
    seed: int
    variants: int = 1
    kind: str = "exam"
    """An exam, a sheet or a mock."""
    written: Path | None = None
    """The folder of written questions, if they are to be used."""
    deeper: bool = False
    leave_out: Sequence[str] = ()
    taught: Sequence[int] = tuple(CHAPTERS)


@dataclass(frozen=True)
class Paper:
    request: Request
    variants: list[list[Question]]
    examined: set[int]
    """The chapters that have a question."""

    @property
    def marks(self) -> int:
        return sum(question.marks for question in self.variants[0])

    @property
    def minutes(self) -> int:
        """The time asked for, unless there were too few questions to fill it."""
        asked, needed = self.request.minutes, math.ceil(round(self.marks * MINUTES_A_MARK, 1))
        return asked if asked - needed <= max(1, asked / 20) else needed

    def marks_for(self, kind: str) -> int:
        return sum(question.marks for question in self.variants[0] if question.kind == kind)


def set_paper(request: Request) -> Paper:
    marks = math.floor(request.minutes / MINUTES_A_MARK + 1e-9)
    pool = [c for chapter in request.chapters for c in _candidates(request, chapter)]
    _check_names(request)
    pool = [c for c in pool if not {c.name, c.topic} & {*request.leave_out}]
    chosen = choose(pool, marks, Dice(f"paper {request.seed}"))
    if not chosen:
        raise PaperError("No question fits. Give more minutes or chapters, or leave fewer out.")
    chosen.sort(key=lambda c: (c.kind != "short", c.chapter, c.kind, c.name))
    columns: list[list[Question]] = []
    for candidate in chosen:
        told = [block for column in columns for block in column[0].stem[:1]]
        columns.append(candidate.make(request.variants, told))
    variants = [_gathered(questions) for questions in zip(*columns, strict=True)]
    return Paper(request, variants, {candidate.chapter for candidate in chosen})


def _gathered(questions: Sequence[Question]) -> list[Question]:
    single = [question for question in questions if not question.stem]
    return [*([together(single)] if single else []), *(q for q in questions if q.stem)]


def _candidates(request: Request, chapter: int) -> Iterator[Candidate]:
    seed, taught = request.seed, {*request.taught, *request.chapters}
    for recipe in recipes().values():
        allowed = (request.deeper or not recipe.deeper) and taught.issuperset(recipe.needs)
        if recipe.chapter == chapter and allowed:
            yield _from_recipe(recipe, seed)
    written = read_written(request.written, chapter) if request.written else []
    written = [question for question in written if request.deeper or not question.deeper]
    for q in written:
        yield Candidate(q.name, q.name, chapter, q.kind, q.marks, partial(_copies, q))
    # Students have seen these, with their solutions, so an exam has them only for want of others.
    if request.kind != "exam" or not written:
        for name in chapter_questions(chapter):
            yield Candidate(name, name, chapter, "short", 2, partial(_from_chapter, name, seed))


def _from_recipe(recipe: Recipe, seed: int) -> Candidate:
    if recipe.short:
        kind, make = "short", partial(_judgements, recipe, seed)
        marks = max(2, len(next(drawn(recipe, recipe.planned(seed))).parts))
    else:
        kind, make = "calculation", partial(_calculations, recipe, seed)
        credits = recipe.credits(recipe.planned(seed)).values()
        marks = sum(credit.marks for part in credits for credit in part)
    return Candidate(recipe.name, recipe.topic, recipe.chapter, kind, marks, make)


def _calculations(recipe: Recipe, seed: int, count: int, told: list[Block]) -> list[Question]:
    recipe = _with_new_story(recipe, seed, told)
    plan = recipe.planned(seed)
    return [calculation(recipe, plan, problem) for problem in versions(recipe, seed, count)]


def _with_new_story(recipe: Recipe, seed: int, told: list[Block]) -> Recipe:
    """One story with two sets of data would look like a misprint."""
    first = recipe.planned(seed).story
    for story in range(first, first + _MOST_STORIES):
        retold = replace(recipe, plan={"story": story, **recipe.plan})
        if next(drawn(retold, retold.planned(seed))).statement[0] not in told:
            return retold
    return recipe


def _judgements(recipe: Recipe, seed: int, count: int, _: list[Block]) -> list[Question]:
    """No two cases are known to be equally hard to judge, so every variant has the same one."""
    stream = drawn(recipe, recipe.planned(seed))
    problems = [next(stream) for _ in range(count)] if recipe.fresh else [next(stream)] * count
    return _reordered(problems, seed)


def _from_chapter(name: str, seed: int, count: int, _: list[Block]) -> list[Question]:
    return _reordered([load(name)] * count, seed)


def _reordered(problems: list[Problem], seed: int) -> list[Question]:
    return [short_question(problem, seed, i) for i, problem in enumerate(problems)]


def _copies(question: Question, count: int, _: list[Block]) -> list[Question]:
    return [question] * count


def _check_names(request: Request) -> None:
    """A misspelt name would leave in the very question that was to be kept out."""
    if not request.leave_out:
        return
    known = {name for recipe in recipes().values() for name in (recipe.name, recipe.topic)}
    for chapter in CHAPTERS:
        written = read_written(request.written, chapter) if request.written else []
        known |= {*chapter_questions(chapter), *(question.name for question in written)}
    for name in (name for name in request.leave_out if name not in known):
        close = difflib.get_close_matches(name, sorted(known), 1)
        advice = f"Did you mean {close[0]}?" if close else "A scheme's first page gives the names."
        raise PaperError(f"There is no question named {name!r} to leave out. {advice}")
