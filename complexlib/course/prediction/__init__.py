"""`predict`: a question that keeps its result out of sight until the reader has chosen."""

import base64
import io
import sys
from collections.abc import Mapping
from html import escape
from string import Formatter
from typing import Any

import numpy as np

from complexlib.course.prediction.questions import QUESTIONS
from complexlib.markup import Text, asset, inline_script


def predict(choices: Mapping[Any, str] | str, right: Any = None, result: Any = None, **numbers: Any) -> Text:
    """Ask for a choice, answer it, and then show the result. Put the question in the cell above.

    Parameters
    ----------
    choices : dict or str
        Each choice, with the reply to someone who makes it. Both are plain text.
        The lessons give a name instead, so that their code does not show the answer.
    right : str or number
        The right choice. Leave it out with a name.
    result : figure or table, optional
        What to reveal: a view, a matplotlib figure, or anything else that shows as HTML.
    **numbers
        Only with a name: the values for fields such as ``{cost:.0f}`` in its replies.

    Examples
    --------
    >>> predict({"Better": "It has nothing to stretch it.", "Worse": "It shrinks too soon."}, right="Worse")
    Choose one: Better / Worse
    """
    if isinstance(choices, str) and right is None:
        choices, right = _by_name(choices, numbers)
    elif not isinstance(choices, Mapping):
        raise TypeError('Give each choice with its reply, as in {"Up": "It cannot rise.", "Down": "It falls."}.')
    elif numbers:
        raise TypeError(f"predict() got an unexpected keyword argument {next(iter(numbers))!r}")
    right = _as_python(right)
    is_right = [_as_python(choice) == right for choice in choices]
    if len(choices) < 2 or not any(is_right):
        raise ValueError(f"Give two or more choices, with right={right!r} among them. They are {list(choices)}.")
    # Where scripts cannot run, these folds are the whole question.
    folds = "".join(map(_fold, choices, choices.values(), is_right))
    if result is not None:
        folds += f'<details><summary>The result</summary><div class="cl-result">{_as_html(result)}</div></details>'
    root = f'<div class="cl-predict mathjax_ignore">{folds}</div>'
    return Text(
        root + inline_script(asset("course/prediction/predict.js")), f"Choose one: {' / '.join(map(str, choices))}"
    )


def _by_name(name: str, numbers: Mapping[str, Any]) -> tuple[dict[str, str], str]:
    """A lesson's choices with their replies, and the right choice."""
    if name not in QUESTIONS:
        raise ValueError(
            f"No lesson has a Predict called {name!r}. For one of your own, give each choice with its reply, "
            'as in predict({"Up": "It cannot rise.", "Down": "It falls."}, right="Down").'
        )
    question = QUESTIONS[name]
    fields = {field for reply in question.replies.values() for _, field, _, _ in Formatter().parse(reply) if field}
    if fields != set(numbers):
        raise TypeError(f"The Predict {name!r} takes values for {sorted(fields)}, but was given {sorted(numbers)}.")
    return {choice: reply.format(**numbers) for choice, reply in question.replies.items()}, question.right


def _as_python(choice: Any) -> Any:
    """A NumPy number, or an array of just one, as the Python value that it holds."""
    if isinstance(choice, np.generic | np.ndarray):
        return choice.item() if choice.size == 1 else choice.tolist()
    return choice


def _fold(choice: Any, reply: str, is_right: bool) -> str:
    mark, verdict = (" data-right", "Right.") if is_right else ("", "Not right.")
    return (
        f'<details class="cl-choice"{mark}><summary>{escape(str(choice))}</summary>'
        f"<p><b>{verdict}</b> {escape(str(reply))}</p></details>"
    )


def _as_html(result: Any) -> str:
    if hasattr(result, "_repr_mimebundle_") and "text/html" in (bundle := result._repr_mimebundle_() or {}):
        return str(bundle["text/html"])
    if hasattr(result, "_repr_html_") and (html := result._repr_html_()):
        return str(html)
    if hasattr(figure := getattr(result, "figure", result), "get_size_inches"):  # a matplotlib Figure or Axes
        figure.savefig(file := io.BytesIO(), format="png", dpi=100, bbox_inches="tight")
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)  # or the notebook would show it at once, beneath the question
        labels = [text for axes in figure.axes for text in (axes.get_title(), axes.get_ylabel(), axes.get_xlabel())]
        alt = escape(", ".join(filter(None, ["The result", *labels])))
        return f'<img src="data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}" alt="{alt}">'
    raise TypeError(f"result must be a figure or a table, such as plt.gcf(), not a {type(result).__name__}.")
