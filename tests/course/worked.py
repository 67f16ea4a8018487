"""The exercises and worked solutions, read straight from the lessons."""

import ast
import re
from symtable import symtable

import nbformat
import numpy as np

import complexlib as cl
from complexlib.course import check
from complexlib.course.lessons import bundled_lessons

LESSONS = {path.name[:2]: nbformat.read(path, 4).cells for path in sorted(bundled_lessons().glob("[0-9]*.ipynb"))}


def tagged(cells, tag):
    return [cell.source for cell in cells if tag in cell.metadata.get("tags", [])]


def name_of(blank):
    return re.search(r'check\("(.*?)"', blank)[1]


IN_LESSONS = {
    name_of(blank): (blank, help_text, cells)
    for cells in LESSONS.values()
    for blank, help_text in zip(tagged(cells, "exercise"), tagged(cells, "solution"), strict=True)
}


def solution(name):
    return re.search(r"```python\n(.*?)```", IN_LESSONS[name][1], re.DOTALL)[1]


def _names(scope, is_wanted):
    own = {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global() and is_wanted(symbol)}
    return own.union(*(_names(inner, is_wanted) for inner in scope.get_children()))


def needed_by(answer, name):
    """The statements above an exercise that its answer depends on. Running the whole lesson would be slow."""
    blank, _, cells = IN_LESSONS[name]
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    solved = {each: solution(name_of(each)) for each in tagged(cells, "exercise")}
    above = [line for source in code[: code.index(blank)] for line in ast.parse(solved.get(source, source)).body]
    wanted, needed = _names(symtable(answer, "", "exec"), lambda symbol: symbol.is_referenced()), []
    for line in map(ast.unparse, reversed(above)):
        scope = symtable(line, "", "exec")
        if wanted & (defined := _names(scope, lambda symbol: symbol.is_assigned() or symbol.is_imported())):
            wanted = wanted - defined | _names(scope, lambda symbol: symbol.is_referenced())
            needed.insert(0, line)
    return "\n".join(needed)


def verdict(answer, name):
    """What the exercise's own last line says of an answer. Nothing is saved."""
    namespace = {"np": np, "cl": cl, "check": check}
    answer = answer.replace(", save=True", "")
    exec(needed_by(answer, name), namespace)
    exec(answer, namespace)
    return eval(IN_LESSONS[name][0].splitlines()[-1].replace(", save=True", ""), namespace)
