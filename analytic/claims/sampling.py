"""A claim's first instances."""

from collections.abc import Sequence

from analytic.claims.claim import Claim, TakesBalls
from analytic.claims.meaning import Meaning
from analytic.evidence.problem import Problem, Word
from analytic.evidence.search import Search
from analytic.evidence.templates import search_for
from analytic.formulas.terms import Term


def problem_of(meaning: Meaning) -> Problem:
    language = meaning.language

    def read(text: str, more: Sequence[str]) -> Term:
        return language.read(text, {**meaning.sorts, **dict.fromkeys(more, "real")}, "number")

    words = {
        name: Word(definition.compute, isinstance(definition.compute, TakesBalls))
        for name, definition in language.definitions.items()
        if definition.compute
    }
    claim = meaning.claim
    parts = meaning.sorts, meaning.hypotheses, meaning.statement
    return Problem(claim.id, *parts, words, claim.setting.instances, read)


def sampled(claim: Claim, effort: int = 1) -> Search:
    """The search on a claim after its first instances, with no prover."""
    search = search_for(problem_of(Meaning(claim, for_proof=False)), effort)
    search.sample()
    return search
