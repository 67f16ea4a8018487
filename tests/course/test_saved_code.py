"""A learner's functions, saved from one notebook and loaded in another."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from complexlib.course import check, yours_or_ours
from complexlib.course.lessons import PUBLISHING
from tests.course.worked import solution

OPENING = "import numpy as np\nfrom complexlib.course import check, yours_or_ours"
SAVE = 'verdict = check("contract", contract, save=True)'
WITH_HELPER = """def contract(F, pivot, worst, y_H):
    for k in range(40):  # my own comment
        trial = pivot + length(k) * (pivot - worst)
        if F(trial) < y_H:
            return trial
    return worst"""


@pytest.fixture(autouse=True)
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "my_code"


def notebook(*cells):
    """Runs cells as IPython does, which keeps their text in `_ih`."""
    namespace = {"_ih": [], "__name__": "__main__"}
    for cell in (OPENING, *cells):
        namespace["_ih"].append(cell)
        exec(cell, namespace)
    return namespace


@pytest.mark.parametrize(
    "helper",
    [
        "def length(k):\n    return 1.3 * 0.5**k",
        "ALPHA, BETA = 1.3, 0.5\nlength = lambda k: ALPHA * BETA**k",
        "import math as m\ndef half(k):\n    return m.pow(0.5, k)\ndef length(k):\n    return 1.3 * half(k)",
        "from numpy import *\ndef length(k):\n    return min([inf, 1.3 * power(0.5, k)])",
        "table = []\nfor k in range(40):\n    table.append(1.3 * 0.5**k)\ndef length(k):\n    return table[k]",
        "TABLE = 1.3 * 0.5 ** np.arange(40)\nlength = TABLE.item",
        "from functools import cache\n@cache\ndef length(k):\n    return length(k - 1) / 2 if k else 1.3",
        "class Length:\n    def __call__(self, k):\n        return 1.3 / 2**k\nlength = Length()",
        "def length(k):\n    return 0\ndef length(k):\n    return 1.3 * 0.5**k  # α, corrected",
    ],
)
def test_a_function_is_saved_with_its_helpers_and_with_nothing_else(helper, saved):
    names = notebook("trial = 'unrelated'", helper, WITH_HELPER, SAVE)
    assert "It is saved in my_code/contract.py" in names["verdict"].message
    text = (saved / "contract.py").read_text("utf-8")
    assert WITH_HELPER in text and "unrelated" not in text
    assert yours_or_ours("contract")[1] == "your code"


def test_a_function_of_another_name_is_saved_under_the_exercises(saved):
    notebook(solution("contract").replace("def contract", "def mine"), SAVE.replace(", contract", ", mine"))
    assert yours_or_ours("contract")[1] == "your code"


def test_only_a_right_answer_is_saved_and_no_version_is_lost(saved):
    notebook(solution("contract").replace("1.3", "1.0"), SAVE)
    assert not saved.exists()
    notebook(solution("contract"), SAVE, SAVE)
    assert [path.name for path in saved.iterdir()] == ["contract.py"]
    edited = (saved / "contract.py").read_text() + "# a note of mine\n"
    (saved / "contract.py").write_text(edited)
    assert "my_code/replaced" in notebook(solution("contract"), SAVE)["verdict"].message
    assert [path.read_text() for path in (saved / "replaced").iterdir()] == [edited]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        (["exec('length = lambda k: 1.3 / 2**k')"], "the definition of `length` was not found"),
        (["T = np.zeros(40)\nT += 1.3 / 2.0 ** np.arange(40)\nlength = T.item"], "taken out of this notebook"),
        (["length = lambda k: 1.3 / 2**k", "open('my_code', 'w').close()"], "could not be written"),
    ],
)
def test_a_right_answer_that_cannot_be_saved_says_so_and_still_serves_its_own_lesson(cells, reason, saved):
    names = notebook(*cells, WITH_HELPER, SAVE)
    assert names["verdict"] and "NOT saved" in names["verdict"].message and reason in names["verdict"].message
    assert yours_or_ours("contract", names["contract"])[1] == "your code"
    assert yours_or_ours("contract")[1] == "the course's code"


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"def contract(F, pivot, worst, y_H:\n", "SyntaxError"),
        (b"", "no function called contract"),
        (b"import no_such_package\n", "line 1 of contract.py"),
        (b"raise SystemExit\n", "SystemExit"),
        (b"name = '\xe9'\n", "SyntaxError"),
        (b"def contract(F, pivot, worst, y_H):\n    return worst\n", "does not pass its check"),
        (b"def contract(F, pivot, worst, y_H):\n    return y_H[0]\n", "line 2 of contract.py: `return y_H[0]`"),
        (b"from complexlib.course import yours_or_ours\nyours_or_ours('contract', beside=__file__)", "loads itself"),
    ],
)
def test_a_broken_file_is_explained_and_left_alone_and_ours_stands_in(content, named, saved, capsys):
    saved.mkdir()
    (saved / "contract.py").write_bytes(content)
    contract, whose = yours_or_ours("contract")
    said = capsys.readouterr().out
    assert "my_code/contract.py cannot be used" in said and named in said
    assert whose == "the course's code" and check("contract", contract)
    assert (saved / "contract.py").read_bytes() == content


def test_a_file_saved_by_a_windows_editor_loads(saved):
    notebook(solution("contract"), SAVE)
    (saved / "contract.py").write_text((saved / "contract.py").read_text(), "utf-8-sig", newline="\r\n")
    assert yours_or_ours("contract")[1] == "your code"


def test_each_part_is_the_learners_or_ours_by_itself_and_in_any_order(saved, capsys):
    assert yours_or_ours("own-method-a")[1] == "the course's code"
    assert "you have not yet saved your own (lesson 2)" in capsys.readouterr().out
    load = 'contract, _ = yours_or_ours("contract")'
    notebook(load, solution("new-vertex"), 'check("new-vertex", new_vertex, save=True)')
    assert yours_or_ours("new-vertex")[1] == "your code and the course's"
    assert "It uses the course's contract." in capsys.readouterr().out
    notebook(solution("contract"), SAVE)
    assert yours_or_ours("new-vertex")[1] == "your code"
    assert yours_or_ours("own-method-a")[1] == "your code and the course's"
    assert "It uses your new_vertex, contract." in capsys.readouterr().out


def test_our_stand_in_is_never_taken_for_the_learners(saved):
    load = 'contract, whose = yours_or_ours("contract", contract)'
    assert notebook("contract = lambda *_: ...", load, load, SAVE)["whose"] == "the course's code"
    assert not saved.exists()


def test_an_error_in_a_later_lesson_names_the_function_and_the_line(saved):
    notebook(solution("contract"), SAVE)
    new_vertex, _ = yours_or_ours("new-vertex")
    with pytest.raises(TypeError) as raised:
        new_vertex(lambda x: 0 if x[0] == 0 else "text", [[0], [1]], [0, 1])
    (note,) = raised.value.__notes__
    assert "contract (your code), line" in note and "`if F(trial) < y_H:`" in note
    assert "called from new_vertex (the course's code)" in note


def test_a_part_cannot_spoil_its_callers_arrays():
    def in_place(start, D, r):
        r -= 0.5
        return [start, *(start + D * r)]

    r = np.ones((1, 2))
    assert yours_or_ours("first-complex", in_place)[0]([0, 0], [2, 2], r).tolist() == [[0, 0], [1, 1]] and r.min() == 1


def test_a_saved_function_can_be_imported_from_another_folder(saved, tmp_path):
    notebook(solution("contract").replace("    alpha = 1.3", "    alpha = 1.3; print('mine')"), SAVE)
    notebook(
        'contract, _ = yours_or_ours("contract")', solution("new-vertex"), 'check("new-vertex", new_vertex, save=True)'
    )
    (tmp_path / "elsewhere").mkdir()
    script = "import sys; sys.path.append('..'); from my_code.new_vertex import contract; print(repr(contract))"
    said = subprocess.check_output([sys.executable, "-c", script], cwd="elsewhere", text=True)
    assert said.startswith("mine") and said.endswith("contract (your code)\n")


def test_the_courses_own_lessons_are_published_without_anyones_answers(tmp_path, monkeypatch):
    for folder in ("complexlib", "notebooks"):  # a clone
        (tmp_path / folder).mkdir()
    monkeypatch.chdir("notebooks")
    notebook(solution("contract"), SAVE)
    assert not Path("my_code").exists()
    with monkeypatch.context() as a_learner:
        a_learner.delenv(PUBLISHING)
        notebook(solution("contract"), SAVE)
        assert yours_or_ours("contract")[1] == "your code"
    assert yours_or_ours("contract")[1] == "the course's code"


def test_only_a_part_of_a_method_can_be_saved():
    with pytest.raises(ValueError, match="Only the parts of Methods A and B"):
        check("shoelace", abs, save=True)
