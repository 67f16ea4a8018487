"""Markdown as a list of HTML blocks: paragraphs, headings and so on."""

from itertools import groupby

from bs4 import Comment, Tag

from complexlib.tools.export import markdown
from complexlib.tools.export.offline import Origin, parse

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_BLOCKS = {*HEADINGS, "p", "div", "ul", "ol", "dl", "pre", "table", "blockquote", "details", "hr", "center", "figure"}


def from_markdown(source: str, origin: Origin) -> Tag:
    """One <div> that works offline. As in JupyterLab, Markdown can run no script and set no style."""
    root = parse(markdown.to_html(source))
    for active in root.select("script, style, link"):
        active.decompose()
    for tag in root.find_all(True):
        tag.attrs = {key: value for key, value in tag.attrs.items() if not key.startswith("on") and key != "srcdoc"}
    for box in root.select("li input[type=checkbox]"):
        box["aria-label"] = "done"
    for diagram in root.select("[data-language=mermaid]"):
        diagram.insert_before(origin.placeholder("Only JupyterLab draws this Mermaid diagram. Here is its source."))
    return origin.make_offline(root)


def blocks_of(root: Tag) -> list[Tag]:
    """The top-level elements, with each run of loose text and inline elements gathered into one."""
    blocks = []
    parts = [part for part in root.children if not isinstance(part, Comment)]
    for is_block, run in groupby(parts, lambda part: getattr(part, "name", None) in _BLOCKS):
        if is_block:
            blocks += [part for part in run if isinstance(part, Tag)]
            continue
        loose = Tag(name="div")
        loose.extend(list(run))
        if loose.find(True) or loose.get_text().strip():
            blocks.append(loose)
    return blocks
