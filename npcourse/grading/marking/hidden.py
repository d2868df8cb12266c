"""Code can read the test that calls it, and quote it in an error or an answer."""

from collections.abc import Iterable
from typing import Any

_SHORTEST = 12
"""A shorter line gives nothing away, and may well be the student's own."""


class HiddenLines:
    """Those of ``lines`` that are nowhere in what students were ``shown``."""

    def __init__(self, lines: Iterable[str], shown: str) -> None:
        secret = {line for line in lines if len(line) >= _SHORTEST and line not in shown}
        self._lines = sorted(secret, key=len, reverse=True)

    def removed(self, value: Any, longest: int | None = None) -> Any:
        """A copy of text or JSON without them, and with each text cut to ``longest``."""
        if isinstance(value, dict):
            return type(value)({key: self.removed(item, longest) for key, item in value.items()})
        if isinstance(value, list):
            return [self.removed(item, longest) for item in value]
        if not isinstance(value, str):
            return value
        for line in self._lines:
            value = value.replace(line, "[hidden]")
        return value[:longest]
