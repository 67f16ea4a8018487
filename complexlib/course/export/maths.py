"""TeX as SVG pictures, so that a page needs no script and no fonts to show it."""

import base64
import re
import warnings
from functools import cache
from html import escape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert
from ziamath.zmath import Latex

SIZE = 20  # pixels to the em in each picture


class UnreadableCell(Exception):
    """Something in a cell that cannot go on a page. The caller adds the file and the cell."""


@cache
def render(tex: str, inline: bool) -> str:
    tex = tex.strip()
    source = re.sub(r"\\label\{[^}]*\}|\\nonumber\b", "", tex)
    # ziamath spaces a leading minus as if it were a subtraction.
    source = re.sub(r"([=(,]|\\approx|\\le)(\s*)-(?=\s*[\w\\])", r"\1\2{-}", source)
    try:
        braces = re.sub(r"\\[\\{}]", "", source)
        if braces.count("{") != braces.count("}"):
            raise ValueError("its braces do not match")
        if sorted(re.findall(r"\\begin(\{.*?\})", source)) != sorted(re.findall(r"\\end(\{.*?\})", source)):
            raise ValueError("its \\begin and \\end do not match")
        # The converter passes a command that it does not know through as text.
        if unknown := re.search(r">(\\[A-Za-z]+)<", convert(source)):
            raise ValueError(f"the command {unknown[1]} is not known")
        with warnings.catch_warnings(action="ignore"):
            picture = Latex(source, size=SIZE, inline=inline, color="#1a1a1a")
            svg = picture.svgxml()
    except Exception as error:  # the converter has no common base class
        reason = str(error) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(error).__name__).lower()
        raise UnreadableCell(f"the maths ${tex}$ cannot be rendered: {reason}.") from None
    _, top, width, height = map(float, svg.attrib["viewBox"].split())
    style = f"width:{width / SIZE:.3f}em;vertical-align:{-(top + height) / SIZE:.3f}em"
    data = base64.b64encode(tostring(svg)).decode()
    kind = "maths" if inline else "maths display"
    return f'<img class="{kind}" style="{style}" alt="{escape(tex)}" src="data:image/svg+xml;base64,{data}">'
