"""`verify`: where the claims engine meets the paper, files and certificates."""

import os
import re
import runpy
from functools import cache
from pathlib import Path
from typing import Any

from analytic.claims import loader
from analytic.claims.advice import with_whole_numbers
from analytic.claims.claim import Claim
from analytic.claims.runner import Runner
from analytic.claims.verdict import Report, Verdict
from analytic.errors import InputError, shorten, unknown_name
from analytic.exact.rationals import brief
from analytic.files import PathLike, is_input_name
from analytic.ski.certificates.checker import broken_constraint
from analytic.ski.certificates.reader import read_certificate
from analytic.tex.manuscript import verify_manuscript
from analytic.time_limits import VERIFY_SECONDS, to_seconds


def _proofs() -> Path:
    """proofs/ lies beside the package in a clone, and inside it in a wheel."""
    package = Path(__file__).parent
    return package / "proofs" if (package / "proofs").is_dir() else package.parent / "proofs"


@cache
def paper_claims() -> dict[str, Claim]:
    return loader.by_id(loader.load_folder(_proofs()))


@cache
def paper_contents() -> dict[str, Any]:
    """The tables of proofs/contents.py, by name."""
    return runpy.run_path(str(_proofs() / "contents.py"))


def is_under(id: str, head: str) -> bool:
    """Whether `id` is `head` or one of its parts."""
    return id == head or id.startswith(f"{head}.")


def _family(id: str, library: dict[str, Claim]) -> list[str]:
    """The claim with this id, and its parts."""
    if not (found := [other for other in library if is_under(other, id)]):
        if os.path.isfile(f"{id}.tex"):
            raise InputError(f"unknown claim '{shorten(id)}': for the file, add .tex to its name")
        if os.path.exists(id):
            raise InputError(f"cannot verify '{shorten(id, 200)}': name a .tex, .py or .json file")
        if re.search(r"[<>=≤≥≠≈^]|\A\s*[$\\]", id):
            formula = shorten(id.strip())
            raise InputError(f"'{formula}' is a formula, not a claim's id: use check for it")
        raise unknown_name("claim", id, list(library))
    return found


def _certificate_verdict(path: Path) -> Verdict:
    certificate = read_certificate(path)
    tails = ", ".join(f"{brief(gamma)}:{brief(delta)}" for gamma, delta in certificate.tails)
    outcome = "no distribution exists"
    if certificate.ratio is not None:
        outcome = f"the optimal ratio is {brief(certificate.ratio)}"
    claim = f"for n = {certificate.n} and tails [{tails}], {outcome}"
    statement = f"the certificate proves that, {claim}"
    if (fault := broken_constraint(certificate)) is None:
        return Verdict(str(path), "proved", claim, statement)
    reason = "the certificate does not prove its claim"
    return Verdict(str(path), "refuted", reason, statement, counterexample={"constraint": fault})


def verify(
    *targets: Claim | PathLike, deep: bool = False, timeout: float | str | None = None
) -> Report:
    """Verify the paper, or the given claim ids, Claim objects, and .tex, .py and .json files.

    A claim file is Python, and it is run. An id brings its parts and all that they use; beside
    claim files or Claim objects, it selects among those. `timeout` is in seconds a claim.

    >>> verify("observation-2")["observation-2"].verdict
    'proved'
    """
    seconds = None if timeout is None else to_seconds(timeout)
    names: list[str] = []
    own: list[Claim] = []
    for target in targets:
        if isinstance(target, Claim):
            own.append(target)
        elif isinstance(target, str | os.PathLike):
            names.append(os.fspath(target))
        else:
            raise InputError(f"cannot verify {shorten(repr(target))}: give ids, paths or claims")
    certificates = [Path(name) for name in names if name.lower().endswith(".json")]
    files = [Path(name) for name in names if name.lower().endswith(".py")]
    ids = [name for name in names if not is_input_name(name)]
    own += loader.load(files)
    if files and not own:
        raise InputError(f"'{files[0]}' holds no claims: bind each, as in LEMMA = Claim(...)")
    library = loader.by_id(own) if own else paper_claims() if ids or not targets else {}
    chosen = [member for id in ids for member in _family(id, library)] if ids else list(library)
    verdicts = [_certificate_verdict(path) for path in certificates]
    for name in dict.fromkeys(name for name in names if name.lower().endswith(".tex")):
        verdicts += verify_manuscript(Path(name), deep=deep, seconds=seconds)
    folder = None if own else _proofs()
    runner = Runner(library, deep=deep, seconds=seconds or VERIFY_SECONDS, folder=folder)
    remedy = "move {} to the setting's integers"
    return Report([with_whole_numbers(found, remedy) for found in runner.run(chosen)] + verdicts)
