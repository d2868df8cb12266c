"""Reading the cells in which a quiz is answered.

They are read as text and never run, so a slip of the keyboard costs at most its own line::

    %%answers calculation
    U = 4,5
    p-value = 0.01 < p < 0.05
"""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

MAGIC = "answers"
ABOUT_YOU = "you"
"""The cell that has the class's name and the student's id."""
NO_CLASS = "npcourse"
"""The class's name where no instructor has given one."""
NUMBERS_FOR = "Numbers for the id “{}”"
"""Shown above each question, so that a saved notebook says whose numbers were on the screen."""
STUB = ("# YOUR CODE HERE", "raise NotImplementedError()")
"""What nbgrader puts in place of a model answer."""

_HEADING = re.compile(rf"(?m)^[ \t]*%%{MAGIC} +(\w+)[ \t]*$")
_QUOTES = "\"'“”„‘’«» "


class Lines(NamedTuple):
    answers: dict[str, str]
    strays: list[str]
    """Lines that begin with none of the names."""


class Identity(NamedTuple):
    """What a student's numbers follow from."""

    class_name: str
    student: str

    @property
    def seed(self) -> str:
        return "/".join(map(folded, self))

    @property
    def is_practice(self) -> bool:
        """Such an id is marked at once. Its numbers are not those of any student."""
        return bool(re.fullmatch(r"practi[cs]e\d*", folded(self.student)))


def folded(text: str) -> str:
    """Capitals, spaces and the way that an accent was typed make no difference."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def heading(source: str) -> str:
    """The question that a cell answers, or "" for any other cell."""
    found = _HEADING.search(source)
    return found[1] if found else ""


def parted(source: str) -> list[str]:
    """A cell's pieces, if an answer cell was merged into the end of it."""
    starts = [0, *(found.start() for found in _HEADING.finditer(source))]
    pieces = [source[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]
    before = re.sub(r"(?m)^\s*(#|```).*", "", pieces[0]).strip()
    return pieces if before or not pieces[1:] else [pieces[0] + pieces[1], *pieces[2:]]


def goes_on(blank: str, first: str, second: str) -> bool:
    """Whether ``second`` has just the answers that ``first`` lacks, as when a cell is split."""
    names = re.findall(r"(?m)^(.+?) =", blank)
    before, after = read_lines(first, names), read_lines(second, names)
    is_rest = after.answers and not after.answers.keys() & before.answers.keys()
    return bool(is_rest and not after.strays and not heading(second))


def with_heading(source: str, key: str) -> str:
    """The cell as IPython needs it, with its heading on the very first line."""
    return f"%%{MAGIC} {key}\n" + (_HEADING.sub("", source).strip("\n") or "#")


def read_lines(text: str, names: Iterable[str]) -> Lines:
    """Find the answer after each name, or on the line below. Of two answers, the later counts."""
    patterns = {name: _pattern(name) for name in sorted(names, key=len, reverse=True)}
    found, waiting = Lines({}, []), ""
    for line in filter(_has_content, (line.strip() for line in text.splitlines())):
        matches = ((name, pattern.match(line)) for name, pattern in patterns.items())
        name, match = next((pair for pair in matches if pair[1]), (waiting, None))
        value = (line[match.end() :] if match else line).strip(_QUOTES)
        if not name:
            found.strays.append(line)
        elif value:
            found.answers[name] = value
        waiting = "" if value else name
    return found


def read_identity(text: str) -> Identity:
    found = read_lines(text, ["class", "id"]).answers
    return Identity(found.get("class", NO_CLASS), found.get("id", ""))


def with_class(source: str, name: str) -> str:
    """Put a class's name in the first line for it. A model answer's own line stays."""
    line = f"class = {' '.join(name.split())}"
    return re.sub(r"(?m)^class = .*", lambda _: line, source, count=1)


def without_stub(source: str) -> str:
    return "\n".join(line for line in source.split("\n") if line not in STUB)


def quiz_named(sources: Iterable[str]) -> str:
    """The quiz that some cells are from, or "" if they are from none."""
    found = re.search(r'(?m)^quiz = Quiz\("([\w-]+)"\)', "\n".join(sources))
    return found[1] if found else ""


def _has_content(line: str) -> bool:
    return bool(line) and not line.startswith(("#", "%%", "quiz.", "```")) and line not in STUB


def _pattern(name: str) -> re.Pattern[str]:
    words = r"[\s_-]*".join(map(re.escape, re.split(r"[ -]", name)))
    return re.compile(rf"{words}\s*(?:[=:≈]+|(?=[<>≤≥])|$|(?<=\s)(?=[\d.+−-]))", re.IGNORECASE)
