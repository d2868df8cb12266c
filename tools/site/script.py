"""The site's own JavaScript, as classic scripts. A page opened from disk may not load modules."""

import json
import re
from pathlib import Path

FRONT = Path(__file__).with_name("front")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";\n', re.MULTILINE)


def joined(entry: str) -> str:
    """A module after all that it imports. Their top-level names must differ."""
    texts: dict[str, str] = {}

    def gather(name: str) -> None:
        if name not in texts:
            text = (FRONT / name).read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                gather(imported)
            texts[name] = re.sub(r"(?m)^export ", "", _IMPORT.sub("", text))

    gather(entry)
    return "\n".join(texts.values())


def site_script(chapters: object) -> str:
    """The script of every page. ``chapters`` is as ``front/types.js`` describes."""
    course = literal({"chapters": chapters, "variants": {}})
    return f'window.npcourse = {course};\n(() => {{\n"use strict";\n{joined("start.js")}}})();\n'


def literal(data: object) -> str:
    """JSON that cannot end the script element in which it stands."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return text.replace("<", r"\u003c")
