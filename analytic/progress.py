"""Progress reports from long work. They go nowhere until a caller listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Listener = Callable[[str, int | None], AbstractContextManager[Advance]]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def ignore(steps: int) -> None:
    """Take a progress report and drop it."""


def task(title: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """Open a task of `total` steps; the context gives the function that reports steps done."""
    listener = _listener.get()
    return nullcontext(ignore) if listener is None else listener(title, total)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
