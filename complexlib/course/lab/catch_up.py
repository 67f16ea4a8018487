"""A JupyterLab that was started before version 0.4.0 loads this name into each new kernel."""

from complexlib.tools.workspace.catch_up import load_ipython_extension

__all__ = ["load_ipython_extension"]
