"""Whether a cell's saved outputs are those of a fresh run, but for what differs from one machine to another.

Words, whole numbers in the text, scripts and styles must be equal. Other numbers, and pictures, must be close.
"""

import base64
import io
import json
import re
import zlib
from html import unescape
from itertools import groupby

import numpy as np
from nbformat.v4 import output_from_msg
from PIL import Image

from complexlib.tools.export.notebook import WIDGET_VIEW

SCRIPT = re.compile(r"(?s)<script.*?</script>|<style.*?</style>")
PICTURE = re.compile(r"data:image/png;base64,([\w+/=]+)")
PAYLOAD = re.compile(r"(?<=class='cl-view mathjax_ignore') data-cl-[\w-]+='([^']*)'")
NUMBER = re.compile(r"([-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+−]?\d+)?)")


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


def shown(outputs):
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
