"""The Sphinx configuration behind `make docs`.

The site is made from the same Markdown pages that GitHub shows, so those pages hold no Sphinx
directives. What only the site needs is added here: the sidebar, the formulas and the API reference.
"""

import re
import shutil
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert as latex_to_mathml
from sphinx.util import logging

import mcwc_search

project = "mcwc-search"
release = mcwc_search.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]

# The source folder is the whole checkout, so that a relative link means what it does on GitHub.
root_doc = "README"
API_REFERENCE = "docs/site/reference.rst"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", "models/*.md", API_REFERENCE]
exclude_patterns = [".*", "out", "results", "tests"]

# These settings give headings the anchors that GitHub gives them, and read formulas as it does.
myst_heading_anchors = 4
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
smartquotes = False
highlight_language = "none"

# Docstrings put code in single backticks.
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
autodoc_preserve_defaults = True
python_use_unqualified_type_names = True
napoleon_use_ivar = True

html_theme = "furo"
html_title = f"{project} {release}"
html_math_renderer = "mathml"
html_static_path = ["style.css"]
html_css_files = ["style.css"]
html_show_copyright = False
html_copy_source = False


def add_sidebar(app, page, source):
    """Build the sidebar from the README's list of pages, so that there is only one such list.

    Each bold line under "Documentation" starts a group. A page in no group fails the build.
    """
    if page != root_doc:
        return
    listing = source[0].partition("\n## Documentation\n")[2]
    _, *captions_and_tables = re.split(r"^\*\*(.+)\*\*$", listing, flags=re.MULTILINE)
    for caption, table in zip(captions_and_tables[::2], captions_and_tables[1::2], strict=True):
        source[0] += toctree(caption, re.findall(r"^\| \[.+?\]\((.+?\.md)\)", table, re.MULTILINE))
    source[0] += toctree("From the docstrings", [API_REFERENCE])


def toctree(caption, pages):
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```", ""])


def write_formula(translator, node):
    """Write a formula as MathML, which browsers draw with no script and no network."""
    is_displayed = isinstance(node, nodes.math_block)
    mathml = latex_to_mathml(node.astext(), display="block" if is_displayed else "inline")
    # The converter copies a LaTeX command that it does not know into its output.
    if "\\" in mathml:
        logging.getLogger(__name__).warning("cannot draw %s", node.astext(), location=node)
    translator.body.append(mathml)
    raise nodes.SkipNode


def open_linked_files_in_browser(app, page, template, context, doctree):
    """Sphinx offers a linked file as a download, but the atlas page is meant to be looked at."""
    if "body" in context:
        context["body"] = context["body"].replace(' download=""', "")


def write_index_page(app, error):
    """A web server looks for index.html, and our first page is the README."""
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
    app.connect("source-read", add_sidebar)
    app.connect("html-page-context", open_linked_files_in_browser)
    app.connect("build-finished", write_index_page)
