"""Start JupyterLab on the lessons. What is set here lasts for this server only: no Jupyter setting is written."""

import os
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from complexlib.course.lessons import bundled_lessons, default_folder, make_folder
from complexlib.tools.workspace.originals import is_original
from complexlib.tools.workspace.rule import Version
from complexlib.tools.workspace.source import Source
from complexlib.tools.workspace.working_copy import RECORD, update

FIRST_LESSON = "00_start_here.ipynb"


def open_lab(folder: Path | None, options: list[str]) -> int:
    """Bring the learner's folder up to date, and serve it until JupyterLab is stopped. `options` are JupyterLab's."""
    from jupyterlab.labapp import LabApp  # slow to load

    if {"--help-all", "--version", "--generate-config"} & set(options):  # these start no server
        LabApp.launch_instance(options)
        return 0
    folder = (folder or default_folder()).resolve()
    make_folder(folder)
    source = Source(bundled_lessons())
    versions = source.versions(without=folder)
    other_server = _other_server(folder)  # before ours takes a port, which may be a dead one's
    os.chdir(folder)
    server = LabApp.initialize_server(_with_defaults(options, folder))
    server.web_app.settings.setdefault("page_config_hook", _without_news)
    _drop_dead_widgets(server.contents_manager)
    _let_kernels_catch_up(server.kernel_spec_manager)
    _trust_originals(server.contents_manager, versions)

    if folder.samefile(source.folder):
        report = [
            f"You are editing the course's source, in {folder}.",
            "Run `refresh` on a lesson before you commit it.",
        ]
    else:
        report = [f"Your lessons are in {folder}.", *update(folder, versions, other_server), *source.advice()]
    print("", "\n  ".join(report), "", sep="\n")
    server.start()
    return 0


def _with_defaults(options: list[str], folder: Path) -> list[str]:
    """The user's options, after ours for whatever they have not set."""
    defaults = {
        # A classroom may have no network.
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url": "None",
    }
    # Later, JupyterLab would reopen the learner's tabs, and then jump to this lesson while they were typing.
    if not (folder / RECORD).exists():
        defaults["--LabApp.default_url"] = f"/lab/tree/{FIRST_LESSON}"
    given = {option.partition("=")[0] for option in options}
    if not given & {"--notebook-dir", "--ServerApp.root_dir"}:  # the user's settings may name another folder
        for setting in ("ServerApp.root_dir", "FileContentsManager.root_dir", "FileContentsManager.preferred_dir"):
            defaults[f"--{setting}"] = str(folder)
    return [*(f"{name}={value}" for name, value in defaults.items() if name not in given), *options]


def _trust_originals(contents: Any, versions: list[Version]) -> None:
    """A signature covers a notebook's whole content, so this trusts the course's own lessons and nothing else."""
    import nbformat  # slow to load

    for version in versions:
        if is_original(version.content):
            contents.notary.sign(nbformat.reads(version.content.decode(), 4))


def _other_server(folder: Path) -> str:
    """Words for a running JupyterLab that can reach this folder. Empty if there is none."""
    from jupyter_server.serverapp import list_running_servers

    for other in list_running_servers():
        if folder.is_relative_to(Path(other["root_dir"]).resolve()) and _is_alive(other["url"], other["token"]):
            return f"the JupyterLab at {other['url']} (process {other['pid']})"
    return ""


def _is_alive(url: str, token: str) -> bool:
    """A crashed server leaves its file behind, and another program may get its process number or its port."""
    request = Request(f"{url}api/status", headers={"Authorization": f"token {token}"})
    try:
        build_opener(ProxyHandler({})).open(request, timeout=5).close()
    except HTTPError as refusal:
        return refusal.code == 403 and not token  # it wants a password
    except HTTPException:
        return False
    except OSError as error:  # one that is busy or suspended may still hold typing
        return not isinstance(getattr(error, "reason", error), ConnectionError)
    return True


def _let_kernels_catch_up(kernels: Any) -> None:
    """Load catch_up.py into each Python kernel that this server starts."""

    def with_extension(name: str, **options: Any) -> Any:
        spec = plain(name, **options)
        if "ipykernel_launcher" in spec.argv:
            spec.argv = [*spec.argv, "--ext=complexlib.tools.workspace.catch_up"]
        return spec

    plain, kernels.get_kernel_spec = kernels.get_kernel_spec, with_extension


def _without_news(_: object, page: dict[str, Any]) -> dict[str, Any]:
    disabled = [*page.get("disabledExtensions", []), "@jupyterlab/apputils-extension:announcements"]
    return page | {"disabledExtensions": disabled}


def _drop_dead_widgets(contents: Any) -> None:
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
