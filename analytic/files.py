"""Files written whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from analytic.errors import InputError, shorten

PathLike = str | os.PathLike[str]
PICTURES = (".png", ".svg", ".pdf")


def is_input_name(text: str) -> bool:
    """Whether it names a file of a kind that `verify` reads."""
    return text.lower().endswith((".json", ".py", ".tex"))


def refuse_file_name(formula: object) -> None:
    """Read as a formula, it would get a complaint about its letters."""
    if isinstance(formula, str) and is_input_name(formula) and set(formula).isdisjoint("<>=%"):
        raise InputError(f"'{shorten(formula)}' is a file name, not a formula: use verify for it")


def check_writable(path: PathLike, suffixes: tuple[str, ...] = ()) -> Path:
    """Refuse a hopeless destination before any long work is spent on it."""
    target = Path(path)
    if suffixes and target.suffix.lower() not in suffixes:
        raise InputError(f"cannot tell the format of '{target}': end it in {' or '.join(suffixes)}")
    if os.path.exists(target) and not os.path.isfile(target):
        raise InputError(f"cannot write '{target}': it is not a regular file; name a file")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write '{target}': its folder does not exist; create it first")
    return target


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A scratch path that takes the place of `path` only if the block finishes."""
    target = check_writable(path).resolve()
    scratch = target.with_name(f".analytic-{os.urandom(6).hex()}.part")
    try:
        try:
            yield scratch
            if target.exists():
                scratch.chmod(target.stat().st_mode)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}; choose another place") from None


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
