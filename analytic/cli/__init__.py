"""The `analytic` command. Each command's module imports its work only when it runs."""

from analytic.cli.entry import main

__all__ = ["main"]
