"""What the course's folder of lessons holds: its own files, and any work that a learner left there or in git."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from complexlib.tools.workspace.originals import STAMP, is_original, is_unedited
from complexlib.tools.workspace.rule import RENAMED, Version


class Source:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._changed = self._names("diff", "--name-only", "--relative", "HEAD")
        self._conflicts = self._names("diff", "--name-only", "--relative", "--diff-filter=U")

    def versions(self, without: Path) -> list[Version]:
        """Work comes first, so that it takes its lesson's place. `without` is a folder to leave out."""
        files = {}
        for path in self.folder.rglob("*"):
            name = path.relative_to(self.folder).as_posix()
            if _is_for_learners(name) and not (self.folder in without.parents and without in path.parents):
                with suppress(OSError):  # a folder, or a file that is locked
                    files[name] = path.read_bytes()
        uncommitted = {*self._changed, *self._names("ls-files", "--others")}
        work, course = [], []
        for name in filter(_is_for_learners, sorted({*files, *self._changed})):
            content = files.get(name, b"")
            data = None if name in uncommitted else content  # with no stamp, it is the course's once committed
            if name.startswith("my_code/"):  # always a learner's, though there may be no git to say so
                own = None
            elif name in RENAMED:  # a teacher may keep it in the course, but a leftover must not bring it back
                own = data if is_original(content) else None
            else:
                own = self._original(name, content) if name.endswith(".ipynb") else data
            if own is not None:
                course.append(Version(name, own))
            found = [content] if content and content != own else []
            if name in self._conflicts:  # the file is full of markers, but git has both sides
                found += filter(None, (self._git("show", f":{side}:./{name}") for side in (2, 3)))
            work += [Version(name, each, self.folder.name) for each in found]
        return [version for version in (*work, *self._stashed()) if not is_unedited(version.content)] + course

    def advice(self) -> list[str]:
        """How to let `git pull` work again, once the work here has been copied."""
        git = f'\n    git -C "{self.folder}" '
        if self._conflicts and self._git("rev-parse", "--verify", "REBASE_HEAD"):
            return [
                f"A rebase has stopped at a conflict. To merge instead, run these, and start again:"
                f"{git}rebase --abort{git}pull --no-rebase --no-edit"
            ]
        if self._git("rev-parse", "--verify", "MERGE_HEAD"):
            theirs, take_theirs = self._names("ls-tree", "--name-only", "-r", "MERGE_HEAD"), ""
            for command, in_course in ("checkout MERGE_HEAD", True), ("rm --quiet", False):  # it may have been renamed
                if names := " ".join(f'"{name}"' for name in self._conflicts if (name in theirs) == in_course):
                    take_theirs += f"{git}{command} -- {names}"
            return [
                f"A merge is unfinished. To finish it with the course's files, run{take_theirs}{git}commit --no-edit"
            ]
        if not self._changed:
            return []
        return [
            f"Files in {self.folder} have changed, so `git pull` may refuse. To put those changes aside, run"
            f"{f'{git}reset --quiet -- .' if self._conflicts else ''}{git}stash push -- .\n"
            "  That destroys nothing: `git stash pop` would bring them back."
        ]

    def _original(self, name: str, content: bytes) -> bytes | None:
        """The lesson as `refresh` last left it, or failing that one that has only been run."""
        if is_original(content):
            return content
        log = ["log", "-9", "--format=%H", "--full-history", f"-G{STAMP}", "--ignore-missing", "HEAD", "MERGE_HEAD"]
        commits = self._git(*log, "--", name).decode().split()
        earlier = (self._git("show", f"{commit}:./{name}") for commit in commits)
        return next(filter(is_original, earlier), content if is_unedited(content) else None)

    def _stashed(self) -> Iterator[Version]:
        for stash in self._git("stash", "list", "--format=%H").decode().split():
            edited = self._names("diff", "--name-only", "--relative", f"{stash}^", stash)
            untracked = self._names("ls-tree", "--name-only", "-r", f"{stash}^3")
            for commit, names in (stash, edited), (f"{stash}^3", untracked):
                for name in filter(_is_for_learners, names):
                    if content := self._git("show", f"{commit}:./{name}"):
                        yield Version(name, content, "git's stash")

    def _names(self, command: str, *arguments: str) -> list[str]:
        return list(dict.fromkeys(os.fsdecode(self._git(command, "-z", *arguments)).split("\0")[:-1]))

    def _git(self, *arguments: str) -> bytes:
        """What git prints. Empty if there is no clone or no git, or if it fails."""
        if not (self.folder.parent / ".git").exists():
            return b""
        try:
            return subprocess.check_output(["git", *arguments], cwd=self.folder, stderr=subprocess.DEVNULL, timeout=60)
        except (OSError, subprocess.SubprocessError):
            return b""


def _is_for_learners(name: str) -> bool:
    return not name.startswith("sheets/") and not any(part.startswith((".", "__")) for part in name.split("/"))
