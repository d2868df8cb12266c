"""Write a recording as scripts, which a page can load even from a file, where fetch is refused.

Each holds some neighbouring states. What their scenes have in common is stored once, as a piece,
and the whole is compressed. front/store.js reads them.
"""

import base64
import gzip
import json
from pathlib import Path
from typing import Any

from tools.site.recordings.moves import Json

_CHUNK = 300_000
"""Characters of JSON at which a chunk is closed. It is then some 60 kB on disk."""
_SMALLEST_PIECE = 48
_encode = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, allow_nan=False).encode


class _Chunk:
    def __init__(self) -> None:
        self.pieces: dict[str, int] = {}
        self.nodes: list[str] = []
        self.size = 0

    def pack(self, value: Any) -> str:
        """Give JSON in which ``{"$": 7}`` stands for piece 7."""
        if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
            text = "{" + ",".join(f"{_encode(k)}:{self.pack(v)}" for k, v in value.items()) + "}"
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            text = f"[{','.join(map(self.pack, value))}]"
        else:
            text = _encode(value)
        if len(text) < _SMALLEST_PIECE:
            return text
        if text not in self.pieces:
            self.pieces[text], self.size = len(self.pieces), self.size + len(text)
        return f'{{"$":{self.pieces[text]}}}'

    def script(self, starts: list[int]) -> str:
        pieces, nodes = ",".join(self.pieces), ",".join(self.nodes)
        text = f'{{"starts":{starts},"pieces":[{pieces}],"nodes":[{nodes}]}}'
        packed = base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
        return f'document.currentScript.dataset.chunk = "{packed}";\n'


def write(nodes: list[Json], folder: Path) -> None:
    """The first state is alone in ``0.js``, which is all that a page loads until it is touched."""
    chunks: list[_Chunk] = []
    starts = []
    for number, node in enumerate(nodes):
        if number < 2 or chunks[-1].size > _CHUNK:
            chunks.append(_Chunk())
            starts.append(number)
        chunks[-1].nodes.append(chunks[-1].pack(node))
    for number, chunk in enumerate(chunks):
        (folder / f"{number}.js").write_text(chunk.script(starts), encoding="ascii")
