"""The site's own JavaScript, as classic scripts. A page opened from disk may not load modules."""

import json
import re
from pathlib import Path

from npcourse.explorers.view import one_module

FRONT = Path(__file__).with_name("front")


def classic(modules: str) -> str:
    """Joined modules, without the words that only a module may have."""
    return re.sub(r"(?m)^(import .*;\n|export )", "", modules)


def joined(entry: str) -> str:
    return classic(one_module(entry, FRONT))


def site_script(chapters: object) -> str:
    """The script of every page. ``chapters`` is as ``front/types.js`` describes."""
    course = literal({"chapters": chapters, "variants": {}})
    return f'window.npcourse = {course};\n(() => {{\n"use strict";\n{joined("start.js")}}})();\n'


def literal(data: object) -> str:
    """JSON that cannot end the script element in which it stands."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return text.replace("<", r"\u003c")
