"""The outcome of checking one question, and the record of it that a notebook keeps.

The record, version 1
---------------------
``check`` and ``mark`` each put one ``display_data`` output in their cell. Beside ``text/plain``
and ``text/html`` it holds, under the media type ``application/vnd.npcourse.check+json``::

    {"version": 1,
     "question": "a05-permutation/welch_t",
     "score": 6.0, "max_score": 8.0,       # the cell's points from mark, out of 100 from check
     "families": [
         {"name": "plain", "score": 2.0, "max_score": 2.0, "passed": true, "failure": null},
         {"name": "unequal sizes", "score": 0.0, "max_score": 2.0, "passed": false,
          "failure": {"call": "welch_t([1, 4], [2, 3, 9])", "answer": "-0.71",
                      "expected": "-0.82"}}, ...],
     "diagnoses": [{"name": "pooled-variance", "message": "These are the values ..."}],
     "notes": ["Checked with a correct tail_pvalue in place of yours ..."]}

- A quiz's record has a family for each step, and also ``working``: the worked solution, as text.
- A diagnosis is one of the question's own misconceptions or one of ``not-answered``,
  ``delegated``, ``constant``, ``too-slow``, ``exit``, ``input``, ``error``, ``no-return``,
  ``sometimes-none``, ``rounded``, ``nearly``, ``wrong-form``, ``wrong-order``, ``extra-values``,
  ``formula-slip``, ``ignored-argument``, ``loop-out-by-one``, ``small-slip``, ``arrays-added``,
  ``hidden-name`` and ``misspelt-name``. Count a class's misconceptions by question and name;
  messages may vary.
- A family that did not pass may still have part of its marks.
- ``failure`` is null for a family that passed or was not tried. Its ``expected`` is empty when
  showing it would give the answer away.
- A record never holds test source or the seed. Any string in it may hold a student's text.
- ``mark`` then emits the score as the cell's ``execute_result``, which is what nbgrader reads.
  A test cell with an error and no record was stopped from outside, or could not start.
- Whatever runs a notebook for marks sets ``NBGRADER_EXECUTION=autograde`` in the kernel, as
  nbgrader does, so that the learner's ``check`` is skipped; and passes on ``NPCOURSE_SEED``.
  Both are read when a cell runs, not on import.

Student code shares the kernel and could forge an output. So read records with `reports_in`, and
show them with `Report.html`, which escapes everything, not with the HTML stored in the cell.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from html import escape
from typing import Any, NamedTuple

MEDIA_TYPE = "application/vnd.npcourse.check+json"
VERSION = 1
NOT_ANSWERED = "not-answered"


@dataclass(frozen=True)
class Failure:
    """One input on which an answer went wrong."""

    call: str
    answer: str
    expected: str

    def rows(self) -> list[tuple[str, str]]:
        rows = [("Checked", self.call), ("Yours", self.answer), ("Expected", self.expected)]
        return [(label, text) for label, text in rows if text]


@dataclass(frozen=True)
class FamilyMarks:
    """What an answer earned on one family of inputs."""

    name: str
    score: float
    max_score: float
    passed: bool
    failure: Failure | None


@dataclass(frozen=True)
class Diagnosis:
    """A named reason for lost marks."""

    name: str
    message: str


class Verdict(NamedTuple):
    """How an answer fared on one family, or in one variable of an analysis."""

    name: str
    weight: float
    passed: bool = False
    failure: Failure | None = None


@dataclass
class Findings:
    """An answer's share of the marks, and why, before the question's points are known."""

    share: float
    verdicts: list[Verdict]
    diagnoses: list[Diagnosis]
    notes: list[str]
    credit: Mapping[str, float] = field(default_factory=dict)
    """The claims of the families on that share."""


@dataclass(frozen=True)
class Report:
    """The marks for one question, and why any were lost."""

    question: str
    score: float
    max_score: float
    families: tuple[FamilyMarks, ...]
    diagnoses: tuple[Diagnosis, ...] = ()
    notes: tuple[str, ...] = ()
    working: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return all(family.passed for family in self.families)

    def record(self) -> dict[str, Any]:
        """The report as JSON data."""
        return {
            "version": VERSION,
            "question": self.question,
            "score": self.score,
            "max_score": self.max_score,
            **({"working": list(self.working)} if self.working else {}),
            "families": [asdict(family) for family in self.families],
            "diagnoses": [asdict(diagnosis) for diagnosis in self.diagnoses],
            "notes": list(self.notes),
        }

    def text(self, hints: tuple[str, ...] = ()) -> str:
        """The report for a terminal."""
        lines = [self._headline(), *(f"  {verdict}" for verdict in self._verdicts())]
        lines += [*(diagnosis.message for diagnosis in self.diagnoses), *self.notes]
        for name, failure in self._examples():
            lines.append(f"Where it goes wrong ({name}):")
            lines += [f"  {label + ':':<10}{text}" for label, text in failure.rows()]
        lines += [f"Hint {number}: {hint}" for number, hint in enumerate(hints, 1)]
        return "\n\n".join(["\n".join(lines), *self.working])

    def html(self, hints: tuple[str, ...] = ()) -> str:
        """The report for a page. Text keeps the page's own colour, so dark themes work."""
        verdicts = " &emsp; ".join(
            f'<span style="white-space:nowrap">{escape(verdict)}</span>'
            for verdict in self._verdicts()
        )
        parts = [f"<p><strong>{escape(self._headline())}</strong><br>{verdicts}</p>"]
        parts += [f"<p>{escape(diagnosis.message)}</p>" for diagnosis in self.diagnoses]
        parts += [f"<p><em>{escape(note)}</em></p>" for note in self.notes]
        for name, failure in self._examples():
            rows = "\n".join(f"{label + ':':<10}{text}" for label, text in failure.rows())
            parts.append(
                f'<p style="margin-bottom:0.2em">Where it goes wrong ({escape(name)}):</p>'
                '<pre style="white-space:pre-wrap;word-break:normal;margin:0 0 0.8em 1em">'
                f"{escape(rows)}</pre>"
            )
        parts += [
            f'<details><summary style="cursor:pointer">Hint {number}</summary>'
            f"{_hint_html(hint)}</details>"
            for number, hint in enumerate(hints, 1)
        ]
        if working := "\n\n".join(self.working):
            parts.append(
                '<details><summary style="cursor:pointer">Worked solution</summary>'
                f'<pre style="overflow-x:auto">{escape(working)}</pre></details>'
            )
        colour = "#009e73" if self.passed else "#d55e00"
        style = f"border-left:4px solid {colour};padding:0.2em 0.8em"
        return f'<div class="npcourse-check" style="{style}">{"".join(parts)}</div>'

    def _headline(self) -> str:
        name = self.question.rpartition("/")[2]
        if self.max_score == 100:  # the learner's check does not know the question's points
            return f"{name}: {self.score:.0f}% of the marks"
        return f"{name}: {self.score:g} out of {self.max_score:g}"

    def _verdicts(self) -> list[str]:
        """A tick, a cross or a sign of part marks for each family, if there was an answer."""
        blank = [diagnosis.name for diagnosis in self.diagnoses] == [NOT_ANSWERED]
        if blank and not any(family.passed or family.failure for family in self.families):
            return []
        return [f"{'✓' if f.passed else '◐' if f.score else '✗'} {f.name}" for f in self.families]

    def _examples(self) -> list[tuple[str, Failure]]:
        """The two shortest failures: more would bury the diagnosis."""
        failures = [(family.name, family.failure) for family in self.families if family.failure]
        return sorted(failures, key=lambda item: len(item[1].call))[:2]


