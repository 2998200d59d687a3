"""Proves and tests claims side by side, and turns what it finds into verdicts."""

import os
from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from analytic.claims import proving, sandbox
from analytic.claims.attempts import Attempts
from analytic.claims.claim import Claim
from analytic.claims.meaning import Meaning
from analytic.claims.proving import Attempt, Prover
from analytic.claims.sampling import Sampling
from analytic.claims.standing import shown, standing
from analytic.claims.verdict import Verdict
from analytic.errors import AnalyticError
from analytic.evidence.problem import value_text
from analytic.evidence.search import Search
from analytic.formulas.terms import Term
from analytic.formulas.text import to_text
from analytic.progress import task

DEEP_EFFORT = 12
_GRACE_SECONDS = 0.4
"""How long the prover has to itself before the search digs, and to contradict a refutation."""
_LEAST_SECONDS = 1.0
"""However tight the limit, instances get this long."""


class Contradiction(AnalyticError):
    """A claim was both proved and refuted, so this library or a plugged-in solver is wrong."""


def _is_provable(statement: Term, seconds: float) -> bool:
    try:
        return proving.is_provable(statement, seconds)
    except sandbox.GaveUp:
        return False


class Runner:
    """`library` holds every claim that a proof may use.

    `seconds` limits a claim's proof, and the instances beside it; what follows gets as much again.
    If the library is a `folder` that is safe to load again, workers share the instances too.
    """

    def __init__(
        self,
        library: Mapping[str, Claim],
        *,
        deep: bool,
        seconds: float,
        folder: Path | None = None,
    ) -> None:
        self._library, self._seconds, self._folder = library, seconds, folder
        self._search_seconds = max(seconds, _LEAST_SECONDS)
        self._effort = DEEP_EFFORT if deep else 1
        self._prover = Prover(library, seconds)

    def run(self, ids: Sequence[str]) -> list[Verdict]:
        if not (order := self._prover.in_order(ids)):
            return []
        sandbox.PROOFS.start()
        attempts, verdicts = Attempts(self._prover, self._seconds), []
        # One core is for the instances.
        threads = max(1, min(_cores() - 1, sandbox.MOST_WORKERS - 1, len(order) // 8))
        for _ in range(threads):
            attempts.add_thread()
        with closing(attempts), task("Verifying", 2 * len(order)) as advance:
            for id in order:
                self._prover.prepare(id)
                if self._library[id].expect != "refuted":
                    attempts.submit(id)
                advance(0)
            meanings = [Meaning(self._library[id], for_proof=False) for id in order]
            with closing(Sampling(meanings, self._effort, self._search_seconds)) as sampling:
                if self._folder is not None and _cores() > 1:
                    for _ in range(threads):
                        attempts.then(partial(sampling.lend, self._folder))
                sampling.run(advance)
            # This process is mostly idle from here on, which frees a core.
            if sum(not f.done() for f in attempts.futures.values()) > 2 and _cores() > 1:
                attempts.add_thread()
            for meaning, search in zip(meanings, sampling.searches, strict=True):
                verdicts.append(self._judge(meaning, search, attempts, alone=len(order) == 1))
                advance(1)
            sandbox.PROOFS.require()
        return verdicts

    def _attempt(
        self, id: str, search: Search, attempts: Attempts, alone: bool
    ) -> tuple[Attempt, bool]:
        """The prover's result, and whether the search dug while it waited."""
        if id not in attempts.futures:
            if search.refuted:
                return Attempt("refuted"), False
            attempts.submit(id)
        before = None
        if alone and not search.refuted and not attempts.is_done(id, _GRACE_SECONDS):
            before = search.evidence.copy()
            search.dig(self._search_seconds / 2, stop=lambda: attempts.has_proved(id))
        if search.refuted and not attempts.is_done(id, _GRACE_SECONDS):
            attempts.cancel(id)
            return Attempt("refuted"), True
        attempt = attempts.futures[id].result()
        # What a proved claim reports must not depend on how long its proof took.
        clash = not search.evidence.first.keys().isdisjoint(("failed", "undefined"))
        if before is not None and attempt.failed is None and not clash:
            if not before.is_met:
                return attempt, search.evidence.is_met
            search.evidence = before
        return attempt, before is not None

    def _judge(
        self, meaning: Meaning, search: Search, attempts: Attempts, *, alone: bool
    ) -> Verdict:
        claim, seconds = meaning.claim, self._search_seconds
        attempt, has_dug = self._attempt(claim.id, search, attempts, alone)
        gap = self._prover.gap(claim.id, attempt)
        is_empty = False
        if not search.evidence.is_met and not search.evidence.held:
            job = sandbox.Job(self._seconds / 2)
            is_empty, models = job.run(self._prover.contradictory, claim)
            search.try_points(models, seconds / 4)

        def is_open() -> bool:
            return not (search.refuted or is_empty) and bool(gap or not search.evidence.is_met)

        if is_open() and not has_dug:
            search.dig(seconds / 2)
        if is_open():
            search.confirm(_is_provable, attempt.suspects, seconds / 2)
        if search.refuted:
            search.simplify(seconds / 4)
        verdict = self._verdict(meaning, search, attempt, gap, is_empty)
        self._prover.record(claim.id, attempt=attempt, verdict=verdict.verdict)
        return verdict

    def _verdict(
        self, meaning: Meaning, search: Search, attempt: Attempt, gap: str | None, is_empty: bool
    ) -> Verdict:
        claim, evidence, names = meaning.claim, search.evidence, list(meaning.sorts)
        fields: dict[str, Any] = {
            "read_as": to_text(meaning.as_written(claim.statement)),
            "hypotheses": (
                *(f"{name} integer" for name, sort in meaning.sorts.items() if sort == "integer"),
                *(to_text(meaning.as_written(text)) for text in claim.setting.given),
            ),
            "instances": len(evidence.held),
            "rests_on": tuple(attempt.uses),
            "expected": claim.expect,
            "claim": claim,
            "_steps": attempt.lines,
            "_examples": [shown(i, names) for i in evidence.held[:: len(evidence.held) // 3 + 1]],
        }
        for kind in ("failed", "undefined"):
            if gap is None and kind in evidence.first:
                raise Contradiction(
                    f"INTERNAL ERROR: '{claim.id}' was proved, yet fails at "
                    f"[{shown(evidence.first[kind][0], names)}]. Trust neither result. If a "
                    "definition has both formula and compute, they may differ; if not, report this"
                )
        if search.refuted:
            instance, result = evidence.first["failed"]
            point = {name: value_text(instance[name]) for name in names}
            point |= {name: text for name, text in result.witnesses.items() if name not in point}
            reason = result.detail or f"the statement is false{' there' * bool(point)}"
            return Verdict(claim.id, "refuted", reason, counterexample=point, **fields)
        return Verdict(claim.id, *standing(evidence, names, gap, is_empty), **fields)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
