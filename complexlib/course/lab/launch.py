"""Start JupyterLab on the lessons. What is set here lasts for this server only: no Jupyter setting is written."""

import os
from pathlib import Path
from typing import Any

from complexlib.course.lab.originals import committed, never_saved, stashed
from complexlib.course.lab.working_copy import WorkingCopy
from complexlib.course.lessons import bundled_lessons, default_folder, make_folder

FIRST_LESSON = "00_start_here.ipynb"


def open_lab(folder: Path | None, options: list[str]) -> int:
    import nbformat
    from jupyterlab.labapp import LabApp

    if {"--help-all", "--version", "--generate-config"} & set(options):  # these start no server
        LabApp.launch_instance(options)
        return 0
    source, folder = bundled_lessons(), (folder or default_folder()).resolve()
    make_folder(folder)
    in_git = committed(source)
    lessons = in_git or never_saved(source)
    defaults = {
        "--LabApp.default_url": f"/lab/tree/{FIRST_LESSON}",
        # A classroom may have no network.
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url": "None",
    }
    given = {option.partition("=")[0] for option in options}
    os.chdir(folder)
    server = LabApp.initialize_server([*(f"{k}={value}" for k, value in defaults.items() if k not in given), *options])
    server.web_app.settings.setdefault("page_config_hook", _without_news)
    _let_labs_sleep(server.contents_manager)
    # A signature covers a notebook's whole content, so these vouch for the course's own lessons and nothing else.
    for content in lessons.values():
        server.contents_manager.notary.sign(nbformat.reads(content.decode(), 4))

    if folder.samefile(source):
        report = [f"You are editing the course's source, in {folder}."]
    else:
        report = [
            f"Your lessons are in {folder}.",
            *WorkingCopy(folder, lessons, in_use=_in_use(folder)).update(source),
        ]
        if in_git and any(
            (source / name).is_file() and (source / name).read_bytes() != in_git[name] for name in in_git
        ):
            git = f'    git -C "{source.parent}"'
            end_conflict = f"{git} reset --quiet -- {source.name}\n" if stashed(source) else ""
            report.append(
                f"Files in {source} have changed, so `git pull` may refuse. To put those changes aside, run\n"
                f"{end_conflict}{git} stash push -- {source.name}\n"
                "  That destroys nothing: `git stash pop` would bring them back."
            )
    print("", "\n  ".join(report), "", sep="\n")
    server.start()
    return 0


def _in_use(folder: Path) -> bool:
    from jupyter_server.serverapp import list_running_servers

    return any(folder.is_relative_to(Path(other["root_dir"]).resolve()) for other in list_running_servers())


def _without_news(_: object, page: dict[str, Any]) -> dict[str, Any]:
    disabled = [*page.get("disabledExtensions", []), "@jupyterlab/apputils-extension:announcements"]
    return page | {"disabledExtensions": disabled}


def _let_labs_sleep(contents: Any) -> None:
    """A lab's widgets die with the kernel, and JupyterLab would show an error in place of the picture beside them."""

    def drop_widgets(notebook: dict[str, Any]) -> None:
        for cell in notebook.get("cells", []):
            for output in cell.get("outputs", []):
                if "cl-reminder" in "".join(output.get("data", {}).get("text/html", "")):
                    output["data"].pop("application/vnd.jupyter.widget-view+json", None)

    def on_saving(model: dict[str, Any], **_: Any) -> None:
        if model.get("type") == "notebook":
            drop_widgets(model.get("content") or {})

    def on_opening(notebook: dict[str, Any], path: str = "") -> None:  # another Jupyter may have saved it
        check_signature(notebook, path)
        drop_widgets(notebook)

    contents.register_pre_save_hook(on_saving)
    check_signature, contents.mark_trusted_cells = contents.mark_trusted_cells, on_opening
