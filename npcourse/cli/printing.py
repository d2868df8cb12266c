"""Printing that survives any name and any terminal."""

import re
import sys
from pathlib import Path
from typing import Any

import click


def encodable(text: str) -> str:
    """Redirected output on Windows has no code for many characters."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding)


def say(text: str = "", **style: Any) -> None:
    """Print a line that may hold students' names, whatever is in them."""
    click.secho(encodable("".join(c if c.isprintable() else " " for c in text)), **style)


def quoted(path: Path) -> str:
    """A path as it must be typed. Double quotes are the kind that every shell takes."""
    return str(path) if re.fullmatch(r"[\w./\\:+-]+", str(path)) else f'"{path}"'
