"""A Jupyter server extension that lets Formgrader work from its first page, and offline.

Jupyter loads extensions in the order of their names, so this one comes after nbgrader's.
"""

from typing import Any

import jinja2

from npcourse.grading.reports import formulas
from npcourse.grading.reports.prose import cell_html

# Formgrader sets up its keys only when MathJax, which it would fetch, says that it has finished.
_NO_MATHJAX = """{% macro mathjax(url) %}
<script>window.MathJax = {Hub: {Startup: {signal: {Interest: then => then("End")}}}};</script>
<style>STYLE</style>
{% endmacro %}""".replace("STYLE", formulas.STYLE)


@jinja2.pass_context
def _markdown(context: jinja2.runtime.Context, source: str) -> str:
    return cell_html(source, context.get("cell", {}).get("attachments", {}))


def _load_jupyter_server_extension(server: Any) -> None:
    # Formgrader's pages give the login cookie an empty path, so that it would not reach the
    # requests for their contents, and the first page would say "Loading" for ever.
    server.identity_provider.cookie_options.setdefault("path", server.base_url)
    exporter = server.web_app.settings["nbgrader_exporter"]
    exporter.extra_loaders = [jinja2.DictLoader({"mathjax.html.j2": _NO_MATHJAX})]
    exporter.filters = {**exporter.filters, "markdown2html": _markdown}


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
