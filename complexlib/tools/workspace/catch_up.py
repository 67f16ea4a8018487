"""An IPython extension for the lab's kernels. A reopened lesson looks run, but its kernel knows none of its names."""

import ast
import json
import os
import re
from contextlib import suppress
from pathlib import Path
from symtable import symtable
from typing import Any

from IPython.display import Markdown, display

from complexlib.course.exercises.checker import Feedback

_ADVICE = (
    "**Run the cells above first.** `{}` comes from one of them, which has not run since Python was started. "
    "Choose *Run ▸ Run All Above Selected Cell*, and then run this cell again."
)


class _CatchUp:
    def __init__(self, shell: Any, notebook: Path) -> None:
        self.shell, self.notebook = shell, notebook
        self.have_run: set[str] = set()
        self.skipped: list[str] = []

    def before(self, info: Any) -> None:
        """Of the cells above that have not run, do only the imports of NumPy and the course."""
        self.skipped = []
        with suppress(Exception):  # the file may be gone, or not yet saved
            for cell in json.loads(self.notebook.read_bytes())["cells"]:
                if cell.get("id") == info.cell_id:
                    break
                if cell["cell_type"] == "code" and cell.get("id") not in self.have_run:
                    self.skipped.append(self.shell.transform_cell("".join(cell["source"])))
        for code in self.skipped:
            with suppress(Exception):
                for line in map(ast.unparse, ast.parse(code).body if "import" in code else ()):
                    if re.fullmatch(r"(import|from) (numpy|complexlib)\b[\w., ]*", line):
                        names: dict[str, Any] = {}
                        exec(line, {}, names)
                        self.shell.user_ns.update({k: v for k, v in names.items() if k not in self.shell.user_ns})

    def after(self, result: Any) -> None:
        if result and result.success:
            self.have_run.add(result.info.cell_id)
            if isinstance(result.result, Feedback):  # the checker reports what an answer raises
                self._advise(result.result.message)

    def on_name_error(self, shell: Any, *error: Any, tb_offset: int | None = None) -> None:
        if not self._advise(str(error[1])):
            shell.showtraceback(error, tb_offset=tb_offset)

    def _advise(self, error: str) -> bool:
        if missing := re.search(r"name '(\w+)' is not defined", error):
            for code in self.skipped:
                with suppress(SyntaxError, ValueError, KeyError):
                    if (name := symtable(code, "cell", "exec").lookup(missing[1])).is_assigned() or name.is_imported():
                        display(Markdown(_ADVICE.format(missing[1])))
                        return True
        return False


def load_ipython_extension(shell: Any) -> None:
    catch_up = _CatchUp(shell, Path(os.environ.get("JPY_SESSION_NAME", "")).resolve())
    shell.events.register("pre_run_cell", catch_up.before)
    shell.events.register("post_run_cell", catch_up.after)
    shell.set_custom_exc((NameError,), lambda *error, **options: catch_up.on_name_error(*error, **options))
