"""The frame of every exported file."""

from html import escape
from importlib.resources import files

from pygments.formatters import HtmlFormatter

# Export replaces an HTML file only if it carries this mark.
SIGNATURE = '<meta name="generator" content="complexlib">'


def asset(name: str) -> str:
    return (files("complexlib.course.export") / "web" / name).read_text("utf-8")


def script(code: str) -> str:
    # Inside a script element, these two would end it early or keep it from ending.
    return "<script>" + code.replace("</script", r"<\/script").replace("<!--", r"\x3C!--") + "</script>"


def document(title: str, css: str, body: str, macros: str = "") -> str:
    styles = "\n".join([HtmlFormatter(style="xcode").get_style_defs(".highlight"), asset("common.css"), css])
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">{SIGNATURE}\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">\n'
        f"<title>{escape(title)}</title>\n<style>{styles}</style>{script(asset('maths.js'))}</head>\n"
        f'<body><div id="macros" hidden>{macros}</div>{body}</body></html>\n'
    )
