"""JupyterLab as a student should meet it: this Python, a quiet terminal, no instructor's menus."""

import json
import logging
import os
import sys
import sysconfig
from pathlib import Path
from typing import Any

import click
import zmq
from ipykernel.kernelspec import get_kernel_dict
from jupyter_core.paths import jupyter_config_path
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from jupyterlab.labapp import LabApp
from traitlets.config import Config

NBGRADER_PAGES = ("assignment_list", "course_list", "formgrader", "validate_assignment")
# Tornado silently drops a widget's upload of over 10 MiB, where read_table would accept or explain.
LARGEST_UPLOAD = 256 * 2**20


def use_this_python(data_folder: Path) -> None:
    """Outrank any other kernel named python3, in whose Python npcourse may not be installed."""
    kernel = data_folder / "kernels" / "python3" / "kernel.json"
    kernel.parent.mkdir(parents=True, exist_ok=True)
    kernel.write_text(json.dumps(get_kernel_dict()), encoding="utf-8")
    # With PATH, pip and npcourse in a terminal of JupyterLab are this environment's too.
    for name, first in {"JUPYTER_PATH": data_folder, "PATH": sysconfig.get_path("scripts")}.items():
        os.environ[name] = os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))


def launch(folder: Path, options: list[str]) -> None:
    """Become the server, in this process, so that Ctrl-C reaches it on every system."""
    os.chdir(folder)  # nbgrader's extensions read their settings from the current folder.
    sys.argv = ["jupyter-lab", *options]
    # Jupyter's own defaults draw this warning from Tornado, which then corrects them.
    logging.getLogger("tornado.general").addFilter(
        lambda record: "websocket_ping_timeout" not in record.getMessage()
    )
    _Launcher.launch_instance(options)  # type: ignore[no-untyped-call]


class _Launcher(LabApp):
    """Starts the stock LabApp with our settings, which the user's files and options outrank."""

    @classmethod
    def initialize_server(cls, argv: list[str] | None = None, *_: Any, **__: Any) -> Any:
        server = LabApp.initialize_server(argv, config=_settings())  # type: ignore[no-untyped-call]
        server.web_app.settings.setdefault("websocket_max_message_size", LARGEST_UPLOAD)
        if not _nbgrader_is_set_up():
            server.web_app.settings.setdefault("page_config_hook", _without_nbgrader)
        click.echo("Leave this terminal open while you work. To stop, save and press Ctrl-C twice.")
        # Jupyter shows its address in a quiet log only if it made up the token itself.
        if not server.identity_provider.token_generated:
            click.echo(f"The course is at {server.display_url}")
        return server


def _settings() -> Config:
    settings = Config()
    settings.Application.log_level = "WARN"
    if os.name == "posix":
        # With its output redirected, Jupyter would choose a login shell, which resets PATH.
        settings.ServerApp.terminado_settings = {"shell_command": [os.environ.get("SHELL") or "sh"]}
    # Where encryption is on offer and not used, every kernel warns of eavesdroppers.
    if hasattr(MappingKernelManager, "transport_encryption") and zmq.has("curve"):
        settings.MappingKernelManager.transport_encryption = "auto"
    if not _nbgrader_is_set_up():
        settings.ServerApp.jpserver_extensions = {
            f"nbgrader.server_extensions.{page}": False for page in NBGRADER_PAGES
        }
    return settings


def _nbgrader_is_set_up() -> bool:
    """Whether this is an instructor's folder, or a computer with nbgrader's exchange.

    Anywhere else its menu leads to error pages, its side panel can damage an assignment, and its
    Validate button reports success without running the full checks.
    """
    return any(os.path.isfile(Path(p, "nbgrader_config.py")) for p in [".", *jupyter_config_path()])


def _without_nbgrader(_handler: object, page: dict[str, Any]) -> dict[str, Any]:
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), "@jupyter/nbgrader"]}
