"""What `complexlib slides`, `site` and `refresh` do."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from complexlib.course.export import notebook, pages
from complexlib.course.export.cells import Cell, render, title_of
from complexlib.course.export.deck import deck
from complexlib.course.export.pdf import find_browser, print_deck
from complexlib.course.lessons import CourseError, write_whole


def refresh(paths: Sequence[Path]) -> None:
    for k, path in enumerate(paths, 1):
        print(f"[{k}/{len(paths)}] Running {path.name}")
        source = notebook.read(path)
        notebook.execute(source, path)
        notebook.settle(source, path)
        write_whole(path, notebook.as_saved(source))


def slides(paths: Sequence[Path], out: Path, *, run: bool, pdf: bool) -> None:
    browser = find_browser() if pdf else None
    chapters, links = _prepare(paths, out, run)
    advice = "In a deck, the arrow keys turn the slides, S opens the speaker notes, and F fills the screen."
    with _all_or_nothing(out) as draft:
        for cells, (name, title) in zip(chapters, links, strict=True):
            (draft / name).write_text(deck(cells, title), "utf-8")
            if browser:
                print(f"Printing {name}")
                print_deck(browser, draft / name)
        (draft / "index.html").write_text(pages.index("Slides", advice, links, pdf), "utf-8")


def site(paths: Sequence[Path], out: Path, *, run: bool) -> None:
    chapters, links = _prepare(paths, out, run)
    advice = "The players and landscapes work on these pages. The labs and the exercise checks need JupyterLab."
    with _all_or_nothing(out) as draft:
        for position, (cells, (name, _)) in enumerate(zip(chapters, links, strict=True)):
            (draft / name).write_text(pages.chapter(cells, links, position), "utf-8")
        (draft / "index.html").write_text(pages.index("The complex method", advice, links), "utf-8")


def _prepare(paths: Sequence[Path], out: Path, run: bool) -> tuple[list[list[Cell]], list[pages.Link]]:
    names = _page_names(paths, out)
    chapters, links = [], []
    for k, path in enumerate(paths, 1):
        source = notebook.read(path)
        running = run or notebook.was_never_run(source)
        print(f"[{k}/{len(paths)}] {'Running and converting' if running else 'Converting'} {path.name}")
        if running:
            notebook.execute(source, path)
        notebook.settle(source, path)
        chapters.append(render(source, path, names))
        links.append((names[path.name], title_of(chapters[-1], path)))
    return chapters, links


def _page_names(paths: Sequence[Path], out: Path) -> dict[str, str]:
    if out.exists() and not out.is_dir():
        raise CourseError(f"--out is {out}, which is a file. Name a folder.")
    names: dict[str, str] = {}
    for path in paths:
        name = "index-notebook.html" if path.stem.lower() == "index" else f"{path.stem}.html"
        if name.lower() in map(str.lower, names.values()):
            raise CourseError(f"Two notebooks would both become {name}. Rename {path}, or export it elsewhere.")
        names[path.name] = name
    for target in (out / name for name in ["index.html", *names.values()]):
        if target.exists() and pages.SIGNATURE.encode() not in target.read_bytes()[:200]:
            raise CourseError(f"{target} was not made by complexlib, and would be lost. Move it, or change --out.")
    return names


@contextmanager
def _all_or_nothing(out: Path) -> Iterator[Path]:
    """A folder to write in. Its files move to `out` only once all of them are whole."""
    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=out, prefix=".writing-") as draft:
        yield Path(draft)
        for file in sorted(Path(draft).iterdir()):
            file.replace(out / file.name)
    print(f"Done. Open {out / 'index.html'}")
