"""A function in a notebook, as the text of a module that also has the helpers, constants and imports that it needs."""

import ast
import builtins
import linecache
import sys
from collections.abc import Iterator
from contextlib import suppress
from symtable import SymbolTable, symtable
from types import FrameType, ModuleType
from typing import Any, NamedTuple

from complexlib.course.saved_code.part import SLOTS, Part

_HEADER = '''"""Your answer to the exercise "{exercise}" of lesson {lesson}, with what it needs.

To use it beside the folder my_code: from my_code.{name} import {name}
You may edit this file. The lessons check it again each time that they load it.
"""'''


class CannotSave(Exception):
    """The message gives the reason."""


class _Statement(NamedTuple):
    tree: ast.stmt
    text: str


def module_text(exercise: str, function: Any, caller: FrameType) -> str:
    """`caller` is the notebook's cell, or the script, in which the function has a name."""
    slot, namespace = SLOTS[exercise], caller.f_globals
    names = [name for name, value in namespace.items() if value is function and not name.startswith("_")]
    if not names:
        raise CannotSave(f"the function has no name. Define it with `def {slot.name}(...)`, outside any other function")
    name = slot.name if slot.name in names else names[0]
    collector = _Collector(namespace, _statements(caller))
    collector.add(name)
    if name != slot.name:
        collector.definitions.append(f"{slot.name} = {name}")
    header = _HEADER.format(exercise=exercise, lesson=slot.lesson, name=slot.name)
    blocks = [header, "\n".join(collector.imports), "\n".join(collector.parts)]
    return "\n\n\n".join(["\n\n".join(filter(None, blocks)), *collector.definitions]) + "\n"


class _Collector:
    """Gathers the definition of a name, after those of the names that it uses."""

    def __init__(self, namespace: dict[str, Any], statements: list[_Statement]) -> None:
        self.namespace, self.statements = namespace, statements
        self.imports: dict[str, None] = {}  # an ordered set
        self.parts: list[str] = []
        self.definitions: list[str] = []
        self._added: set[str] = set()

    def add(self, name: str) -> None:
        if name in self._added or name not in self.namespace or self.namespace[name] is getattr(builtins, name, self):
            return
        self._added.add(name)
        value = self.namespace[name]
        if isinstance(value, Part):
            self.imports["from complexlib.course import yours_or_ours"] = None
            self.parts.append(f'{name}, _ = yours_or_ours("{value.exercise}", beside=__file__)')
        elif _is_literal(value):  # its value now, however it came about
            self.definitions.append(f"{name} = {value!r}")
        else:
            self._add_statement(name, value)

    def _add_statement(self, name: str, value: Any) -> None:
        for tree, text in reversed(self.statements):
            if isinstance(tree, ast.Import | ast.ImportFrom):
                if line := _import_of(name, value, tree):
                    self.imports[line] = None
                    return
            elif name in _defined_by(tree):
                for used in _globals_read(symtable(text, "cell", "exec")):
                    self.add(used)
                if text not in self.definitions:
                    self.definitions.append(text)
                return
        if not isinstance(value, ModuleType):
            raise CannotSave(f"the definition of `{name}` was not found. Define it at the top level of a cell")
        self.imports[f"import {value.__name__} as {name}"] = None


def _statements(caller: FrameType) -> list[_Statement]:
    """The top-level statements that have run, oldest first. IPython keeps the text of each cell in `_ih`."""
    cells = caller.f_globals.get("_ih", [])
    found = []
    for source in ["".join(linecache.getlines(caller.f_code.co_filename)), *cells]:
        with suppress(SyntaxError, ValueError):  # such a cell never ran
            found += [_Statement(tree, _text_of(tree, source)) for tree in ast.parse(source).body]
    return found


def _text_of(tree: ast.stmt, source: str) -> str:
    """As it was typed. A def keeps its decorators, and the comment on its last line."""
    if not isinstance(tree, ast.FunctionDef | ast.ClassDef):
        return ast.get_source_segment(source, tree) or ast.unparse(tree)
    first = min(each.lineno for each in (tree, *tree.decorator_list))
    return "\n".join(source.split("\n")[first - 1 : tree.end_lineno])


def _defined_by(tree: ast.stmt) -> list[str]:
    if isinstance(tree, ast.FunctionDef | ast.ClassDef):
        return [tree.name]
    targets = tree.targets if isinstance(tree, ast.Assign) else [tree.target] if isinstance(tree, ast.AnnAssign) else []
    names = (node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def _import_of(name: str, value: Any, tree: ast.Import | ast.ImportFrom) -> str:
    """A line that imports this one name as the statement did. It is empty if the statement did not."""
    for alias in tree.names:
        if isinstance(tree, ast.Import):
            if (alias.asname or alias.name.partition(".")[0]) == name:
                return f"import {ast.unparse(alias)}"
        elif (alias.asname or alias.name) == name:
            return f"from {tree.module} import {ast.unparse(alias)}"
        elif alias.name == "*" and getattr(sys.modules.get(tree.module or ""), name, None) is value:
            return f"from {tree.module} import {name}"
    return ""


def _globals_read(scope: SymbolTable) -> Iterator[str]:
    yield from (symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global() and symbol.is_referenced())
    for inner in scope.get_children():
        yield from _globals_read(inner)


def _is_literal(value: Any) -> bool:
    try:
        return isinstance(value, int | float | str | list | tuple | dict | None) and bool(
            ast.literal_eval(repr(value)) == value
        )
    except (ValueError, SyntaxError):  # such as inf, or a list of arrays
        return False
