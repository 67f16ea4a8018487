"""The frame of every exported file, the index, and a notebook as a page to read."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from urllib.parse import quote

from pygments.formatters import HtmlFormatter

from complexlib.course.export.cells import Cell

# Export replaces an HTML file only if it carries this mark.
SIGNATURE = '<meta name="generator" content="complexlib">'

Link = tuple[str, str]  # a file name and a title


def asset(name: str) -> str:
    return (files("complexlib.course.export") / "web" / name).read_text("utf-8")


def document(title: str, css: str, body: str) -> str:
    styles = "\n".join([HtmlFormatter(style="xcode").get_style_defs(".highlight"), asset("common.css"), css])
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">{SIGNATURE}\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">\n'
        f"<title>{escape(title)}</title>\n<style>{styles}</style></head>\n<body>{body}</body></html>\n"
    )


def _anchor(name: str, text: str) -> str:
    return f'<a href="{quote(name)}">{escape(text)}</a>'


def index(title: str, advice: str, links: Sequence[Link], pdf: bool = False) -> str:
    items = [_anchor(*link) + f" ({_anchor(link[0].removesuffix('html') + 'pdf', 'PDF')})" * pdf for link in links]
    listing = "".join(f"<li>{item}</li>" for item in items)
    return document(
        title, asset("page.css"), f'<main><h1>{title}</h1><p>{advice}</p><ul class="contents">{listing}</ul></main>'
    )


def chapter(cells: Sequence[Cell], links: Sequence[Link], position: int) -> str:
    before = [_anchor(name, f"← {title}") for name, title in links[:position][-1:]]
    after = [_anchor(name, f"{title} →") for name, title in links[position + 1 :][:1]]
    navigation = f"<nav>{''.join([*before, _anchor('index.html', 'Contents'), *after])}</nav>"
    parts = []
    for cell in cells:
        if "claims" not in cell.tags:
            # An exercise's saved output only says that it has not been answered.
            parts += [*map(str, cell.prose), cell.code, *([] if "exercise" in cell.tags else cell.outputs)]
    return document(links[position][1], asset("page.css"), f"{navigation}<main>{''.join(parts)}</main>{navigation}")
