"""The derivation and interpretation questions that an instructor keeps in exam_questions/.

docs/papers.md describes the format.
"""

import difflib
import re
import tomllib
from pathlib import Path
from typing import Any

from npcourse.papers.model import Credit, PaperError, Question, Task
from npcourse.papers.prose import prose
from npcourse.papers.tables import NAMES
from npcourse.study.blocks import Block

FOLDER = "exam_questions"
KINDS = ("derivation", "interpretation")


def read_written(folder: Path, chapter: int) -> list[Question]:
    """Read a chapter's questions, from 05.toml and from any file such as 05-mine.toml."""
    found: dict[str, Question] = {}
    for file in sorted(folder.glob("[!.]*.toml")):
        if not re.fullmatch(r"(0[1-9]|1[0-6])(\D.*)?", file.stem):
            raise PaperError(f"Rename {file} to begin with its chapter, from 01 to 16.")
        if int(file.name[:2]) != chapter:
            continue
        for key, entry in _read(file).items():
            name, where = f"{chapter:02}-{key}", f"In {file}, [{key}]"
            if name in found:
                raise PaperError(f"{where} has the name of a question in another file. Rename it.")
            found[name] = _question(name, chapter, entry, where)
    return list(found.values())


def _read(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError as error:
        raise PaperError(f"{file} is not in UTF-8. Save it again with that encoding.") from error
    except tomllib.TOMLDecodeError as error:
        raise PaperError(
            f"{file} cannot be read: {error}. Text with a backslash in it goes between '''."
        ) from error


def _question(name: str, chapter: int, entry: Any, where: str) -> Question:
    _check_keys(entry, where, ("kind", "title", "ask", "parts"), ("deeper", "tables", "confirm"))
    if entry["kind"] not in KINDS:
        raise PaperError(f'{where}: kind must be "derivation" or "interpretation".')
    if not isinstance(deeper := entry.get("deeper", False), bool):
        raise PaperError(f"{where}: deeper must be true or false, without quotes.")
    if not isinstance(entry["parts"], list) or not 1 <= len(entry["parts"]) <= 26:
        raise PaperError(f"{where} needs 1 to 26 parts, each under [[{name[3:]}.parts]].")
    tables = entry.get("tables", [])
    if not isinstance(tables, list) or any(table not in NAMES for table in tables):
        raise PaperError(f"{where}: tables must be a list of some of these: {', '.join(NAMES)}.")
    tasks = [_task(part, f"{where}, part {i}") for i, part in enumerate(entry["parts"], start=1)]
    title, stem = _text(entry["title"], f"{where}: title"), _prose(entry["ask"], f"{where}: ask")
    return Question(name, title, entry["kind"], chapter, stem, tasks, deeper, tables=tuple(tables))


def _task(part: Any, where: str) -> Task:
    _check_keys(part, where, ("ask", "marks", "scheme"), ("slips", "confirm"))
    marks, scheme, slips = part["marks"], part["scheme"], part.get("slips", [])
    if type(marks) is not int or marks < 1:
        raise PaperError(f"{where}: marks must be a whole number of 1 or more, not {marks!r}.")
    if not isinstance(scheme, list) or not all(map(_is_credit, scheme)):
        raise PaperError(
            f'{where}: scheme must be a list such as [[1, "The mean."], [2, "The variance."]], '
            "with whole marks."
        )
    if (total := sum(line[0] for line in scheme)) != marks:
        raise PaperError(f"{where} has marks = {marks}, but its scheme adds up to {total}.")
    if not isinstance(slips, list):
        raise PaperError(f'{where}: slips must be a list such as ["Forgets the ties."].')
    return Task(
        _prose(part["ask"], f"{where}: ask"),
        [Credit(earned, _prose(text, f"{where}: scheme")) for earned, text in scheme],
        slips=[("", _prose(slip, f"{where}: slips")) for slip in slips],
    )


def _is_credit(line: Any) -> bool:
    return isinstance(line, list) and len(line) == 2 and type(line[0]) is int and line[0] >= 0


def _check_keys(table: Any, where: str, needed: tuple[str, ...], others: tuple[str, ...]) -> None:
    if not isinstance(table, dict):
        raise PaperError(f"{where} must be a heading with keys under it: {', '.join(needed)}.")
    keys = needed + others
    for key in (key for key in table if key not in keys):
        close = difflib.get_close_matches(key, keys, 1)
        advice = f"Did you mean {close[0]}?" if close else f"Here they are {', '.join(keys)}."
        raise PaperError(f"{where} has the unknown key {key}. {advice}")
    for key in (key for key in needed if key not in table):
        raise PaperError(f"{where} needs {key}.")


def _text(value: Any, where: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise PaperError(f"{where} must be some text in quotes.")
    return value.strip()


def _prose(value: Any, where: str) -> list[Block]:
    return prose(_text(value, where), where)
