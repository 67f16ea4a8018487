"""The small scripts that make a question answer back with no kernel."""

from importlib.resources import files


def script(name: str) -> str:
    lines = (files("complexlib.course") / name).read_text("utf-8").splitlines()
    code = "\n".join(line.strip() for line in lines if line.strip() and not line.lstrip().startswith("//"))
    return f"<script>(() => {{\n{code}\n}})();</script>"
