"""A table in the paper's layout, for the screen, a spreadsheet or a handout."""

import re
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array
from complexlib.markup import html_table, superscript, text_table
from complexlib.paper.setups import setup

File = str | PathLike[str] | None
_EXPONENT = re.compile(r"e(-?\d+)")


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """One of the nine tables, with a row for each count or stage and a column for each run.

    Attributes
    ----------
    number : str
    origin : "printed" or "computed"
    values : ndarray
        The best f for Method A; the updated estimate for Method B.
    evaluations : ndarray or None
        Method B's total at the end of each stage.
    """

    number: str
    origin: str
    values: Array
    evaluations: NDArray[np.int64] | None
    _texts: list[list[str]]

    def to_csv(self, path: File = None) -> str:
        """The table as CSV, in plain numbers at full precision. It is also written to `path`, if one is given."""
        return Comparison((self,)).to_csv(path)

    def to_latex(self, path: File = None) -> str:
        """The table as a LaTeX tabular that needs no package. It is also written to `path`, if one is given."""
        return Comparison((self,)).to_latex(path)

    def layout(self) -> tuple[list[list[str]], list[str], str]:
        stated = setup(self.number)
        cells = [[_EXPONENT.sub(lambda m: "×10" + superscript(m[1]), text) for text in row] for row in self._texts]
        if self.evaluations is not None:
            cells = [list(map("{}\n{}".format, *pair)) for pair in zip(cells, self.evaluations, strict=True)]
        rows = [
            [label, *(cell.replace("-", "−") for cell in row)] for label, row in zip(stated.rows, cells, strict=True)
        ]
        header = ["Stage" if stated.staged else "Evaluations", *self._column_names("Run")]
        return rows, header, self._title()

    def _column_names(self, word: str) -> list[str]:
        return [f"{word} {k + 1}" for k in range(self.values.shape[1])]

    def _title(self) -> str:
        stated = setup(self.number)
        origin = "as printed" if self.origin == "printed" else "computed here"
        return f"Table {self.number}, {origin}: {'estimate, evaluations' if stated.staged else 'best f'}"

    def _repr_html_(self) -> str:
        return html_table(*self.layout())

    def __repr__(self) -> str:
        return text_table(*self.layout())


@dataclass(frozen=True, repr=False)
class Comparison:
    """Tables shown and exported together."""

    tables: tuple[Table, ...]

    def to_csv(self, path: File = None) -> str:
        """As `Table.to_csv`, with a column that says where each row came from."""
        names = max((table._column_names("Trial") for table in self.tables), key=len)  # the paper's word for a run
        lines = [["table", "origin", "row", "quantity", *names]]
        for table in self.tables:
            quantities = (
                {"f": table.values}
                if table.evaluations is None
                else {"estimate": table.values, "evaluations": table.evaluations}
            )
            for k, label in enumerate(setup(table.number).rows):
                for name, numbers in quantities.items():
                    cells = [f"{number:.15g}" for number in numbers[k]] + [""] * (len(names) - numbers.shape[1])
                    lines.append([table.number, table.origin, label, name, *cells])
        return _written("".join(",".join(line) + "\n" for line in lines), path)

    def to_latex(self, path: File = None) -> str:
        """As `Table.to_latex`, one tabular under another."""
        return _written("\n\\medskip\n\n".join(map(_tabular, self.tables)), path)

    def _repr_html_(self) -> str:
        blocks = (
            f'<div style="display:inline-block;margin-right:1em">{table._repr_html_()}</div>' for table in self.tables
        )
        return f"<div>{''.join(blocks)}</div>"

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.tables))


def _tabular(table: Table) -> str:
    _, header, title = table.layout()
    rows = []
    for k, label in enumerate(setup(table.number).rows):
        rows.append([label, *("$" + _EXPONENT.sub(r"\\times10^{\1}", text) + "$" for text in table._texts[k])])
        if table.evaluations is not None:
            rows.append(["", *map(str, table.evaluations[k])])
    first, *rest = (" & ".join(row) + r" \\" for row in (header, *rows))
    opening = [rf"\begin{{tabular}}{{{'r' * len(header)}}}", rf"\multicolumn{{{len(header)}}}{{l}}{{{title}}} \\"]
    return "\n".join([*opening, r"\hline", first, r"\hline", *rest, r"\hline", r"\end{tabular}", ""])


def _written(text: str, path: File) -> str:
    if path is not None:
        Path(path).write_text(text, encoding="utf-8")
    return text
