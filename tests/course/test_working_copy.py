"""A learner's copy follows the course, and nothing that they typed is lost."""

import json
import random
import re
import shlex
import shutil
import subprocess
from functools import cache
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from complexlib.tools.cli import main
from complexlib.tools.workspace import working_copy
from complexlib.tools.workspace.originals import is_original, is_unedited, stamped
from complexlib.tools.workspace.rule import RENAMED, Version, WorkingCopy, decide
from complexlib.tools.workspace.source import Source
from complexlib.tools.workspace.working_copy import update

NAME, NEW = "01_lesson.ipynb", "01_lesson (new).ipynb"
OLD, SUCCESSOR = "notation.ipynb", "glossary.ipynb"


@cache
def lesson(version, picture=""):
    code = new_code_cell("answer = ...", id="b", outputs=[new_output("stream", text=picture)])
    cells = [new_markdown_cell(f"Version {version}", id="a"), code]
    return stamped(nbformat.writes(new_notebook(cells=cells)).encode())


def changed(content, change):
    notebook = nbformat.reads(content.decode(), 4)
    change(notebook)
    return nbformat.writes(notebook).encode()


def merely_run(notebook):
    notebook.metadata.update(language_info={"name": "python", "version": "3.13"}, widgets={})
    notebook.cells[0].metadata.update(editable=True, tags=[], slideshow={"slide_type": ""})
    notebook.cells[1].update(execution_count=4, outputs=[], metadata={"scrolled": True, "jupyter": {}})
    notebook.cells.append(new_code_cell(id="c"))


EDITS = {
    "an answer": lambda notebook: notebook.cells[1].update(source="answer = 42"),
    "one space": lambda notebook: notebook.cells[0].update(source=notebook.cells[0].source + " "),
    "a new cell": lambda notebook: notebook.cells.append(new_markdown_cell("Mine", id="c")),
    "a deleted cell": lambda notebook: notebook.cells.pop(),
    "a moved cell": lambda notebook: notebook.cells.reverse(),
    "a tag": lambda notebook: notebook.cells[0].metadata.update(tags=["revise"]),
    "a title": lambda notebook: notebook.metadata.update(title="Mine"),
    "a picture": lambda notebook: notebook.cells[0].update(attachments={"a.png": {"image/png": "AA=="}}),
}
ANSWERED = changed(lesson(1), EDITS["an answer"])


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine").mkdir()
    return tmp_path / "mine"


@pytest.fixture
def start(mine):
    def start(content, server="", work=()):
        left = [Version(name, typed, "notebooks") for name, typed in dict(work).items()]
        return " ".join(update(mine, [*left, Version(NAME, content)], server))

    return start


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("newer", [lesson(2), lesson(1, "a better picture")], ids=["words", "picture"])
def test_a_lesson_that_was_only_run_is_updated(start, mine, newer):
    start(lesson(1))
    (mine / NAME).write_bytes(run := changed(lesson(1), merely_run))
    assert start(lesson(1)) == "" and files(mine) == {NAME: run}
    assert start(newer) == f"{NAME}: updated. The old file is in replaced/." and files(mine) == {NAME: newer}
    assert [*files(mine / "replaced").values()] == [run]


@pytest.mark.parametrize("theirs", [*(changed(lesson(1), edit) for edit in EDITS.values()), b"", b"\xff{", b"[1]"],
                         ids=[*EDITS, "empty", "garbled", "other JSON"])  # fmt: skip
def test_an_edited_lesson_gets_the_new_version_beside_it_once(start, mine, theirs):
    start(lesson(1))
    (mine / NAME).write_bytes(theirs)
    assert NEW in start(lesson(2)) and files(mine) == {NAME: theirs, NEW: lesson(2)}
    (mine / NEW).unlink()
    assert start(lesson(2)) == "" and files(mine) == {NAME: theirs}


def test_an_edit_alone_brings_no_new_version(start, mine):
    start(lesson(1))
    (mine / NAME).write_bytes(ANSWERED)
    assert start(lesson(1)) == start(lesson(1, "a better picture")) == "" and files(mine) == {NAME: ANSWERED}


