"""`check`: one typed statement, alone or about the optimum."""

import re
from collections.abc import Iterable

from analytic.claims import chains
from analytic.claims.advice import IN_PYTHON, Wording
from analytic.claims.claim import Setting
from analytic.claims.meaning import Meaning
from analytic.claims.one_line import Text
from analytic.claims.verdict import Verdict
from analytic.errors import InputError, LimitError, shorten
from analytic.files import refuse_file_name
from analytic.formulas.text import to_text
from analytic.time_limits import CHECK_SECONDS, to_seconds

MAX_LINKS = 50
_RESULT = r"(?i)(?:theorem|lemma|claim|corollary|observation)[- ]?\d+[\w.-]*"


def check(
    statement: str,
    where: str | Iterable[str] = (),
    *,
    n: object = None,
    tails: Iterable[object] = (),
    deep: bool = False,
    timeout: float | str = CHECK_SECONDS,
) -> Verdict:
    """Prove, check or refute one statement, typed or in LaTeX, under the conditions in `where`.

    With `n` or `tails`, the words lambda, f, F, alpha and risk are those of the optimum.
    A chain such as a = b <= c has a verdict for each link in `.links`.

    >>> check("sqrt(x^2) = x").counterexample
    {'x': '-1'}
    >>> check("sqrt(x^2) = x", where="x >= 0").verdict
    'proved'
    """
    return verdict_on(statement, where, IN_PYTHON, n=n, tails=tails, deep=deep, timeout=timeout)


def verdict_on(
    statement: str,
    where: str | Iterable[str],
    wording: Wording,
    *,
    n: object,
    tails: Iterable[object],
    deep: bool,
    timeout: float | str,
) -> Verdict:
    seconds = to_seconds(timeout)
    refuse_file_name(statement)
    if isinstance(statement, str) and re.fullmatch(_RESULT, statement):
        raise InputError(f"'{shorten(statement)}' is an id, not a formula: use verify for it")
    if not isinstance(where, Iterable):
        raise InputError(f"where = {shorten(repr(where))} is not text: write where='x > 0'")
    conditions = [where] if isinstance(where, str) else list(where)
    text = Text(statement, conditions, _base(n, tails))
    whole = text.whole()
    read_as = to_text(Meaning(whole, for_proof=False).as_written(whole.statement))
    links = chains.links_of(text)
    if len(links) == 1:
        return chains.judge(links[0], deep=deep, seconds=seconds, wording=wording)
    if len(links) > MAX_LINKS:
        raise LimitError(f"{len(links)} links are past the limit of {MAX_LINKS}: split the chain")
    verdicts = chains.judge_each(links, deep=deep, seconds=seconds, wording=wording)
    return chains.combined(whole, read_as, verdicts)


def _base(n: object, tails: Iterable[object]) -> Setting:
    if n is None and not tails:
        return Setting()
    from analytic.ski.words import optimal_solution

    return optimal_solution(n=n, tails=tails)