def _hint_html(hint: str) -> str:
    """Lines after the first are code."""
    words, _, code = map(escape, hint.partition("\n"))
    return f"<p>{words}</p>" + (f'<pre style="margin-left:1em">{code}</pre>' if code else "")


def reports_in(cell: Mapping[str, Any]) -> list[Report]:
    """The reports recorded in a cell's outputs. Malformed records are passed over."""
    reports = []
    for output in cell.get("outputs", ()):
        try:
            record = output["data"][MEDIA_TYPE]
            if record["version"] == VERSION:
                reports.append(_from_record(record))
        except (KeyError, TypeError, ValueError):
            continue
    return reports


def _from_record(record: Mapping[str, Any]) -> Report:
    def failure(found: Mapping[str, Any]) -> Failure:
        return Failure(str(found["call"]), str(found["answer"]), str(found["expected"]))

    return Report(
        str(record["question"]),
        float(record["score"]),
        float(record["max_score"]),
        tuple(
            FamilyMarks(
                str(family["name"]),
                float(family["score"]),
                float(family["max_score"]),
                family["passed"] in (True, "True"),  # version 0.1.0 wrote some of these as text
                failure(family["failure"]) if family["failure"] else None,
            )
            for family in record["families"]
        ),
        tuple(Diagnosis(str(d["name"]), str(d["message"])) for d in record["diagnoses"]),
        tuple(str(note) for note in record["notes"]),
        tuple(str(piece) for piece in record.get("working", ())),
    )
