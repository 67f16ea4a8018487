"""One cell as self-contained HTML."""

import base64
import mimetypes
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from complexlib.course.export import maths
from complexlib.course.export.maths import UnreadableCell
from complexlib.course.export.notebook import in_cell, tags, without_colour

_IMAGES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif")
_DOLLARS = re.compile(r"(?<!\\)(\$\$?)([^$<>]+)\1")


@dataclass(frozen=True)
class Cell:
    kind: str  # "markdown" or "code"
    source: str
    slide_type: str
    tags: list[str]
    prose: list[Tag]  # a Markdown cell's paragraphs, headings and so on
    code: str
    outputs: list[str]


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return maths.render(body, inline=True)

    def block_math(self, body: str) -> str:
        return maths.render(body, inline=False)

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def block_html(self, html: str) -> str:
        return _DOLLARS.sub(lambda found: maths.render(unescape(found[2]), inline=found[1] == "$"), html)

    def _embed_image_or_attachment(self, src: str) -> str:
        return src  # _Page.markdown embeds every image, whether written in Markdown or in HTML


def render(notebook: Any, path: Path, pages: Mapping[str, str]) -> list[Cell]:
    """`pages` maps the name of each notebook in this export to the name of its page."""
    page, cells = _Page(path, pages), []
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type == "raw" or not cell.source.strip():
            continue
        try:
            is_code = cell.cell_type == "code"
            prose = [] if is_code else page.markdown(cell.source, cell.get("attachments", {}))
            code = highlight(cell.source, PythonLexer(), HtmlFormatter()) if is_code else ""
            outputs = list(filter(None, map(page.output, cell.get("outputs", []))))
        except UnreadableCell as error:
            raise in_cell(path, number, str(error)) from None
        slide_type = cell.metadata.get("slideshow", {}).get("slide_type") or "-"
        cells.append(Cell(cell.cell_type, cell.source, slide_type, tags(cell), prose, code, outputs))
    return cells


def title_of(cells: list[Cell], path: Path) -> str:
    headings = (block for cell in cells for block in cell.prose if block.name in ("h1", "h2"))
    if (heading := next(headings, None)) is None:
        return path.stem
    return "".join(str(part.get("alt", "")) if isinstance(part, Tag) else str(part) for part in heading.descendants)


@dataclass(frozen=True)
class _Page:
    path: Path
    pages: Mapping[str, str]

    def markdown(self, source: str, attachments: Mapping[str, Any]) -> list[Tag]:
        html = MarkdownWithMath(renderer=_Renderer(escape=False, exclude_anchor_links=True)).render(source)
        # A line must not break between a formula and its comma.
        html = re.sub(r'\(?<img class="maths" [^>]*>[,.;:?)]+', r'<span class="together">\g<0></span>', html)
        soup = BeautifulSoup(html, "html.parser")
        # Jupyter does not run or fetch these from Markdown either.
        for active in soup.find_all(["script", "style", "iframe", "object", "embed", "link", "meta", "base"]):
            active.decompose()
        for tag in soup.find_all(True):
            tag.attrs = {key: value for key, value in tag.attrs.items() if not key.startswith("on")}
        for link in soup.find_all("a", href=True):
            self._relink(link)
        for image in soup.find_all("img", src=True):
            self._embed(image, attachments)
        for stray in [part for part in soup.children if not isinstance(part, Tag) and part.get_text().strip()]:
            stray.wrap(soup.new_tag("p"))
        return [part for part in soup.children if isinstance(part, Tag)]

    def _relink(self, link: Tag) -> None:
        scheme, _, target = str(link["href"]).strip().rpartition(":")
        name = Path(unquote(target.partition("#")[0])).name
        if not scheme and name in self.pages:
            link["href"] = quote(self.pages[name])
        elif scheme.lower().startswith("javascript") or (not scheme and name.endswith(".ipynb")):
            del link["href"]

    def _embed(self, image: Tag, attachments: Mapping[str, Any]) -> None:
        source = str(image["src"])
        name = unquote(source.removeprefix("attachment:"))
        if source.startswith("data:"):
            return
        if source.startswith(("http:", "https:", "//")):
            print(
                f"  {self.path.name}: an image from {urlsplit(source).netloc} became a link, to work offline.",
                file=sys.stderr,
            )
            image.name, image.string, image.attrs = "a", f"[image: {image.get('alt') or source}]", {"href": source}
        elif source.startswith("attachment:"):
            if not (bundle := attachments.get(name) or attachments.get(source.removeprefix("attachment:"))):
                raise UnreadableCell(f"the pasted image {name} is missing. Paste it again.")
            image["src"] = _data_url(*next(iter(bundle.items())))
        else:
            file, kind = self.path.parent / name, mimetypes.guess_type(name)[0] or ""
            if not file.is_file() or not kind.startswith("image/"):
                raise UnreadableCell(f"there is no image file at {name}, counting from the notebook's folder.")
            image["src"] = _data_url(kind, base64.b64encode(file.read_bytes()).decode())

    def output(self, output: Any) -> str:
        if output.output_type == "error":
            return _preformatted(f"{output.ename}: {output.evalue}")
        if output.output_type == "stream":
            return _preformatted(output.text)
        data = output.data
        if "text/html" in data:
            return f'<div class="output">{data["text/html"]}</div>'
        if kind := next((kind for kind in _IMAGES if kind in data), None):
            alt = escape(output.metadata.get(kind, {}).get("alt") or data.get("text/plain", ""))
            return f'<div class="output"><img alt="{alt}" src="{_data_url(kind, data[kind])}"></div>'
        if text := data.get("text/markdown") or data.get("text/latex"):
            return f'<div class="output">{"".join(map(str, self.markdown(text, {})))}</div>'
        return _preformatted(data.get("text/plain", ""))


def _data_url(kind: str, content: str) -> str:
    encoded = base64.b64encode(content.encode()).decode() if content.lstrip().startswith("<") else content
    return escape(f"data:{kind};base64,{''.join(encoded.split())}")


def _preformatted(text: str) -> str:
    return f'<pre class="output">{escape(without_colour(text).rstrip())}</pre>' if text.strip() else ""