def test_the_version_beside_is_replaced_only_until_it_is_edited(start, mine):
    (mine / NAME).write_bytes(ANSWERED)
    start(lesson(2))
    start(lesson(3))
    assert files(mine) == {NAME: ANSWERED, NEW: lesson(3)}
    (mine / NEW).write_bytes(again := changed(lesson(3), EDITS["an answer"]))
    start(lesson(4))
    assert files(mine) == {NAME: ANSWERED, NEW: again, "01_lesson (new 2).ipynb": lesson(4)}


def test_a_deleted_lesson_comes_back(start, mine):
    start(lesson(1))
    (mine / NAME).unlink()
    assert "fresh copy" in start(lesson(1)) and files(mine) == {NAME: lesson(1)}


def test_nothing_is_replaced_under_a_running_jupyterlab(start, mine):
    start(lesson(1))
    assert "until you stop that one" in start(lesson(2), "that one") and files(mine) == {NAME: lesson(1)}
    assert "updated" in start(lesson(2))


def test_a_correction_survives_an_old_tab_saving_over_it(start, mine):
    start(lesson(1))
    start(lesson(2))
    (mine / NAME).write_bytes(ANSWERED)
    assert NEW in start(lesson(2)) and files(mine) == {NAME: ANSWERED, NEW: lesson(2)}


@pytest.mark.parametrize("record", ["", "[]", '{"carried": 1}', '{"carried": [[], 1]}'])
def test_a_broken_record_loses_nothing(start, mine, record):
    start(lesson(1))
    (mine / NAME).write_bytes(ANSWERED)
    (mine / ".course/record.json").write_text(record)
    start(lesson(2))
    assert files(mine) == {NAME: ANSWERED, NEW: lesson(2)}


def test_a_locked_file_is_reported_and_tried_again(start, mine, monkeypatch):
    def refuse(*_):
        raise PermissionError("locked")

    start(lesson(1))
    with monkeypatch.context() as patch:
        patch.setattr(working_copy, "write_whole", refuse)
        assert "locked" in start(lesson(2)) and files(mine) == {NAME: lesson(1)}
    assert "updated" in start(lesson(2))


def test_a_link_is_never_written_through(start, mine, tmp_path):
    (tmp_path / NAME).write_bytes(lesson(1))
    try:
        (mine / NAME).symlink_to(tmp_path / NAME)
    except OSError:
        pytest.skip("This test needs symbolic links.")
    assert NEW in start(lesson(2)) and files(mine) == {NAME: lesson(1), NEW: lesson(2)}


def after_renaming(mine, server=""):
    return update(mine, [Version(SUCCESSOR, lesson(2))], server)


@pytest.mark.parametrize("name", [OLD, "notation (new).ipynb", "notation (new 2).ipynb"])
def test_a_renamed_lesson_that_was_only_run_is_retired(mine, name):
    (mine / name).write_bytes(run := changed(lesson(1), merely_run))
    assert after_renaming(mine) == [f"{name}: the course now uses {SUCCESSOR}. The old file is in replaced/."]
    assert files(mine) == {SUCCESSOR: lesson(2)} and [*files(mine / "replaced").values()] == [run]
    assert after_renaming(mine) == []


@pytest.mark.parametrize("theirs", [ANSWERED, b"", b"\xff{"], ids=["answered", "empty", "garbled"])
def test_a_renamed_lesson_that_was_edited_stays_and_is_mentioned_once(mine, theirs):
    (mine / OLD).write_bytes(theirs)
    (mine / "notation (new).ipynb").write_bytes(lesson(1))
    assert f"{OLD}: yours stays, but the course now uses {SUCCESSOR}." in after_renaming(mine)
    assert after_renaming(mine) == [] and files(mine) == {OLD: theirs, SUCCESSOR: lesson(2)}


def test_only_the_courses_old_names_are_retired(mine):
    others = dict.fromkeys(["15_the_teachers.ipynb", "notation-Copy1.ipynb", "05_morrisons_stages.ipynb"], lesson(1))
    for name, content in others.items():  # the last has no successor in this course
        (mine / name).write_bytes(content)
    assert after_renaming(mine) == [] and files(mine) == others | {SUCCESSOR: lesson(2)}


def test_nothing_is_retired_under_a_running_jupyterlab(mine):
    (mine / OLD).write_bytes(lesson(1))
    assert "until you stop that one" in after_renaming(mine, "that one")[0]
    assert files(mine) == {OLD: lesson(1), SUCCESSOR: lesson(2)}
    assert after_renaming(mine) and files(mine) == {SUCCESSOR: lesson(2)}


