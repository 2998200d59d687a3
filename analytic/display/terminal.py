"""Tables and progress bars for a terminal. Output is ASCII, and has colour only on a terminal."""

import os
import re
import shutil
import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from analytic.progress import Advance

_COLOURS = {"proved": "green", "checked": "cyan", "refuted": "red", "undecided": "yellow"}
_PATIENCE = 0.5
_PIPED_WIDTH = 100
_TO_COPY = re.compile(r"(?<=\badd )(?:--where )?'[^']{1,40}'")


def width() -> int:
    if sys.stdout.isatty() or "COLUMNS" in os.environ:
        return max(40, shutil.get_terminal_size().columns)
    return _PIPED_WIDTH


def wrapped(text: str, indent: int = 0, later: int = 2) -> str:
    """Breaks at spaces only, so that a number, an id or a condition to be copied stays whole."""
    return textwrap.fill(
        _TO_COPY.sub(lambda found: found[0].replace(" ", "\xa0"), text),
        width(),
        initial_indent=" " * indent,
        subsequent_indent=" " * later,
        break_long_words=False,
        break_on_hyphens=False,
    ).replace("\xa0", " ")


def grid(header: Sequence[str], rows: Sequence[Sequence[str]], *, whole_first: bool = False) -> str:
    """Cells wrap when the terminal is narrow, the first column last; nothing is cut off."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rule = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
    table = Table(box=rule, show_edge=False, pad_edge=False, collapse_padding=True)
    for title in header:
        table.add_column(title, overflow="fold")
    if whole_first and max((len(row[0]) for row in rows), default=0) < width() - 22:
        table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for row in rows:
        table.add_row(*(Text(cell, _COLOURS.get(cell, "")) for cell in row))
    console = Console(width=width(), force_terminal=sys.stdout.isatty())
    with console.capture() as capture:
        console.print(table)
    return "\n".join(line.rstrip() for line in capture.get().splitlines())


class ProgressBars:
    """A listener that draws on standard error, once the work has proved to be long."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._bars: Any = None

    def _shown(self) -> Any:
        if self._bars is None and time.monotonic() - self._began > _PATIENCE:
            from rich.console import Console
            from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

            columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
            self._bars = Progress(
                *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
            )
        return self._bars

    @contextmanager
    def __call__(self, title: str, total: int | None) -> Iterator[Advance]:
        began, done, bar = time.monotonic(), 0, None
        outermost = self._bars is None or not self._bars.tasks

        def advance(steps: int) -> None:
            nonlocal done, bar
            done += steps
            if bar is not None:
                self._bars.update(bar, completed=done)
            elif (
                time.monotonic() - began > _PATIENCE / (5 if outermost else 1)
                and self._shown() is not None
            ):
                bar = self._bars.add_task(title, total=total, completed=done)
                self._bars.start()

        try:
            yield advance
        finally:
            if bar is not None:
                self._bars.remove_task(bar)
                if not self._bars.tasks:
                    self._bars.stop()
