"""A lab: ipywidgets controls around a pure function from settings to a view."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets

from complexlib.markup import asset, inline_script
from complexlib.views.drawing.picture import Picture
from complexlib.views.web.embed import LiveView

# What a lab's function returns: the view, and a line of text to go under it.
Result = tuple[LiveView | Picture, str]


class Lab:
    """Displays as live controls. Saved or exported, it is the view at its settings, with no controls."""

    def __init__(self, experiment: Callable[..., Result], **controls: Any) -> None:
        self.controls, self._experiment = controls, experiment
        self._shown: dict[str, Any] = {}
        self._screen = widgets.Output(layout={"min_height": "440px"})
        for control in controls.values():
            control.style.description_width = "initial"
            control.layout.margin, control.layout.width = "2px 20px 2px 2px", "330px"
            if control.has_trait("continuous_update"):
                control.continuous_update = False
            control.observe(self._refresh, "value")
        bar = widgets.HBox(list(controls.values()), layout={"flex_flow": "row wrap"})
        self._box = widgets.VBox([bar, self._screen]).add_class("cl-lab")
        self._refresh()

    def _refresh(self, _: object = None) -> None:
        settings = {name: control.value for name, control in self.controls.items()}
        if settings == self._shown:
            return
        self._shown = settings
        try:
            view, verdict = self._result = self._experiment(**settings)
        except Exception as error:
            self._show(_paragraph(f"These settings failed: {error}"))
            raise
        picture = view.html_without_still() if isinstance(view, LiveView) else view._repr_mimebundle_()["text/html"]
        # Shorter than a view alone, so that the controls and the verdict fit on a laptop's screen with it.
        self._show(f'<div style="--cl-height:440px">{picture}</div>{_paragraph(verdict)}')

    def _show(self, html: str) -> None:
        # One assignment swaps the picture. Clearing and then displaying would flash.
        html += inline_script(asset("views/labs/lab.js"))
        self._screen.outputs = ({"output_type": "display_data", "data": {"text/html": html}, "metadata": {}},)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        view, verdict = self._result
        bundle = view._repr_mimebundle_()
        settings = ", ".join(f"{c.description}: {getattr(c, 'label', c.value)}" for c in self.controls.values())
        reminder = f"This lab is asleep, at {settings}. To wake it, run its cell: click here and press Shift+Enter."
        html = _paragraph(reminder, "cl-reminder") + bundle["text/html"] + _paragraph(verdict)
        return {**self._box._repr_mimebundle_(), **bundle, "text/html": html}


def _paragraph(text: str, kind: str = "cl-verdict") -> str:
    return f'<div class="mathjax_ignore {kind}" style="margin-top:4px">{escape(text)}</div>'