@pytest.mark.parametrize("step", ["read_bytes", "replace", "unlink"])
def test_a_locked_file_is_retired_at_the_next_start(mine, monkeypatch, step):
    def refuse(*_):
        raise PermissionError("locked")

    after_renaming(mine)
    (mine / OLD).write_bytes(lesson(1))
    with monkeypatch.context() as patch:
        patch.setattr(Path, step, refuse)
        said = after_renaming(mine)
    assert any(line.startswith(OLD) and "locked" in line for line in said) and files(mine)[OLD] == lesson(1)
    assert after_renaming(mine) and files(mine) == {SUCCESSOR: lesson(2)}
    assert [*files(mine / "replaced").values()] == [lesson(1)]


def test_a_link_is_never_retired(mine, tmp_path):
    (tmp_path / OLD).write_bytes(lesson(1))
    try:
        (mine / OLD).symlink_to(tmp_path / OLD)
    except OSError:
        pytest.skip("This test needs symbolic links.")
    assert "yours stays" in after_renaming(mine)[0] and (mine / OLD).is_symlink() and files(mine)[OLD] == lesson(1)


def test_each_old_name_leads_to_one_of_todays_lessons():
    lessons = {path.name for path in Path(__file__).parents[2].glob("notebooks/*.ipynb")}
    assert set(RENAMED.values()) <= lessons and not set(RENAMED) & lessons


def test_the_decision_needs_no_files():
    def place(held, version):
        return decide(version, WorkingCopy(held.get, set(), set())).write_to

    assert place({}, Version(NAME, lesson(2))) == place({NAME: lesson(1)}, Version(NAME, lesson(2))) == NAME
    assert place({NAME: ANSWERED}, Version(NAME, lesson(2))) == NEW
    assert place({NAME: ANSWERED}, Version(NAME, ANSWERED, "notebooks")) == ""


def test_work_done_in_the_source_comes_along_once(start, mine):
    work = {NAME: ANSWERED, "Untitled {1}.ipynb": changed(lesson("of my own"), EDITS["a title"]), "data.csv": b"1,2"}
    assert start(lesson(1), work=work).count("your work") == 3 and files(mine) == work
    (mine / NAME).write_bytes(more := changed(ANSWERED, EDITS["a new cell"]))
    assert start(lesson(1), work=work) == "" and files(mine) == work | {NAME: more}
    assert NEW in start(lesson(2), work=work) and files(mine)[NAME] == more


def test_work_in_both_places_is_all_kept(start, mine):
    start(lesson(1))
    (mine / NAME).write_bytes(ANSWERED)
    start(lesson(1), work={NAME: (other := changed(lesson(1), EDITS["a new cell"]))})
    assert files(mine) == {NAME: ANSWERED, "01_lesson (from notebooks).ipynb": other}


def test_old_work_put_back_in_the_source_does_not_hide_the_new_version(start, mine):
    start(lesson(2), work={NAME: ANSWERED})
    assert files(mine) == {NAME: ANSWERED, NEW: lesson(2)}


def test_a_garbled_file_does_not_take_the_lessons_place(start, mine):
    start(lesson(2), work={NAME: (conflict := b"<<<<<<< Updated upstream\n" + ANSWERED)})
    assert files(mine) == {NAME: lesson(2)} and files(mine / "replaced") == {"01_lesson (unreadable).ipynb": conflict}


def test_answers_that_were_hidden_beside_the_record_come_back_once(start, mine):
    (mine / ".course").mkdir()
    (mine / ".course/01_lesson 1a.ipynb").write_bytes(ANSWERED)
    (mine / ".course/01_lesson 2b.ipynb").write_bytes(lesson(1))
    assert "your work" in start(lesson(2)) and files(mine / "replaced") == {"01_lesson 1a.ipynb": ANSWERED}
    assert start(lesson(2)) == ""


def test_only_a_lesson_just_as_refresh_left_it_is_an_original():
    forged = changed(lesson(1), lambda notebook: notebook.cells[1].outputs[0].update(text="<script>"))
    assert is_original(lesson(1)) and is_original(lesson(1).replace(b"\n", b"\r\n")) and stamped(lesson(1)) == lesson(1)
    assert is_unedited(forged) and not is_original(forged) and not is_unedited(ANSWERED)


