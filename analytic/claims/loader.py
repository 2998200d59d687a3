"""Loads claim files. A claim file is Python, and loading it runs it."""

import importlib.util
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from itertools import count
from pathlib import Path
from types import ModuleType

from analytic.claims.claim import Claim
from analytic.errors import InputError, shorten

FORMAT_VERSION = 1
"""A file may state CLAIMS_FORMAT. One that does not is read as version 1."""

_package_numbers = count()


def load(paths: Iterable[Path]) -> list[Claim]:
    """The claims that the files bind at their top level, alone or in lists, in order."""
    claims: dict[int, Claim] = {}
    packages: dict[Path, str] = {}
    for path in paths:
        if not path.is_file():
            raise InputError(f"cannot read '{path}': no such file; check the path")
        folder = path.resolve().parent
        packages[folder] = packages.get(folder) or _package(folder)
        for value in vars(_module(path, packages[folder])).values():
            for item in value if isinstance(value, list | tuple) else [value]:
                if isinstance(item, Claim):
                    claims[id(item)] = item
    return list(claims.values())


def by_id(claims: Iterable[Claim]) -> dict[str, Claim]:
    library: dict[str, Claim] = {}
    for claim in claims:
        if library.setdefault(claim.id, claim) is not claim:
            raise InputError(f"two claims have the id '{claim.id}': rename one")
    return library


def _package(folder: Path) -> str:
    """A new package each time, so that relative imports work and edited files are read again."""
    spec = ModuleSpec(f"_analytic_claims_{next(_package_numbers)}", None, is_package=True)
    spec.submodule_search_locations = [str(folder)]
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    return spec.name


@contextmanager
def _beside(path: Path) -> Iterator[None]:
    sys.path.append(folder := str(path.resolve().parent))
    try:
        yield
    finally:
        sys.path.remove(folder)


def _module(path: Path, package: str) -> ModuleType:
    name = f"{package}.{path.stem.replace('.', '_')}"
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__, module.__package__ = str(path), package
    try:
        source = path.read_bytes()
        if source.startswith((b"\xff\xfe", b"\xfe\xff")):
            source = source.decode("utf-16").encode()
        with _beside(path):
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        line = frames[-1].lineno if frames else getattr(error, "lineno", None)
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        place = f", line {line}" if line else ""
        raise InputError(f"'{path}'{place} failed to run: {shorten(str(cause), 300)}") from error
    if (version := getattr(module, "CLAIMS_FORMAT", 1)) != FORMAT_VERSION:
        raise InputError(
            f"'{path}' has CLAIMS_FORMAT = {version!r}, and this release reads "
            f"{FORMAT_VERSION}: upgrade analytic"
        )
    return module
