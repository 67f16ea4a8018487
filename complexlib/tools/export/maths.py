"""MathJax, which also draws JupyterLab's maths, for pages that have no network."""

import base64
import re
import zlib
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from complexlib.tools.export.pages import script

MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
_NOTICE = "/*! MathJax 3, (c) The MathJax Consortium. Licence: https://www.apache.org/licenses/LICENSE-2.0 */"
_NO_MATHS = re.compile(r"(?s)<(script|style|pre|code)\b.*?</\1>")
_OPENER = re.compile(r"\$|\\[(\[]|\\(begin|ref|eqref)\s*\{")


def is_needed(html: str) -> bool:
    return bool(_OPENER.search(_NO_MATHS.sub("", html)))


@cache
def source() -> str:
    """MathJax's script, from the package that ships it."""
    file = distribution("sphinx-mathjax-offline").locate_file(MATHJAX)
    return _NOTICE + Path(str(file)).read_text("utf-8")


@cache
def inlined(packed: bool) -> str:
    """Packed, it is two fifths of the size, but it starts only after the page has loaded."""
    if not packed:
        return script(source())
    content = base64.b64encode(zlib.compress(source().encode())).decode()
    return script(f'{_NOTICE}unpackScript("{content}");')
