"""Whether a cell's saved outputs are those of a fresh run. Exports publish the saved ones, so they must not be stale.

Words, scripts and styles must be equal. Numbers and pictures need only be close, because the last digits of linear
algebra differ from one processor to another. SciPy's searches magnify those digits into different counts of
evaluations. So a cell that shows such counts has the tag `numbers-vary`, and only its words are compared.
"""

import base64
import io
import json
import re
import zlib
from itertools import groupby
from math import isclose

import numpy as np
from nbformat.v4 import output_from_msg
from PIL import Image

SCRIPT = re.compile(r"(?s)<script.*?</script>|<style.*?</style>")
PICTURE = re.compile(r"data:image/png;base64,([\w+/=]+)")
PAYLOAD = re.compile(r"(?<=class='cl-view mathjax_ignore') data-cl-[\w-]+='([^']*)'")
NUMBER = re.compile(r"([-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+−]?\d+)?)")

CLOSE, NEGLIGIBLE = 0.02, 1e-4  # a relative difference between two numbers, and an absolute one
OTHER_GREY, MOST_CHANGED = 48, 0.01  # a difference in a pixel, of 255, and the share of pixels that may have it


def outputs_from(messages):
    """The outputs that a notebook would hold after a cell's messages from the kernel."""
    outputs = {}
    for position, message in enumerate(messages):
        kind, content = message["msg_type"], message["content"]
        display_id = (content.get("transient") or {}).get("display_id")
        if kind in ("stream", "display_data", "execute_result", "error"):
            outputs[display_id or position] = output_from_msg(message)
        elif kind == "update_display_data" and display_id in outputs:
            outputs[display_id].data = content["data"]
        elif kind == "clear_output":
            outputs.clear()
    return list(outputs.values())


def difference(saved, fresh, tags=()):
    """The first difference that matters, in words; or "" if there is none."""
    old, new = "\n".join(_shown(saved)), "\n".join(_shown(fresh))
    if SCRIPT.findall(old) != SCRIPT.findall(new):
        return "a script or a style has changed"
    if list(map(_words_of_payload, PAYLOAD.findall(old))) != list(map(_words_of_payload, PAYLOAD.findall(new))):
        return "a view's settings or words have changed"
    texts = [PAYLOAD.sub("", PICTURE.sub("a picture", SCRIPT.sub("", each))) for each in (old, new)]
    if "numbers-vary" in tags:
        texts = [NUMBER.sub("#", text) for text in texts]
    if fault := _text_difference(*texts):
        return fault
    if not all(map(_look_alike, PICTURE.findall(old), PICTURE.findall(new))):
        return "a picture has changed"
    return ""


def _shown(outputs):
    """Each output as one text, in the richest form that it is saved in."""
    for stream, neighbours in groupby(outputs, lambda output: output.get("name")):
        if stream:
            yield "".join(output.text for output in neighbours)
            continue
        for output in neighbours:
            if output.output_type == "error":
                yield f"{output.ename}: {output.evalue}"
            elif "image/png" in output.data and "text/html" not in output.data:
                yield f"data:image/png;base64,{output.data['image/png']}"
            else:
                yield output.data.get("text/html") or output.data.get("text/markdown") or output.data["text/plain"]


def _words_of_payload(packed):
    """Its fields, and those that are text. The still beside it stands for its numbers."""
    data = json.loads(zlib.decompress(base64.b64decode(packed)))
    return {key: NUMBER.sub("#", value) if isinstance(value, str) else None for key, value in data.items()}


def _text_difference(old, new):
    old_parts, new_parts = (NUMBER.split(" ".join(text.split())) for text in (old, new))
    for k, (was, now) in enumerate(zip(old_parts, new_parts, strict=False)):
        is_number = k % 2 == 1
        if was != now and not (is_number and isclose(_value(was), _value(now), rel_tol=CLOSE, abs_tol=NEGLIGIBLE)):
            return f"{was[:200]!r} is now {now[:200]!r}"
    return "" if len(old_parts) == len(new_parts) else "the output has become longer or shorter"


def _value(number):
    return float(number.replace("−", "-").replace(",", ""))


def _look_alike(old, new):
    first, second = (np.array(Image.open(io.BytesIO(base64.b64decode(each))).convert("L"), int) for each in (old, new))
    return first.shape == second.shape and (abs(first - second) > OTHER_GREY).mean() <= MOST_CHANGED
