"""The condition that a statement may lack, where it is refuted or has no value."""

from collections.abc import Iterator, Mapping, Set
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from analytic.claims.meaning import Meaning
from analytic.claims.standing import EXCLUDE_IT
from analytic.claims.verdict import Verdict
from analytic.errors import InputError
from analytic.exact.rationals import to_rational
from analytic.formulas.notes import of_one_index
from analytic.formulas.terms import (
    BINDERS,
    Term,
    conjuncts,
    literal,
    node,
    number,
    substitute,
    subterms,
)
from analytic.formulas.text import to_text
from analytic.formulas.whole import needs_whole


class Wording(NamedTuple):
    """How the user gives a condition, which takes the place of the {}."""

    adding: str
    beside_prose: bool = False
    """Whether the statement stands in a text, whose conditions cover other statements too."""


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


def advised(verdict: Verdict, wording: Wording, spoken: Set[str]) -> Verdict:
    """`spoken` holds the names in all the links of the statement's chain."""
    if verdict.claim is None or not (verdict.counterexample or verdict.reason.endswith(EXCLUDE_IT)):
        return verdict
    meaning = Meaning(verdict.claim, for_proof=False)
    exact = with_whole_numbers(verdict, wording.adding.format("{} integer"))
    notes = list(_empty_range(meaning, verdict.counterexample or {}, wording))
    if not notes and verdict.counterexample:
        notes += _single_step(meaning)
        notes += _negative_index(meaning, verdict.counterexample, wording)
    if not notes and exact is verdict:
        notes += _without_condition(meaning, wording, spoken)
    return replace(exact, notes=(*verdict.notes, *notes))


def _empty_range(meaning: Meaning, point: Mapping[str, str], wording: Wording) -> Iterator[str]:
    values: dict[str, Term] = {}
    for name in point.keys() & meaning.statement.free:
        with suppress(InputError):  # A sequence, or a number such as sqrt(2).
            values[name] = number(to_rational(point[name], name))
    parts = list(subterms(meaning.statement))
    bound = {name for part in parts if part.op in BINDERS for name in part.data}
    for part in (part for part in parts if part.op in ("sum", "product")):
        low, high, _ = part.args
        length = node("sub", high, low)
        if not length.free or not bound.isdisjoint(length.free):
            continue
        if (literal(substitute(length, values)) or 0) < 0:
            whole = ", ".join(name for name in counters(meaning) if name in length.free)
            needed = to_text(node("ge", high, low) if high.free else node("le", low, high))
            remedy = wording.adding.format(f"{whole} integer, {needed}" if whole else needed)
            yield (
                f"the range {to_text(low)}..{to_text(high)} is empty there, so the {part.op} is "
                f"{int(part.op == 'product')}: if that is not meant, {remedy}"
            )
            return


def _single_step(meaning: Meaning) -> Iterator[str]:
    """A recurrence without 'for all' says nothing of the other terms."""
    for condition in (part for term in meaning.hypotheses for part in conjuncts(term)):
        parts = subterms(condition, into_binders=False)
        terms = [part.args for part in parts if part.op == "apply" and part.args[1].free]
        indices = {name for _, index in terms for name in index.free}
        if len(indices) == 1 and len({sequence for sequence, _ in terms}) < len(terms):
            yield of_one_index(condition, min(indices))


def _negative_index(meaning: Meaning, point: Mapping[str, str], wording: Wording) -> Iterator[str]:
    parts = subterms(meaning.statement, into_binders=False)
    for name in sorted({name for p in parts if p.op == "apply" for name in p.args[1].free}):
        if meaning.sorts.get(name) == "integer" and point.get(name, "").startswith("-"):
            remedy = wording.adding.format(f"{name} >= 0")
            yield f"the index {name} is negative there: if that is not meant, {remedy}"


def _without_condition(meaning: Meaning, wording: Wording, spoken: Set[str]) -> Iterator[str]:
    conditions = [part.free for term in meaning.hypotheses for part in conjuncts(term)]
    limited = {name for name, sort in meaning.sorts.items() if sort == "integer"}.union(*conditions)
    loose = sorted(meaning.statement.free - limited)
    if not loose:
        return
    related = {*spoken, *meaning.statement.free}
    for _ in conditions:
        related.update(*(names for names in conditions if names & related))
    idle = sorted(limited - related)
    slips = [(given, name) for given in idle for name in loose if _alike(given, name)]
    if not slips and not wording.beside_prose and len(idle) == len(loose) == 1:
        slips = [(idle[0], loose[0])]
    for given, name in slips:
        yield f"{given} is not in the statement, and {name} has no condition: did you mean {name}?"
    if wording.beside_prose and not slips:
        names, verb = ", ".join(loose), "has" if len(loose) == 1 else "have"
        yield (
            f"{names} {verb} no condition, and the prose is not read: put what it assumes of "
            f"{names} in the comment"
        )


def _alike(one: str, other: str) -> bool:
    """As X and x, or eps and epsilon."""
    short, long = sorted((one.lower(), other.lower()), key=len)
    return short == long or (len(short) > 2 and long.startswith(short))
