"""Whether the id that is typed into a quiz is the student's own."""

from collections import Counter
from collections.abc import Mapping, Sequence

from npcourse.grading.lms.people import PARTICIPANT, Person, name_keys, words_of
from npcourse.study.quizzes.sheet import Identity, folded

_FEWEST = 4
"""Fewer submissions than this cannot show what kind of id the class was told to type."""


class Ids:
    """The ids that a class typed, beside those that its students are known by."""

    def __init__(
        self,
        typed: Mapping[str, Identity],
        known: Mapping[str, Sequence[Person]],
        class_name: str,
        copied: Mapping[str, str] | None = None,
    ) -> None:
        """All go by student id. A group is ``known`` by all its members."""
        self._copied = copied or {}
        self._names = {s: f"{p[0].name} ({s})" for s, p in known.items() if p and p[0].name}
        self._typed = {student: who for student, who in typed.items() if who.student}
        self._keys = {student: _keys_of(student, people) for student, people in known.items()}
        self.own = {student: _ids_of(student, people) for student, people in known.items()}
        real = [student for student, who in self._typed.items() if not who.is_practice]
        self.are_known = len(real) < _FEWEST or 2 * sum(map(self._is_own, real)) >= len(real)
        """False if the class typed a kind of id that its download and roster do not have."""
        usual = Counter(folded(who.class_name) for who in typed.values()).most_common(1)
        # If the instructor has renamed the class since the handout, that is no student's doing.
        self._classes = {folded(class_name), *(name for name, count in usual if count >= _FEWEST)}

    def concerns(self, student: str) -> list[str]:
        if not (who := self._typed.get(student)):
            return []
        found = [self._about_id(student, who)]
        if folded(who.class_name) not in self._classes:
            found.append(
                f"The class's name was changed to {who.class_name}, which sets other numbers."
            )
        if other := self._copied.get(student):
            found.append(f"The answers are those of {self._name(other)}, and fit their numbers.")
        return list(filter(None, found))

    def _name(self, student: str) -> str:
        return self._names.get(student, student)

    def _is_own(self, student: str) -> bool:
        return bool(_keys(self._typed[student].student) & self._keys.get(student, set()))

    def _about_id(self, student: str, who: Identity) -> str:
        if who.is_practice:
            return f"The id is {who.student}, which shows the solutions."
        if self._is_own(student):
            return ""
        owners = [other for other, keys in self._keys.items() if keys & _keys(who.student)]
        if owners and self.are_known:
            return f"The id {who.student} is that of another student, {self._name(owners[0])}."
        same = (other for other, typed in self._typed.items() if typed.seed == who.seed)
        if sharers := [self._name(other) for other in same if other != student]:
            return f"The id {who.student} was also typed by {', '.join(sharers[:3])}."
        if self.are_known:
            return (
                f"The id {who.student} is not one that this student is known by, and may be "
                "mistyped. That costs no marks."
            )
        return ""


def _ids_of(student: str, people: Sequence[Person]) -> list[str]:
    """Moodle's number for a participant is left out, as students never see it."""
    ids = (text for person in people for kind, text in person.ids.items() if kind != PARTICIPANT)
    return list(dict.fromkeys(filter(None, [student, *ids])))


def _keys_of(student: str, people: Sequence[Person]) -> set[str]:
    return set[str]().union(*map(_keys, _ids_of(student, people)), *map(name_keys, people))


def _keys(text: str) -> set[str]:
    """An email address also stands for its login, and a spreadsheet drops leading zeros."""
    login = folded(text).partition("@")[0]
    return {folded(text), login.lstrip("0"), "".join(words_of(login))} - {""}
