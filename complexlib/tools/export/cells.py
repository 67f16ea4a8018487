"""A notebook's cells as self-contained HTML."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape, unescape
from itertools import groupby
from pathlib import Path
from typing import Any

from bs4 import Comment, Tag

from complexlib.course.exercises import EXERCISES, quiz
from complexlib.tools.export import markdown
from complexlib.tools.export.notebook import WIDGET_VIEW, language, slide_type, tags, without_colour
from complexlib.tools.export.offline import Origin, data_url, parse, trim

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
AFTER_PREDICT = "after-predict"
LEFT_OUT = {"claims", "jupyter-only", "remove-cell"}

# In JupyterLab's order of preference.
_IMAGES = ("image/svg+xml", "image/bmp", "image/png", "image/jpeg", "image/gif", "image/webp")
_KINDS = ("text/html", "text/markdown", "text/latex", *_IMAGES, "application/json")
_BLOCKS = {*HEADINGS, "p", "div", "ul", "ol", "dl", "pre", "table", "blockquote", "details", "hr", "center", "figure"}
_FINISHED_BAR = re.compile(r'<div[^>]*><progress value="(\d+)" max="\1"></progress>[^<]*</div>')
_VERDICT = re.compile(r' data-cl-(right|wrong|blank)="([^"]*)"><b>')
_DEFINITION = re.compile(r"\\((re)?new(command|environment)|def|let|DeclareMathOperator|definecolor)\b")


@dataclass
class Cell:
    origin: Origin
    slide_type: str
    tags: list[str]
    prose: list[Tag] = field(default_factory=list)  # a Markdown cell's paragraphs, headings and so on
    code: str = ""
    outputs: list[Tag] = field(default_factory=list)
    is_exercise: bool = False  # one that `check` marks, and not just any cell with that tag


@dataclass
class Chapter:
    page: str
    title: str
    cells: list[Cell]
    macros: str  # TeX that is defined in cells that are left out

    def select(self, selector: str) -> list[Tag]:
        return [found for cell in self.cells for output in cell.outputs for found in output.select(selector)]

    def cover(self) -> str:
        parts = (part for cell in self.cells if "cover" in cell.tags for part in (*cell.outputs, *cell.prose))
        image = next((image for part in parts for image in part.select("img")), None)
        return f'<img src="{escape(str(image["src"]))}" alt="{escape(str(image.get("alt", "")))}">' if image else ""


def render(notebook: Any, path: Path, pages: Mapping[str, str], *, skip: bool) -> Chapter:
    """`pages` maps the name of each notebook in this export to its page. With `skip`, Skip cells are left out."""
    cells: list[Cell] = []
    macros: list[str] = []
    previous = None
    for number, source in enumerate(notebook.cells, 1):
        cell = Cell(Origin(path, number, pages, source.get("attachments", {})), slide_type(source), tags(source))
        questions = _questions(source)
        cell.is_exercise = bool(questions)
        if previous and _goes_with(previous, cell):
            cell.slide_type = previous.slide_type if previous.slide_type in ("skip", "notes") else "-"
        previous = cell
        if LEFT_OUT & set(cell.tags) or (skip and cell.slide_type == "skip"):
            maths = markdown.formulas(source.source) if source.cell_type == "markdown" else []
            macros += [source.source[span] for span in maths if _DEFINITION.search(source.source[span])]
            continue
        if source.cell_type == "markdown":
            cell.prose = _blocks(_prose(source.source, cell.origin))
            if AFTER_PREDICT in cell.tags and [block.name for block in cell.prose] == ["details"]:
                cell.prose = _unfolded(cell.prose[0])  # that fold is JupyterLab's; each export hides it in its own way
        elif source.cell_type == "raw":
            cell.prose = _blocks(parse(_preformatted(source.source)))
        elif cell.is_exercise:  # its saved output only says that it has not been answered
            cell.code = "" if all(questions) else markdown.coloured(source.source, "python")
            no_form = _needs_jupyter("To write and check this code, you need")
            cell.outputs = [_output(quiz.form(question) if question else no_form) for question in questions]
            figures = [output for output in source.outputs if "image/png" in output.get("data", {})]
            cell.outputs[:0] = _outputs(figures, cell.origin)
        else:
            cell.code = markdown.coloured(source.source, language(notebook)) if source.source.strip() else ""
            cell.outputs = list(_outputs(source.outputs, cell.origin))
            if any(output.select(".cl-predict") for output in cell.outputs):
                cell.tags.append("hide-input")  # its code has the answer
        if "solution" in cell.tags and not any(block.name == "details" or block.details for block in cell.prose):
            _fold(cell)
        cells.append(cell)
    _warn_of_unnumbered_references(notebook, cells)
    headings = [heading for cell in cells for block in cell.prose for heading in headings_in(block)]
    taken: set[str] = set()
    for heading in headings:
        name = str(heading.get("id") or heading.get_text().replace(" ", "-") or "-")  # as in JupyterLab
        heading["id"] = name = f"{name}-{len(taken)}" if name in taken else name
        taken.add(name)
    title = next((heading.get_text().strip() for heading in headings if heading.name in ("h1", "h2")), "")
    return Chapter(pages[path.name], title or path.stem, cells, escape(" ".join(macros)))


def _questions(source: Any) -> list[str]:
    """What a cell asks with `check`. A lesson's exercise is known by its name, and a teacher's by its saved output."""
    is_tagged = "exercise" in tags(source) and source.cell_type == "code"
    saved = "".join(output.get("data", {}).get("text/html", "") for output in source.get("outputs", []))
    own = [unescape(text) for verdict, text in _VERDICT.findall(saved) if is_tagged or verdict == "blank"]
    names = re.findall(r"""\bcheck\(\s*(?:\w+\s*=\s*)?["']([^"']+)""", source.source) if is_tagged else []
    return own or [quiz.question(EXERCISES[name]) for name in names[-1:] if name in EXERCISES]


def _goes_with(previous: Cell, cell: Cell) -> bool:
    """An exercise and its solution go wherever its statement does. Any other Skip cell is meant to be skipped."""
    is_solution = "solution" in cell.tags and (previous.is_exercise or cell.slide_type == "notes")
    return cell.slide_type in ("skip", "notes") and (cell.is_exercise or is_solution)


def _fold(solution: Cell) -> None:
    parts = [*solution.prose, "" if "hide-input" in solution.tags else solution.code, *solution.outputs]
    solution.prose = _blocks(parse(f"<details><summary>Solution</summary>{''.join(map(str, parts))}</details>"))
    solution.code, solution.outputs = "", []


def headings_in(block: Tag) -> list[Tag]:
    return [block] if block.name in HEADINGS else list(block.find_all(HEADINGS))


def _warn_of_unnumbered_references(notebook: Any, cells: Sequence[Cell]) -> None:
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    tagged = "".join(text[span] for text in texts for span in markdown.formulas(text) if r"\tag" in text[span])
    for cell in cells:
        for label in dict.fromkeys(re.findall(r"\\(?:eq)?ref(\{.*?\})", "".join(map(Tag.get_text, cell.prose)))):
            if rf"\label{label}" not in tagged:
                cell.origin.warn(rf"The reference to {label} shows ???, as in JupyterLab. Give its equation a \tag.")


def _prose(source: str, origin: Origin) -> Tag:
    root = parse(markdown.to_html(source))
    for active in root.select("script, style, link"):  # JupyterLab does not run these in Markdown either
        active.decompose()
    for tag in root.find_all(True):
        tag.attrs = {key: value for key, value in tag.attrs.items() if not key.startswith("on") and key != "srcdoc"}
    for box in root.select("li input[type=checkbox]"):
        box["aria-label"] = "done"
    for diagram in root.select("[data-language=mermaid]"):
        diagram.insert_before(origin.placeholder("Only JupyterLab draws this Mermaid diagram. Here is its source."))
    return origin.carry(root)


def _blocks(root: Tag) -> list[Tag]:
    """The top-level elements, with each run of loose text and inline elements gathered into one."""
    blocks = []
    parts = [part for part in root.children if not isinstance(part, Comment)]
    for is_block, run in groupby(parts, lambda part: getattr(part, "name", None) in _BLOCKS):
        if is_block:
            blocks += [part for part in run if isinstance(part, Tag)]
        else:
            (loose := Tag(name="div")).extend(list(run))
            blocks += [loose] if loose.find(True) or loose.get_text().strip() else []
    return blocks


def _unfolded(fold: Tag) -> list[Tag]:
    if summary := fold.find("summary", recursive=False):
        summary.extract()
    return _blocks(fold)


def _outputs(outputs: Sequence[Any], origin: Origin) -> Iterator[Tag]:
    for stream, group in groupby(outputs, lambda output: output.get("name")):
        run = list(group)
        parts = [_preformatted("".join(o.text for o in run))] if stream else [_html(output, origin) for output in run]
        for html in filter(None, parts):
            if _FINISHED_BAR.fullmatch(html):
                continue
            root = origin.carry(_output(html))
            for figure in root.select("img[alt][style]"):
                trim(figure)
            for reminder in root.select(".cl-reminder"):
                reminder.decompose()
                root.extend(parse(_needs_jupyter("This lab is at its first settings. Its controls need")))
            yield root


def _output(html: str) -> Tag:
    root = parse(html)
    root["class"] = "output"
    return root


def _html(output: Any, origin: Origin) -> str:
    if output.output_type == "error":
        origin.warn(f"Its error is shown: {output.ename}: {without_colour(output.evalue)}")
        traceback = "\n".join(output.traceback)
        return _preformatted(traceback if output.ename in traceback else f"{output.ename}: {output.evalue}", "error")
    data = output.data
    kind = next((kind for kind in _KINDS if kind in data), None)
    if kind == "text/html":
        return str(data[kind])
    if kind == "text/markdown":
        return _prose(data[kind], origin).decode_contents()
    if kind == "text/latex":
        return f"<p>{escape(data[kind])}</p>"
    if kind == "application/json":
        return _preformatted(json.dumps(data[kind], indent=2, ensure_ascii=False))
    if kind:
        given = output.metadata | output.metadata.get(kind, {})
        size = "".join(f' {side}="{escape(str(given[side]))}"' for side in ("width", "height") if side in given)
        alt = escape(str(given.get("alt") or data.get("text/plain", "")))
        return f'<img alt="{alt}"{size} src="{escape(data_url(kind, data[kind]))}">'
    if WIDGET_VIEW in data:
        return str(origin.placeholder("Interactive controls: they need the notebook in JupyterLab."))
    lost = [
        str(origin.placeholder(f"Only JupyterLab shows this {kind} output.")) for kind in data if kind != "text/plain"
    ]
    return "".join(lost) + _preformatted(data.get("text/plain", ""))


def _needs_jupyter(what: str) -> str:
    return f'<p class="needs-jupyter">{what} the notebook in JupyterLab.</p>'


def _preformatted(text: str, kind: str = "text") -> str:
    """What a terminal would be left showing."""
    lines = []
    for line in without_colour(text).split("\n"):
        shown: list[str] = []
        column = 0
        for piece in re.split("([\r\b])", line):
            if piece in ("\r", "\b"):
                column = 0 if piece == "\r" else max(0, column - 1)
            else:
                shown[column : column + len(piece)] = piece
                column += len(piece)
        lines.append("".join(shown))
    text = "\n".join(lines).rstrip()
    return f'<pre class="{kind}">{escape(text)}</pre>' if text else ""
