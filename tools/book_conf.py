"""Sphinx's settings for the website. Nothing here needs a network, to build or to read."""

project = "npcourse"
author = "The npcourse developers"
language = "en"
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "tools.site.finishing",
]
html_theme = "furo"
html_theme_options = {
    "top_of_page_buttons": [],
    # Furo's own greys and visited links are too faint on a tinted ground.
    "light_css_variables": {"color-foreground-muted": "#5a5c63", "color-brand-visited": "#6b21b8"},
    "dark_css_variables": {"color-foreground-muted": "#a6adba", "color-brand-visited": "#c9a0f5"},
}
pygments_style = "a11y-high-contrast-light"
pygments_dark_style = "github-dark-high-contrast"
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # It would fetch every page found, which fails from disk.
html_static_path = ["_static"]
html_css_files = [("book.css", {"priority": 900})]
html_js_files = [("site.js", {"defer": "defer"})]

mathjax_path = "mathjax/startup.js"
mathjax3_config = {
    "loader": {"load": ["input/tex", "output/chtml", "a11y/assistive-mml"]},
    "chtml": {"matchFontHeight": False, "scale": 1.1},  # which cannot be measured in a fold
}

nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4

# The docstrings give the types in words.
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_param = False
napoleon_use_rtype = False
default_role = "code"
