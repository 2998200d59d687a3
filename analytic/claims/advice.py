"""The condition that a statement may lack, where it is refuted or has no value."""

from dataclasses import replace
from typing import NamedTuple

from analytic.claims.meaning import Meaning
from analytic.claims.standing import EXCLUDE_IT
from analytic.claims.verdict import Verdict
from analytic.formulas.whole import needs_whole


class Wording(NamedTuple):
    """How the user gives a condition, which takes the place of the {}."""

    adding: str


IN_PYTHON = Wording("add '{}' to where")
ON_COMMAND_LINE = Wording("add --where '{}'")


def counters(meaning: Meaning) -> list[str]:
    """The real variables that stand where only a whole number has a meaning."""
    terms = (meaning.statement, *meaning.hypotheses)
    return [
        name
        for name, sort in meaning.sorts.items()
        if sort == "real" and any(needs_whole(term, name, meaning.sorts) for term in terms)
    ]


def with_whole_numbers(verdict: Verdict, remedy: str) -> Verdict:
    """If a fraction left it undefined, `remedy` is given, with the variables in its {}."""
    cause = verdict.reason.removesuffix(EXCLUDE_IT)
    if verdict.claim is None or cause == verdict.reason or "not a whole number" not in cause:
        return verdict
    names = ", ".join(counters(Meaning(verdict.claim, for_proof=False)))
    return replace(verdict, reason=f"{cause}; {remedy.format(names)}") if names else verdict


def advised(verdict: Verdict, wording: Wording) -> Verdict:
    return with_whole_numbers(verdict, wording.adding.format("{} integer"))
