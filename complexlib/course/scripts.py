"""The small scripts that make a question answer back with no kernel."""

from importlib.resources import files

from complexlib.markup import inline_script


def script(name: str) -> str:
    return inline_script((files("complexlib.course") / name).read_text("utf-8"))
