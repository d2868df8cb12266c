"""The widget that carries scenes to the browser, and the user's actions back."""

import re
from pathlib import Path

import anywidget
import traitlets

FRONT = Path(__file__).with_name("front")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";\n', re.MULTILINE)


def one_module(entry: str, folder: Path = FRONT) -> str:
    """Join a module to those that it imports, since anywidget takes a single text.

    Their top-level names must differ.
    """
    texts: dict[str, str] = {}

    def gather(name: str) -> None:
        if name not in texts:
            text = (folder / name).read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                gather(imported)
            texts[name] = _IMPORT.sub("", text)

    gather(entry)
    return "\n".join(texts.values())


class View(anywidget.AnyWidget):
    _esm = one_module("widget.js")
    _css = (FRONT / "style.css").read_text(encoding="utf-8")

    reply = traitlets.Unicode().tag(sync=True)
    """JSON: the scene, and the ticket of the message that it answers."""
    live_class = traitlets.Unicode().tag(sync=True)
