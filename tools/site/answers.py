"""Looking through the finished site for the assignments' answers, as is done for a handout."""

import html
import re

from npcourse.grading.bundle.leaks import Secrets, leaks
from npcourse.grading.storage import Files

_ESCAPED = {r"\n": "\n", r"\"": '"', r"\\": "\\", r"\u003c": "<"}
_STRAIGHT = str.maketrans("‘’“”", "''\"\"")


def answers_in(site: Files, secrets: Secrets) -> list[str]:
    """A sentence for each file that gives something away."""
    found = leaks({_as_text(name): _as_read(name, data) for name, data in site.items()}, secrets)
    # The manual has to name the markers that an instructor puts around an answer.
    marker = re.compile(r"(docs/\S+|searchindex\.js) +holds the words ")
    return [" ".join(sentence.split()) for sentence in found if not marker.match(sentence)]


def _as_text(name: str) -> str:
    """`leaks` takes the tags out of an .html file, and would now take "a < b > c" for one."""
    return f"{name} " if name.endswith(".html") else name


def _as_read(name: str, data: bytes) -> bytes:
    """Undo the ways in which a page or a script spells its text."""
    if not name.endswith((".html", ".js")):
        return data
    text = data.decode(errors="replace")
    text = re.sub(r'\\(n|"|\\|u003c)', lambda sign: _ESCAPED[sign[0]], text)
    return html.unescape(re.sub(r"</?[a-z][^<>]*>", "", text)).translate(_STRAIGHT).encode()
