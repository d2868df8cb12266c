"""IPython as a notebook uses it, with outputs gathered in a list and kept to a size."""

import base64
import io
import os
import tempfile
from contextlib import suppress
from types import CodeType
from typing import IO, Any

from ipykernel.zmqshell import ZMQInteractiveShell
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.formatters import DisplayFormatter
from IPython.core.pylabtools import print_figure
from traitlets import Type
from traitlets.config import Config

from npcourse.exercises.report import MEDIA_TYPE
from npcourse.grading.running.job import IMAGES

_MOST_OUTPUTS = 200
_RICH = (*IMAGES, "image/svg+xml", "text/markdown", "text/latex", "text/html")
"""These are a student's text, and unsafe to put into a page as they are."""


class Outputs:
    """The outputs of one cell, in the notebook format."""

    def __init__(self, text_room: int = 0, image_room: int = 0) -> None:
        self._room = text_room, image_room
        self.clear()

    def clear(self) -> None:
        self.items: list[dict[str, Any]] = []
        self.text_room, self.image_room = self._room
        self.cut = False
        self._displays: dict[str, dict[str, Any]] = {}

    def _fit(self, text: str) -> str:
        kept = text[: self.text_room]
        self.text_room -= len(kept)
        self.cut |= len(kept) < len(text)
        return kept

    def write(self, stream: str, text: str) -> None:
        if not (text := self._fit(text)):
            return
        if self.items and self.items[-1].get("name") == stream:
            self.items[-1]["text"] += text
        elif len(self.items) >= _MOST_OUTPUTS:
            self.cut = True
        else:
            self.items.append({"output_type": "stream", "name": stream, "text": text})

    def show(self, bundle: dict[str, Any], output_type: str, replacing: Any = None) -> None:
        """Keep a result or a display. One that has an id may be ``replacing`` an earlier one."""
        data = {}
        # Reports show plain text, and Markdown's own is only the name of its class.
        written = {"text/plain": bundle["text/markdown"]} if "text/markdown" in bundle else {}
        for kind, content in (bundle | written).items():
            if isinstance(content, bytes):
                content = base64.b64encode(content).decode()
            if kind == "text/plain":
                data[kind] = self._fit(str(content))
            elif kind == MEDIA_TYPE:
                data[kind] = content
            elif kind in _RICH and len(str(content)) <= self.image_room:
                self.image_room -= len(str(content))
                data[kind] = str(content)
            elif kind in _RICH:
                self.cut = True
        if replacing in self._displays:
            self._displays[replacing]["data"] = data
        elif len(self.items) >= _MOST_OUTPUTS:
            self.cut = True
        elif any(data.values()):
            self.items.append({"output_type": output_type, "data": data})
            self._displays |= {replacing: self.items[-1]} if replacing else {}


class Stream(io.TextIOBase):
    """Stands in for ``sys.stdout`` or ``sys.stderr``, and gathers what goes to its descriptor."""

    encoding = "utf-8"

    def __init__(self, shell: "Shell", name: str, descriptor: int) -> None:
        self._shell, self.name, self._descriptor = shell, name, descriptor
        self._file: IO[bytes] | None = None

    def capture(self) -> None:
        """Send the descriptor to a file, which unlike a pipe never keeps a program waiting."""
        self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 - kept to the end.
        os.dup2(self._file.fileno(), self._descriptor)

    def fileno(self) -> int:
        return self._descriptor

    def flush(self) -> None:
        with suppress(OSError):
            if self._file and os.fstat(self._file.fileno()).st_size:
                self._file.seek(0)
                data = self._file.read(4 * self._shell.outputs.text_room + 1)
                self._file.truncate(0)
                self._file.seek(0)  # The descriptor shares this position.
                self._shell.outputs.write(self.name, data.decode(errors="replace"))

    def write(self, text: str) -> int:
        self.flush()
        self._shell.outputs.write(self.name, text)
        return len(text)

    def writable(self) -> bool:
        return True

    def close(self) -> None:
        """Stay open, for the cells that follow."""


class _Result(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        self.shell.outputs.show(format_dict, "execute_result")  # type: ignore[union-attr]

    def finish_displayhook(self) -> None:
        self._is_active = False


class _Display(DisplayPublisher):
    def publish(self, data: Any, *arguments: Any, **options: Any) -> None:
        identity = (options.get("transient") or {}).get("display_id")
        self.shell.outputs.show(data, "display_data", identity)

    def clear_output(self, wait: bool = False) -> None:
        self.shell.outputs.clear()


class _Formatter(DisplayFormatter):
    """Adds a PNG to a figure that is set to come as SVG, which can be too large to keep."""

    def format(self, obj: Any, include: Any = None, exclude: Any = None) -> Any:
        data, metadata = super().format(obj, include, exclude)  # type: ignore[no-untyped-call]
        if "image/svg+xml" in data and hasattr(obj, "savefig"):
            data.setdefault("image/png", print_figure(obj, "png"))
        return data, metadata


class Shell(ZMQInteractiveShell):
    """Jupyter's own shell, with its magics, pager and ``!``, but writing to no socket."""

    displayhook_class: Any = Type(_Result)
    display_pub_class: Any = Type(_Display)
    outputs = Outputs()
    before_statement: Any = None
    """Called with each top-level statement's code. A true answer ends the cell there."""

    @classmethod
    def create(cls) -> "Shell":
        config = Config()
        config.HistoryManager.enabled = False
        with tempfile.TemporaryDirectory() as folder:
            shell = cls.instance(config=config, ipython_dir=folder)
            shell.extension_manager.load_extension("storemagic")  # type: ignore[union-attr]
        return shell

    def move_in(self, home: str) -> None:
        """Give ``%store`` and ``%cd`` a place of this submission's own."""
        self.db = type(self.db)(os.path.join(home, ".ipython"))

    def init_display_formatter(self) -> None:
        self.display_formatter = _Formatter(parent=self)
        self.configurables.append(self.display_formatter)  # type: ignore[arg-type]

    async def run_code(
        self, code_obj: CodeType, result: Any = None, *, async_: bool = False
    ) -> Any:
        hook, self.before_statement = self.before_statement, None  # A cell may run other cells.
        try:
            if hook and hook(code_obj):
                return True
            return await super().run_code(code_obj, result, async_=async_)  # type: ignore[no-untyped-call]
        finally:
            self.before_statement = hook

    def should_run_async(self, raw_cell: str, **options: Any) -> bool:
        """IPython compiles the cell an extra time to find out."""
        text = options.get("transformed_cell") or raw_cell
        return ("await" in text or "async" in text) and super().should_run_async(
            raw_cell, **options
        )

    def _format_exception_for_storage(self, *arguments: Any, **options: Any) -> dict[str, Any]:
        """For IPython's history, which is off. A traceback in colour takes long to make."""
        return {"ename": "", "evalue": "", "traceback": []}

    def ask_exit(self) -> None:
        raise SystemExit("exit() was called")

    def enable_gui(self, gui: Any = None) -> None:
        """``%matplotlib inline`` asks for this, and there is no window to drive."""

    def _showtraceback(self, *arguments: Any) -> None:
        """Jupyter's would send it to a socket."""

    def showtraceback(self, *arguments: Any, **options: Any) -> None:
        """The kernel reports failures itself, without quoting the source of tests."""

    showsyntaxerror = showindentationerror = showtraceback
