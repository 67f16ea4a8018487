"""Writing files so that an interrupt or a full disk damages none."""

from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory


def write_whole(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until all of the new ones are whole. Missing folders are made."""
    with ExitStack() as scratch:
        drafts = {}
        for path, content in files.items():
            path = path.resolve()
            path.parent.mkdir(parents=True, exist_ok=True)
            # A rename is atomic only within one disk, so the draft is written beside its file.
            folder = scratch.enter_context(TemporaryDirectory(dir=path.parent, prefix=".writing-"))
            drafts[path] = Path(folder, "draft")
            drafts[path].write_bytes(content)
        for path, draft in drafts.items():
            draft.replace(path)
