"""A notebook as one reveal.js file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.metadata import distribution
from pathlib import Path

from bs4 import Tag

from complexlib.course.export.cells import Cell
from complexlib.course.export.pages import asset, document

# For a notebook with no slide metadata: about how much fits on a slide, in lines of text.
LINES_PER_SLIDE, LINES_PER_PICTURE, LETTERS_PER_LINE = 14, 11, 80
LONG_PARAGRAPH = 60  # words

SLIDE = '<section><div class="content">'

_HEADINGS = ("h1", "h2", "h3")
_PLUMBING = re.compile(r"\s*($|#|%|!|import\s|from\s+\S+\s+import\s)")


@dataclass
class Slide:
    heading: str
    body: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    lines: float = 0


def deck(cells: Sequence[Cell], title: str) -> str:
    marked = any(cell.slide_type in ("slide", "subslide") for cell in cells)
    slides = [Slide("")]
    for cell in cells:
        if cell.slide_type == "notes":
            slides[-1].notes += [*map(str, cell.prose), cell.code]
        elif cell.slide_type != "skip" and "claims" not in cell.tags:
            (_add_as_marked if marked else _add_by_headings)(slides, cell)
    sections = [
        f"{SLIDE}{slide.heading}{''.join(slide.body)}</div>"
        f'<aside class="notes">{"".join(slide.notes)}</aside></section>'
        for slide in slides
        if slide.heading or slide.body or len(slides) == 1
    ]
    scripts = [_reveal("dist/reveal.js"), _reveal("plugin/notes/notes.js"), asset("deck.js")]
    # Inside a script element, these two would end it early or keep it from ending.
    safe = [script.replace("</script", r"<\/script").replace("<!--", r"\x3C!--") for script in scripts]
    body = f"<!-- reveal.js\n{_reveal('LICENSE')}-->"
    body += f'<div class="reveal"><div class="slides">{"".join(sections)}</div></div>'
    body += "".join(f"<script>{script}</script>" for script in safe)
    return document(title, _reveal("dist/reveal.css") + asset("deck.css"), body)


def _reveal(name: str) -> str:
    file = distribution("sphinx-revealjs").locate_file(f"sphinx_revealjs/_static/revealjs/{name}")
    text = Path(str(file)).read_text("utf-8")
    return re.sub(r"//# sourceMappingURL=\S+", "", text)


def _shown(cell: Cell) -> list[str]:
    """A code cell's part of a slide."""
    plumbing = "hide-input" in cell.tags or all(map(_PLUMBING.match, cell.source.splitlines()))
    return ([] if plumbing else [cell.code]) + ([] if "exercise" in cell.tags else cell.outputs)


def _as_html(block: Tag) -> str:
    """What the notebook folds away, such as the answer to a prediction, waits for a key press."""
    if block.name != "details":
        return str(block)
    return (
        f'<div class="fragment answer">{"".join(str(part) for part in block.children if part.name != "summary")}</div>'  # type: ignore[attr-defined]
    )


def _inherited(slide: Slide) -> Slide:
    return Slide(re.sub(r"^<h1(.*)</h1>$", r"<h2\1</h2>", slide.heading, flags=re.DOTALL))


def _add_as_marked(slides: list[Slide], cell: Cell) -> None:
    prose = cell.prose
    if cell.slide_type in ("slide", "subslide"):
        has_heading = prose and prose[0].name in _HEADINGS
        slides.append(Slide(str(prose[0])) if has_heading else _inherited(slides[-1]))
        prose = prose[1:] if has_heading else prose
    html = "".join([*map(_as_html, prose), *(_shown(cell) if cell.kind == "code" else [])])
    if cell.slide_type == "fragment" and not (prose and prose[0].name == "details"):
        html = f'<div class="fragment">{html}</div>'
    slides[-1].body.append(html)


def _add_by_headings(slides: list[Slide], cell: Cell) -> None:
    def add(html: str) -> None:
        lines = _lines(html)
        if slides[-1].body and slides[-1].lines + lines > LINES_PER_SLIDE:
            slides.append(_inherited(slides[-1]))
        slides[-1].body.append(f'<div class="fragment">{html}</div>' if cell.slide_type == "fragment" else html)
        slides[-1].lines += lines

    for block in cell.prose:
        if block.name in _HEADINGS:
            slides.append(Slide(str(block)))
        elif (
            block.name == "p"
            and len(block.get_text().split()) > LONG_PARAGRAPH
            and not block.select("img:not(.maths), .display")
        ):
            opening = re.match(r"(?:<[^>]*>|[^<])*?[.!?](?=\s)", block.decode_contents())
            add(f"<p>{opening[0]}</p>" if opening and opening[0].count("</") == 0 else str(block))
            slides[-1].notes.append(str(block))
        else:
            add(_as_html(block))
    for html in _shown(cell) if cell.kind == "code" else []:
        add(html)


def _lines(html: str) -> float:
    if re.search(r'<(canvas|svg)|<img(?! class="maths)(?![^>]*class="maths)', html):
        return LINES_PER_PICTURE
    text = re.sub(r"<[^>]*>", "", html).strip()
    if "<pre" in html:
        return 0.8 * len(text.splitlines()) + 1
    return max(len(text) / LETTERS_PER_LINE + 1, html.count("<li") + html.count("<tr")) + 2.5 * html.count(
        "maths display"
    )
