"""Pieces of HTML and plain text. Every cell of a table stays text, whatever characters it holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.resources import files

Rows = Sequence[Sequence[str]]
_LONGEST_UNBROKEN = 24  # letters: a narrow page may wrap a sentence in a cell, but not "29 of 30"


@dataclass(frozen=True, repr=False)
class Text:
    """Something that a notebook shows as HTML, and a terminal as plain text."""

    html: str
    plain: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.plain


def html_table(rows: Rows, header: Sequence[str] = (), title: str = "", align: str = "right") -> str:
    """The first cell of each row is its heading. A line break in a cell is kept."""

    def line(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(cell(text, tag, k == 0) for k, text in enumerate(cells)) + "</tr>"

    def cell(text: str, tag: str, first: bool) -> str:
        lines = escape(text).split("\n")
        is_short = max(map(len, text.split("\n"))) <= _LONGEST_UNBROKEN
        style = f"text-align:{'left' if first else align}"
        if first or (tag == "td" and is_short):
            style += ";white-space:nowrap"
        tag = "th" if first else tag
        return f'<{tag} style="{style}">{"<br>".join(lines)}</{tag}>'

    head = f'<tr><th colspan="{len(rows[0])}" style="text-align:left">{escape(title)}</th></tr>' if title else ""
    head += line(header, "th") if header else ""
    body = "".join(line(row, "td") for row in rows)
    table = f'<table style="font-size:1em;margin-left:0"><thead>{head}</thead><tbody>{body}</tbody></table>'
    return f'<div class="mathjax_ignore">{table}</div>'


def text_table(rows: Rows, header: Sequence[str] = (), title: str = "") -> str:
    """The same table as `html_table`, in columns of plain text."""
    lines = [[cell.replace("\n", " / ") for cell in row] for row in (header, *rows) if row]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    table = "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    return f"{title}\n{table}" if title else table


@cache
def asset(path: str) -> str:
    """One of our scripts or style sheets, by its path within the package."""
    return (files("complexlib") / path).read_text("utf-8")


def inline_script(*sources: str) -> str:
    """Our own scripts as one element with a scope of its own, less their indentation and comment lines."""
    lines = (line.strip() for source in sources for line in source.splitlines())
    code = "\n".join(line for line in lines if line and not line.startswith(("//", "/*")))
    return f"<script>(() => {{\n{code}\n}})();</script>"


def superscript(exponent: int | str) -> str:
    return str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
