"""Lets results show themselves in a notebook without importing the display layer."""

from importlib import import_module
from typing import Any


def display_function(module: str, name: str) -> Any:
    """A function of `analytic.display`, bound when first shown: the only upward reference."""
    return getattr(import_module(f"analytic.display.{module}"), name)


class Presentable:
    def _repr_markdown_(self) -> str:
        return str(display_function("notebook", "as_markdown")(self))
