"""What is known at a point of a proof, and how much work is left to finish it.

A tactic takes a scope and a goal. It returns a theorem that assumes only the scope's facts, or
raises the kernel's Refusal.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from flint import fmpq

from analytic.formulas.terms import Term, conjuncts, fresh, variable
from analytic.kernel.kinds import Refusal
from analytic.kernel.logic import cut
from analytic.kernel.theorem import Theorem
from analytic.tactics.notes import Note, Part
from analytic.tactics.samples import Samples, samples_of

Attempt: TypeAlias = Callable[[], Theorem]
_ALWAYS_GRANTED = 400
_DEAD_ENDS = (Refusal, ArithmeticError, ValueError, RecursionError)
"""A guess may also end in an error of flint's, such as a number too large to round."""


class Exhausted(Refusal):
    """The work allowed for an attempt is used up."""


@dataclass
class Search:
    """One hunt for a proof. Work is counted, not timed, so a busy machine finds the same proof."""

    tactic: Callable[["Scope", Term], Theorem]
    spent: float = 0
    limit: float = 0
    proved: dict[Term, list[Theorem]] = field(default_factory=dict)
    failed: dict[tuple[frozenset[Term], Term], int] = field(default_factory=dict)
    limits: dict[object, Theorem | None] = field(default_factory=dict)
    values: dict[Term, list[Theorem]] = field(default_factory=dict)
    notes: dict[Theorem, Note] = field(default_factory=dict)
    suspects: list[dict[str, fmpq]] = field(default_factory=list)


@dataclass(frozen=True)
class Scope:
    search: Search
    facts: tuple[Term, ...] = ()
    values: tuple[tuple[str, Term], ...] = ()
    """What to try for quantified variables of these names."""
    unfold: tuple[Term, ...] = ()
    depth: int = 0
    inducted: frozenset[str] = frozenset()
    """Variables on which an induction is under way."""

    @cached_property
    def known(self) -> frozenset[Term]:
        return frozenset(self.facts)

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset().union(*(fact.free for fact in self.facts))

    @cached_property
    def integers(self) -> frozenset[str]:
        wholes = (fact.args[0] for fact in self.facts if fact.op == "whole")
        return frozenset(term.data for term in wholes if term.op == "var")

    def samples(self, *terms: Term) -> Samples:
        """Points that meet the facts, with values for the variables of these terms too."""
        return samples_of(self.facts, self.names.union(*(term.free for term in terms)))

    def only(self, facts: Iterable[Term]) -> "Scope":
        parts = (part for fact in facts for part in conjuncts(fact))
        return replace(self, facts=tuple(dict.fromkeys(parts)))

    def assuming(self, *facts: Term) -> "Scope":
        return self.only((*self.facts, *facts))

    def deeper(self, levels: int = 1) -> "Scope":
        return replace(self, depth=self.depth + levels)

    def fresh(self, name: str, *terms: Term) -> Term:
        return variable(fresh(name, self.names.union(*(term.free for term in terms))))

    def prove(self, goal: Term) -> Theorem:
        return self.search.tactic(self, goal)

    def settle(self, theorem: Theorem, *lemmas: Theorem) -> Theorem:
        """The theorem, with each assumption that is no fact taken from the lemmas or proved."""
        theorem = cut(theorem, *lemmas) if lemmas else theorem
        proofs = [self.prove(term) for term in theorem.assumptions if term not in self.known]
        return cut(theorem, *proofs) if proofs else theorem

    def spend(self, work: float) -> None:
        """A unit is about a millisecond."""
        self.search.spent += work
        if self.search.spent > self.search.limit:
            raise Exhausted("the search ran out of work")

    def within(self, work: float, attempt: Attempt) -> Theorem:
        search, limit = self.search, self.search.limit
        search.limit = min(limit, search.spent + work)
        try:
            return attempt()
        finally:
            search.limit = limit

    def first(self, attempts: Iterable[Attempt], share: float = 0.6) -> Theorem:
        """The first attempt that succeeds. None may use up the work of those after it."""
        for attempt in attempts:
            left = self.search.limit - self.search.spent
            try:
                return self.within(max(share * left, _ALWAYS_GRANTED), attempt)
            except _DEAD_ENDS:
                self.spend(0.1)
        raise Refusal("no tactic applies")

    def note(self, theorem: Theorem, *parts: Part) -> Theorem:
        """Says in words and formulas how the theorem was found, for the printed proof.

        Without any, it is routine, and neither it nor its steps are printed.
        """
        self.search.notes.setdefault(theorem, Note(self.facts, parts))
        return theorem


def offered(attempts: Iterable[Attempt]) -> Iterator[Attempt]:
    """A tactic that is refused while it plans has nothing more to offer."""
    with suppress(*_DEAD_ENDS):
        yield from attempts
