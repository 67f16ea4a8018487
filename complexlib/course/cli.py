"""A `complexlib` script that was installed before version 0.4.0 imports `main` from here."""

from complexlib.tools.cli import main

__all__ = ["main"]