def test_refresh_stamps_the_courses_lessons_and_never_a_learners_copy(tmp_path, monkeypatch):
    monkeypatch.setattr("complexlib.tools.export.commands.execute", lambda *_, **__: None)
    for name in ("complexlib", "notebooks", "my-lessons"):
        (tmp_path / name).mkdir()
        (tmp_path / name / NAME).write_bytes(ANSWERED)
    assert main(["refresh", str(tmp_path / "notebooks"), str(tmp_path / "my-lessons")]) == 0
    assert is_original((tmp_path / "notebooks" / NAME).read_bytes())
    assert not is_unedited((tmp_path / "my-lessons" / NAME).read_bytes())


def test_without_git_work_is_still_told_from_the_course_and_no_sheet_is_copied(tmp_path, mine):
    (source := tmp_path / "notebooks" / "sheets").mkdir(parents=True)
    for name, content in {NAME: lesson(1), "02.ipynb": ANSWERED, "sheets/key.ipynb": lesson(2), ".a": b"1"}.items():
        (source.parent / name).write_bytes(content)
    assert Source(source.parent).versions(mine) == [
        Version("02.ipynb", ANSWERED, "notebooks"),
        Version(NAME, lesson(1)),
    ]


class Classroom:
    """A teacher's repository, a learner's clone of it, and their copy of the lessons."""

    def __init__(self, folder):
        self.course, self.clone = folder / "course", folder / "a clone"
        self.source, self.mine = self.clone / "notebooks", self.clone / "my-lessons"
        (self.course / "notebooks").mkdir(parents=True)
        (self.course / ".gitignore").write_text("/my-lessons/\nmy_code/\n")
        shutil.copy(Path(__file__).parents[2] / ".gitattributes", self.course)
        self.git("init --initial-branch=main", self.course)
        self.publish({NAME: lesson(1), "02.ipynb": lesson("two")})
        self.git('clone course "a clone"', folder)
        self.mine.mkdir()

    def git(self, command, folder=None):
        return subprocess.run(["git", *shlex.split(command)], cwd=folder or self.clone, capture_output=True).returncode

    def publish(self, files):
        for name, content in files.items():
            (self.course / "notebooks" / name).write_bytes(content)
        assert self.git("add --all", self.course) == self.git("commit -m Publish", self.course) == 0

    def start(self):
        source = Source(self.source)
        return "\n".join([*update(self.mine, source.versions(self.mine)), *source.advice()])

    def follow(self, advice):
        return [self.git(command) for command in re.findall("git (-C .*)", advice)]


