"""Each claim's first instances, tried here or by a worker that has no proof left to find."""

from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from analytic.claims import loader, sandbox
from analytic.claims.claim import Claim, TakesBalls
from analytic.claims.meaning import Language, Meaning
from analytic.errors import AnalyticError
from analytic.evidence.problem import Problem, Word
from analytic.evidence.search import Findings, Search
from analytic.evidence.templates import search_for
from analytic.formulas.terms import Term
from analytic.progress import Advance

_WORTH_LOADING = 20
"""For fewer claims than this, a worker would spend longer on loading their folder."""


def problem_of(meaning: Meaning) -> Problem:
    return _problem(
        meaning.claim, meaning.language, meaning.sorts, meaning.hypotheses, meaning.statement
    )


def _problem(
    claim: Claim,
    language: Language,
    sorts: Mapping[str, str],
    hypotheses: Sequence[Term],
    statement: Term,
) -> Problem:
    def read(text: str, more: Sequence[str]) -> Term:
        return language.read(text, {**sorts, **dict.fromkeys(more, "real")}, "number")

    words = {
        name: Word(definition.compute, isinstance(definition.compute, TakesBalls))
        for name, definition in language.definitions.items()
        if definition.compute
    }
    return Problem(claim.id, sorts, hypotheses, statement, words, claim.setting.instances, read)


def sampled(claim: Claim, effort: int = 1) -> Search:
    """The search on a claim after its first instances, with no prover."""
    search = search_for(problem_of(Meaning(claim, for_proof=False)), effort)
    search.sample()
    return search


@cache
def _library(folder: Path) -> dict[str, Claim]:
    return loader.by_id(loader.load_folder(folder))


def sample_from(folder: Path, bare: Problem, effort: int, seconds: float) -> Findings:
    """Runs in a worker. Functions cannot be sent there, so they come from its own claim."""
    claim = _library(folder)[bare.name]
    language = Language(tuple(claim.setting.definitions), for_proof=False, sorts=bare.sorts)
    search = Search(_problem(claim, language, bare.sorts, bare.hypotheses, bare.statement), effort)
    search.sample(seconds)
    return search.findings


def _can_change_hands(problem: Problem) -> bool:
    """Invented instances depend on all before them. Functions hold objects of their own file."""
    return problem.instances is not None and "function" not in problem.sorts.values()


class Sampling:
    """This process works from the first claim on, and any workers from the last one back."""

    def __init__(self, meanings: Sequence[Meaning], effort: int, seconds: float) -> None:
        self._effort, self._seconds = effort, seconds
        self.searches = [search_for(problem_of(meaning), effort) for meaning in meanings]
        self._lent: dict[Search, Future[Findings | None]] = {s: Future() for s in self.searches}
        self._lendable = deque(s for s in self.searches if _can_change_hands(s.problem))
        self._jobs: list[sandbox.Job] = []

    def run(self, advance: Advance) -> None:
        taken = []
        for search in self.searches:
            if self._lent[search].cancel():
                search.sample(self._seconds)
                advance(1)
            else:
                taken.append(search)
        for search in taken:
            if (findings := self._lent[search].result()) is None:
                search.sample(self._seconds)
            else:
                search.adopt(findings)
            advance(1)

    def lend(self, folder: Path) -> None:
        """For another thread. `folder` holds the claims, and is safe to load again."""
        if sum(not future.done() for future in self._lent.values()) < _WORTH_LOADING:
            return
        self._jobs.append(job := sandbox.Job())
        with suppress(IndexError):
            while self._lent[search := self._lendable.pop()].set_running_or_notify_cancel():
                findings = None
                try:
                    findings = job.run(self._ask, folder, search.problem)
                finally:
                    self._lent[search].set_result(findings)

    def _ask(self, folder: Path, problem: Problem) -> Findings | None:
        """None after any error, which this process then meets itself and can report."""
        bare = replace(problem, words={}, instances=None, read=None)
        request = "claims.sampling:sample_from", folder, bare, self._effort, self._seconds
        try:
            findings: Findings = sandbox.PROOFS.call(*request, seconds=2 * self._seconds + 5)
        except AnalyticError:
            return None
        return findings

    def close(self) -> None:
        self._lendable.clear()
        for job in self._jobs:
            job.cancel()
