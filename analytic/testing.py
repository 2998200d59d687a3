"""Run claims in your own pytest suite."""

from dataclasses import replace
from pathlib import Path

from analytic.claims import loader
from analytic.claims.claim import Claim
from analytic.files import PathLike
from analytic.tex.claim import LinkClaim
from analytic.tex.manuscript import marked_claims
from analytic.verification import verify

__all__ = ["assert_verified", "load_claims"]


def load_claims(*paths: PathLike) -> list[Claim]:
    """The claims in these files; of a .tex file, the links of its marked displays.

    A claim file is Python, and it is run.
    """
    files = list(map(Path, paths))
    papers = [path for path in files if path.suffix.lower() == ".tex"]
    claims = loader.load(path for path in files if path not in papers)
    return claims + [claim for path in papers for claim in marked_claims(path)]


def assert_verified(claim: Claim, *others: Claim, deep: bool = False) -> None:
    """Fail unless the claim gets its expected verdict. Its proof may use the `others`."""
    __tracebackhide__ = True
    verdict = verify(claim, *others, claim.id, deep=deep)[claim.id]
    if verdict.verdict == "undecided" and isinstance(claim, LinkClaim) and claim.from_one:
        other = verify(replace(claim.from_one, expect=claim.expect), deep=deep)[claim.id]
        verdict = verdict if other.verdict == "undecided" else other
    if not verdict.as_expected:
        place = f" at {verdict.counterexample}" if verdict.counterexample else ""
        raise AssertionError(f"{claim.id} is {verdict.verdict}{place}: {verdict.reason}")
