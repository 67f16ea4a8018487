"""Self-contained HTML for a view that moves: a still picture, which a script replaces where scripts may run."""

import base64
import json
import re
import zlib
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from functools import cache, cached_property
from html import escape
from typing import Any

from complexlib.markup import asset, inline_script
from complexlib.views.drawing import style
from complexlib.views.drawing.picture import Picture
from complexlib.views.geometry.backdrop import SIDE

_COMMON = ("web/shapes.js", "web/axes.js", "web/canvas.js", "web/controls.js", "web/view.js", "web/view.css")
_PACKING_LEVEL = 5  # zlib's usual 6 takes twice as long, to save a twentieth of the size
_FILL_A_SLIDE = "width:var(--cl-width,auto);max-height:var(--cl-height,none);object-fit:contain;"
# Only an untrusted notebook, which strips styles as well as scripts, shows these words.
_ASLEEP = (
    "<style>.cl-asleep{display:none}</style>"
    "<p class='cl-asleep'>This is a still. To make it move, run its cell: click here and press Shift+Enter.</p>"
)
_THEME = {
    "side": SIDE,
    "marks": {
        role: {"marker": marker, "colour": colour, "size": size, "name": name}
        for role, (marker, colour, size, name) in style.MARKS.items()
    },
    "paints": style.PAINTS,
    "ink": style.INK,
    "complex": style.COMPLEX,
    "best": style.BEST,
    "estimate": style.ESTIMATE,
    "warning": "#a5300a",  # as .cl-warning in view.css
}


def scoped(source: str) -> str:
    """A script in a scope of its own. Other scripts see only the names in its `exported` comment, as constants."""
    names = ", ".join(re.findall(r"^/\* exported (.*) \*/$", source, re.MULTILINE))
    return f"const {{ {names} }} = (() => {{\n{source}\nreturn {{ {names} }};\n}})();"


@cache
def _script(kind: str, names: tuple[str, ...]) -> str:
    sources = {name: asset(f"views/{name}") for name in (*_COMMON, *names)}
    css = " ".join(word for name, source in sources.items() if name.endswith(".css") for word in source.split())
    constants = f"const THEME = {json.dumps(_THEME)}, STYLE = {json.dumps(css)};"
    scripts = [scoped(source) for name, source in sources.items() if name.endswith(".js")]
    return inline_script(constants, *scripts, f'mountAll("{kind}", mount);')


def chosen(controls: Collection[str] | None, offered: tuple[str, ...]) -> dict[str, bool]:
    """For a script: whether to show each control. None asks for them all."""
    if controls is None:
        return dict.fromkeys(offered, True)
    names = [controls] if isinstance(controls, str) else controls
    if not isinstance(names, Collection) or any(name not in offered for name in names):
        raise ValueError(f"controls must be a list with some of {', '.join(map(repr, offered))}; not {controls!r}.")
    return {name: name in names for name in offered}


class LiveView(ABC):
    """Needs no kernel and no network once it is displayed. One of its scripts exports `mount(view, data)`."""

    _kind: str
    _scripts: tuple[str, ...]  # within views/. Every output holds a copy of each, so list no spare one.
    _data: Mapping[str, Any]  # the payload: each view has a TypedDict for it

    @abstractmethod
    def still(self) -> Picture: ...

    def _json(self) -> str:
        return json.dumps(self._data, separators=(",", ":"), allow_nan=False, check_circular=False)

    def _html(self, payload: str, content: str) -> str:
        # The payload sits in an attribute, where a user's text cannot end the script or become markup.
        attribute = escape(payload, quote=False).replace("'", "&#39;")
        root = f"<div class='cl-view mathjax_ignore' data-cl-{self._kind}='{attribute}'>{content}</div>"
        return root + _script(self._kind, self._scripts)

    def html_without_still(self) -> str:
        """For a lab: no still to draw and nothing to unpack, so the new view appears at once."""
        return self._html(self._json(), "")

    @cached_property
    def _bundle(self) -> dict[str, str]:
        # An untrusted notebook strips the script but still prefers the HTML, so the still must be inside it.
        bundle = self.still()._repr_mimebundle_()
        packed = base64.b64encode(zlib.compress(self._json().encode(), _PACKING_LEVEL)).decode()
        still = bundle["text/html"].replace(' style="', f' style="{_FILL_A_SLIDE}')
        return bundle | {"text/html": self._html(packed, still + _ASLEEP)}

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return self._bundle
