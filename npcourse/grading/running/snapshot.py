"""Telling quickly that none of many thousands of names has been given another meaning."""

from collections.abc import Iterable, Mapping
from itertools import chain
from types import FunctionType
from typing import Any

# Bound now, so that replacing them from a notebook does not reach the comparison.
from numpy import dtype, fromiter
from numpy.typing import NDArray

_OBJECTS = dtype(object)


class Snapshot:
    """All that some namespaces hold at one moment, and the code and defaults of some functions."""

    def __init__(
        self, namespaces: Iterable[Mapping[str, Any]], functions: Iterable[FunctionType]
    ) -> None:
        self._views = [view for space in namespaces for view in (space.keys(), space.values())]
        self._functions = [*functions]
        self._held = self._contents()  # Kept alive, so that no new object can take an address.
        self._addresses = self._held.tobytes()

    def _contents(self) -> NDArray[Any]:
        codes = [function.__code__ for function in self._functions]
        defaults = [function.__defaults__ for function in self._functions]
        return fromiter(chain.from_iterable([*self._views, codes, defaults]), _OBJECTS)

    def is_current(self) -> bool:
        """An array of objects holds their addresses, so no object is asked if it is equal."""
        return self._contents().tobytes() == self._addresses