@pytest.fixture
def room(tmp_path, monkeypatch):
    if not shutil.which("git"):
        pytest.skip("This test needs git.")
    (tmp_path / "settings").write_text("[user]\nname = test\nemail = test@example.org\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "settings"))
    return Classroom(tmp_path)


ANNOTATED = lesson(1).replace(b"Version 1", b"Version 1, with my note")  # this clashes with the next version
RESCUED = {NAME: ANNOTATED, NEW: lesson(2), "02.ipynb": lesson("two")}


@pytest.mark.parametrize("undo", ["reset --hard origin/main", "switch -c clean origin/main"])
def test_a_learners_commit_is_never_an_original(room, undo):
    (room.source / NAME).write_bytes(ANSWERED)
    assert room.git("commit -am Answers") == 0 and "your work" in room.start()
    assert room.git(undo) == 0 and room.start() == ""
    assert files(room.mine) == {NAME: ANSWERED, "02.ipynb": lesson("two")}


@pytest.mark.parametrize("commit", [False, True])
def test_a_deleted_copy_comes_back_blank_though_the_source_holds_answers(room, commit):
    (room.source / NAME).write_bytes(ANSWERED)
    assert not commit or room.git("commit -am Answers") == 0
    room.start()
    (room.mine / NAME).unlink()
    assert "fresh copy" in room.start() and files(room.mine)[NAME] == lesson(1)


def test_work_is_brought_out_of_a_forgotten_stash(room):
    (room.source / NAME).write_bytes(ANNOTATED)
    (room.source / "notes é.txt").write_bytes(b"Mine")
    room.publish({NAME: lesson(2)})
    assert room.git("stash --include-untracked") == room.git("pull") == 0
    assert room.start().count("git's stash") == 2 and files(room.mine) == RESCUED | {"notes é.txt": b"Mine"}
    assert room.start() == ""


@pytest.mark.parametrize(
    ("commands", "word"),
    [
        (["stash", "pull", "stash pop"], "may refuse"),
        (["commit -am Answers", "pull --no-rebase"], "A merge"),
        (["commit -am Answers", "pull --rebase"], "A rebase"),
    ],
)
def test_work_is_rescued_from_a_conflict_and_the_advice_ends_it(room, commands, word):
    (room.source / NAME).write_bytes(ANNOTATED)
    room.publish({NAME: lesson(2), "03.ipynb": lesson("three")})
    assert [room.git(command) for command in commands][-1] != 0
    (room.source / NAME).write_bytes(half_edited := (room.source / NAME).read_bytes() + b"Typed among the markers")
    said = room.start()
    assert half_edited in files(room.mine / "replaced").values()
    assert word in said and said.count("your work") == 1
    if word == "A rebase":
        room.follow(said)
        said = room.start()
    assert room.follow(said) == [0, 0] and room.git("pull --no-rebase") == 0 and room.start() == ""
    assert files(room.mine) == RESCUED | {"03.ipynb": lesson("three")} and files(room.source)[NAME] == lesson(2)


def rename(room, habits, typed):
    """The learner changes a lesson in notebooks/. The course renames it, and rewrites too much for git to follow."""
    room.publish({OLD: lesson(1)})
    room.git("pull")
    room.start()
    (room.source / OLD).write_bytes(typed)
    (room.course / "notebooks" / OLD).unlink()
    room.publish({SUCCESSOR: (rewritten := lesson(2, "a long output\n" * 200))})
    for command in habits:
        room.git(command)
    return {NAME: lesson(1), "02.ipynb": lesson("two"), SUCCESSOR: rewritten}


@pytest.mark.parametrize("edited", [False, True], ids=["run", "edited"])
@pytest.mark.parametrize(
    "habits", [["stash", "pull"], ["stash", "pull", "stash pop"], ["commit -am Mine", "pull --no-rebase"]], ids=str
)
def test_a_renamed_lesson_left_in_the_source_is_never_the_courses(room, habits, edited):
    expected = rename(room, habits, ANSWERED if edited else changed(lesson(1), merely_run))
    expected |= {OLD: ANSWERED} if edited else {}
    said = room.start()
    assert f"the course now uses {SUCCESSOR}" in said and files(room.mine) == expected
    assert not any(room.follow(said)) and room.git("pull --no-rebase") == 0
    assert room.start() == "" and files(room.mine) == expected


def test_a_teacher_may_keep_a_renamed_lesson(room):
    room.publish({OLD: lesson(1), SUCCESSOR: lesson(2)})
    room.git("pull")
    assert room.start() == room.start() == "" and files(room.mine)[OLD] == lesson(1)


def test_an_upgrade_leaves_saved_code_alone(room):
    room.start()
    (saved := room.mine / "my_code" / "replaced").mkdir(parents=True)
    (saved / "step 1a.py").write_bytes(b"older")
    (saved.parent / "step.py").write_bytes(b"mine")
    rename(room, ["stash", "pull"], lesson(1))
    assert "my_code" not in room.start()
    assert files(saved.parent) == {"step.py": b"mine"} and files(saved) == {"step 1a.py": b"older"}


@pytest.mark.parametrize("git", ["ignored", "committed", "no clone"])
def test_code_saved_in_the_source_comes_along_and_replaces_nothing(room, git):
    there, here = room.source / "my_code", room.mine / "my_code"
    (there / "replaced").mkdir(parents=True)
    here.mkdir()
    (here / "both.py").write_bytes(b"here")
    for name in ("step.py", "both.py", "replaced/step 1a.py"):
        (there / name).write_bytes(b"there")
    if git == "committed":
        assert room.git("add --force notebooks") == room.git("commit -m Mine") == 0
    elif git == "no clone":
        (room.clone / ".git").rename(room.clone / "once git")
    assert room.start().count("your work") == 3 and room.start() == ""
    copied = {"step.py": b"there", "both.py": b"here", "both (from notebooks).py": b"there"}
    assert files(here) == copied and files(here / "replaced") == {"step 1a.py": b"there"}
    (there / "step.py").write_bytes(b"later")
    assert "your work" in room.start() and files(here) == copied | {"step (from notebooks).py": b"later"}


def test_windows_line_endings_are_not_a_change(room):
    room.publish({"data.csv": b"1,2\n"})
    assert room.git("config core.autocrlf true") == room.git("pull") == 0
    assert room.start() == room.start() == ""


def test_a_data_file_is_updated_like_a_lesson(room):
    for content in (b"1,2", b"1,3"):
        room.publish({"data.csv": content})
        room.git("pull")
        assert "your work" not in room.start() and files(room.mine)["data.csv"] == content
    (room.mine / "data.csv").write_bytes(b"Mine")
    assert room.start() == ""
    room.publish({"data.csv": b"1,4"})
    room.git("pull")
    assert "data (new).csv" in room.start() and room.start() == ""
    assert [files(room.mine)[name] for name in ("data.csv", "data (new).csv")] == [b"Mine", b"1,4"]


def test_a_lesson_committed_without_refresh_still_reaches_the_learner(room):
    room.start()
    room.publish({NAME: ANNOTATED})
    room.git("pull")
    assert NAME in room.start() and files(room.mine) == {NAME: ANNOTATED, "02.ipynb": lesson("two")}


HABITS = [
    "add --all; commit -m Mine", "pull --no-rebase --no-edit", "pull --rebase", "stash -u; pull --no-rebase --no-edit",
    "stash", "stash pop", "stash drop", "reset --hard origin/main", "switch -C other origin/main", "switch main",
    "merge --abort", "rebase --abort", "clean -fd",
]  # fmt: skip


def play(room, seed, moves):
    """Every edit is a new word. Those that a start has seen must stay in sight until the learner deletes them."""
    chance, seen, said = random.Random(seed), set(), ""

    def words(*paths):
        return {word for path in paths if path.is_file() for word in re.findall(rb"typed\d+\.", path.read_bytes())}

    def shown(folder):
        return sorted(path for path in folder.rglob("*") if path.is_file() and ".course" not in path.parts)

    deleted = set()
    for move in range(moves):
        kind = chance.choices(
            ["edit", "git", "publish", "delete", "forget", "advice", "start"], [6, 6, 2, 1, 0.3, 1, 5]
        )[0]
        folder = chance.choice([room.source, room.mine])
        path = chance.choice([*shown(folder), folder / "notes.txt"])
        if kind == "edit":
            content, word = path.read_bytes() if path.exists() else b"", b"typed%d." % move
            path.write_bytes(
                content.replace(b"Version", b"Version " + word, 1) if b"Version" in content else content + word
            )
        elif kind == "git":
            for command in chance.choice(HABITS).split(";"):
                room.git(command)
        elif kind == "publish":
            room.publish(chance.choice([{NAME: lesson(move + 2)}, {"data.csv": b"%d," % move}]))
        elif kind == "delete":
            deleted |= words(path) if folder == room.mine else set()
            path.unlink(missing_ok=True)
        elif kind == "forget":
            (room.mine / ".course/record.json").unlink(missing_ok=True)
        elif kind == "advice":
            room.follow(said)
        else:
            seen |= words(*shown(room.source), *shown(room.mine))
            worked = {path: path.read_bytes() for path in shown(room.mine) if path.suffix == ".ipynb" and words(path)}
            said = room.start()
            assert seen - deleted <= words(*shown(room.mine)), (move, said)
            assert all(path.read_bytes() == content for path, content in worked.items()), (move, said)
            assert chance.random() < 0.7 or update(room.mine, Source(room.source).versions(room.mine)) == [], move
    return seen - deleted


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_no_run_of_habits_hides_what_was_typed(room, seed):
    assert play(room, seed, moves=50)


@pytest.mark.parametrize("release", ["d9948b6", "d9af7b6", "5c201a9"])
def test_a_releases_copies_are_recognised(start, mine, release):
    show = ["git", "show", f"{release}:notebooks/01_the_complex.ipynb"]
    if not (
        found := shutil.which("git") and subprocess.run(show, cwd=Path(__file__).parent, capture_output=True).stdout
    ):
        pytest.skip("This test needs the project's history.")
    run = json.loads(found)
    run["cells"][2].update(execution_count=99)
    (mine / NAME).write_text(json.dumps(run))
    assert "updated" in start(lesson(2)) and files(mine) == {NAME: lesson(2)}


def test_a_file_is_no_folder_for_the_lessons(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / "notes")]) == 1 and "is a file" in capsys.readouterr().err
