"""A notebook as one reveal.js file."""

import re
from copy import copy
from dataclasses import dataclass, field
from importlib.metadata import distribution
from pathlib import Path

from bs4 import Tag

from complexlib.markup import asset
from complexlib.tools.export import maths
from complexlib.tools.export.cells import AFTER_PREDICT, HEADINGS, Cell, Chapter, headings_in
from complexlib.tools.export.offline import parse
from complexlib.tools.export.pages import WEB, document, script

# About how much fits on a slide, in lines of text. A notebook with no Slide cells is split by these.
LINES_PER_SLIDE, LINES_PER_PICTURE, LETTERS_PER_LINE = 14, 8, 80
LONG_OUTPUT = 20  # lines or rows

REVEAL = "sphinx_revealjs/_static/revealjs/"
SLIDE = '<section><div class="content">'


@dataclass
class Slide:
    heading: Tag | None = None
    body: list[Tag] = field(default_factory=list)
    notes: list[Tag] = field(default_factory=list)
    presses: int = 0  # of the key that shows the next thing
    fragment: int = 0  # the press that shows what is now being added

    def add(self, block: Tag, kind: str) -> None:
        piece = Tag(name="div", attrs={"class": f"piece {kind}{' fragment' * bool(self.fragment)}"})
        piece.append(copy(block))
        if self.fragment:
            piece["data-fragment-index"] = str(self.fragment)
        # A press that shows an empty cue makes deck.js open what follows it.
        for closed in piece.select(".piece > details:not([open]), .cl-predict"):
            if self.body and self.fragment == self.presses > 0 and closed.name == "details" and self._is_new_fragment():
                self.presses -= 1
            self.presses += 1
            cue = Tag(name="span", attrs={"class": "fragment cue", "data-fragment-index": str(self.presses)})
            closed.insert_before(cue)
        self.body.append(piece)

    def has_predict(self) -> bool:
        return any(piece.select(".cl-predict") for piece in self.body)

    def _is_new_fragment(self) -> bool:
        return self.body[-1].get("data-fragment-index") != str(self.fragment)


def deck(chapter: Chapter) -> tuple[str, str]:
    """The file to present, and the same deck in a form that is complete as soon as it has loaded, for printing."""
    slides = _slides(chapter.cells)
    first = slides[0]
    is_title = first.heading and first.heading.name == "h1" and not any(piece.img for piece in first.body)
    if is_title and (cover := chapter.cover()):
        first.fragment = 0
        first.add(parse(cover), "cover")
    sections, last = "", ""
    for slide in slides:
        own = [heading for part in (slide.heading, *slide.body) if part for heading in headings_in(part)]
        heading = str(slide.heading or "") if own else last
        last = f"<h2>{own[-1].decode_contents()}</h2>" if own else last
        body, notes = ("".join(map(str, part)) for part in (slide.body, slide.notes))
        sections += (
            f'{SLIDE}{heading}<div class="body">{body}</div></div><aside class="notes">{notes}</aside></section>'
        )
    has_maths = maths.is_needed(sections)
    body = f"<!-- reveal.js\n{_reveal('LICENSE')}-->"
    body += f'<main class="reveal"{" data-maths" * has_maths}><div class="slides">{sections}</div></main>'
    body += "".join(map(script, [_reveal("dist/reveal.js"), _reveal("plugin/notes/notes.js"), asset(WEB + "deck.js")]))
    css = _reveal("dist/reveal.css") + asset(WEB + "deck.css")
    packed, plain = (body + (maths.inlined(packed) if has_maths else "") for packed in (True, False))
    return document(chapter.title, css, packed, chapter.macros), document(chapter.title, css, plain, chapter.macros)


def _reveal(name: str) -> str:
    file = distribution("sphinx-revealjs").locate_file(REVEAL + name)
    text = Path(str(file)).read_text("utf-8")
    return re.sub(r"//# sourceMappingURL=\S+", "", text)


def _slides(cells: list[Cell]) -> list[Slide]:
    marked = any(cell.slide_type in ("slide", "subslide") for cell in cells)
    slides = [Slide()]
    for cell in cells:
        code = parse(cell.code).find_all("pre") if "hide-input" not in cell.tags else []
        if cell.slide_type == "notes":
            slides[-1].notes += [*cell.prose, *code, *cell.outputs]
            continue
        # What follows from a Predict appears with its answer. With no Predict on the slide, it waits for a press.
        follows = AFTER_PREDICT in cell.tags
        if cell.slide_type in ("slide", "subslide"):
            slides.append(Slide())
        elif (follows and not slides[-1].has_predict()) or (cell.slide_type == "fragment" and not follows):
            slides[-1].fragment = slides[-1].presses = slides[-1].presses + 1
        kind = "exercise" if cell.is_exercise else "solution" if "solution" in cell.tags else AFTER_PREDICT * follows
        for block in [*cell.prose, *code, *(_scrolled(output, cell) for output in cell.outputs)]:
            slide = slides[-1]
            stays = kind or block.select(".cl-predict")  # with its question
            is_full = slide.body and not stays and sum(map(_lines, [*slide.body, block])) > LINES_PER_SLIDE
            if not marked and (block.name in HEADINGS[:3] or is_full) and (slide.heading or slide.body):
                slides.append(slide := Slide())
            if block.name in HEADINGS and not (slide.heading or slide.body or (marked and slide.fragment)):
                slide.heading = block
            else:
                slide.add(block, kind)
    return [slide for slide in slides if slide.heading or slide.body or slide.notes] or [Slide()]


def _scrolled(output: Tag, cell: Cell) -> Tag:
    lines = len(output.select("tr")) + sum(len(text.get_text().splitlines()) for text in output.select("pre"))
    if lines <= LONG_OUTPUT or output.select(".cl-predict"):
        return output
    cell.origin.warn(f"Its output has {lines} lines. The slide scrolls them, and a PDF has only the first.")
    note = f'<p class="cut">{lines} lines in all<span>: scroll for the rest</span>.</p>'
    return parse(f'<div class="long" tabindex="0">{output}</div>{note}')


def _lines(block: Tag) -> float:
    if block.select(".long, .cl-view"):
        return LINES_PER_SLIDE - 4
    if block.select("img, svg, canvas, video, iframe"):
        return LINES_PER_PICTURE
    text = "".join(part for part in block.strings if not part.find_parent(["script", "style"])).strip()
    if block.name == "pre" or block.pre:
        return 0.7 * len(text.splitlines()) + 0.7
    displayed = 0.75 * text.count("$$") + text.count(r"\begin") + text.count(r"\\")
    return max(len(text) / LETTERS_PER_LINE + 1, len(block.select("li, tr"))) + displayed if text else 0
