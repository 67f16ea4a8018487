"""The two tiers of tests, and what we add to nbval's run of the lessons."""

import os

import pytest
from nbval.plugin import IPyNbCell

from complexlib.course.lessons import PUBLISHING
from tests.saved_outputs import difference, outputs_from

# nbval's kernels inherit this, so the lessons are tested on the course's code, and never on a learner's.
os.environ[PUBLISHING] = "1"


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")
    parser.addoption("--compare-saved", action="store_true", help="fail if a lesson's saved output is stale")


def pytest_configure(config):
    """The slow tests are left out, unless the command has --all, or chooses tests by path, by -k or by -m."""
    has_paths = config.args_source == pytest.Config.ArgsSource.ARGS
    if not (config.option.all or has_paths or config.option.keyword or config.option.markexpr):
        config.option.markexpr = "not slow"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Listens to the kernel while nbval runs a cell, for two faults that nbval would pass."""
    if not isinstance(item, IPyNbCell):
        return (yield)
    kernel, messages = item.parent.kernel, []
    get_message = kernel.get_message

    def keep_message(*arguments, **options):
        messages.append(get_message(*arguments, **options))
        return messages[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "get_message", keep_message)
        result = yield

    # nbval looks for errors only among a cell's outputs. A mistyped magic is an error only in the kernel's reply.
    replies = [message["content"] for message in messages if message["msg_type"] == "execute_reply"]
    if replies and replies[-1]["status"] == "error" and not item.options["check_exception"]:
        item.raise_cell_error(f"The cell failed with {replies[-1]['ename']}: {replies[-1]['evalue']}")
    saved, tags = item.cell.outputs, item.cell.metadata.get("tags", ())
    if item.config.option.compare_saved and (fault := difference(saved, outputs_from(messages), tags)):
        item.raise_cell_error(f"The saved output is stale: {fault}. Run `python run.py refresh {item.parent.path}`.")
    return result
