"""Chooses tactics by the form of the goal."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from analytic.formulas.terms import RELATIONS, Term, conjuncts
from analytic.kernel.kinds import Refusal, require
from analytic.kernel.theorem import Theorem
from analytic.tactics import (
    comparisons,
    connectives,
    convergence,
    eventually,
    existence,
    factoring,
    induction,
    splitting,
    values,
    wholeness,
)
from analytic.tactics.building import operators
from analytic.tactics.deciding import GLANCE, QUICK, THOROUGH, Decision
from analytic.tactics.deduction import assume
from analytic.tactics.samples import is_evaluable
from analytic.tactics.scope import Attempt, Exhausted, Scope, offered

WORK, _FIRST_LOOK = 4000, 500
_DEEPEST = 70


def finish(scope: Scope, goal: Term, *, prepared: bool = False, briefly: bool = False) -> Theorem:
    """Proves one goal of a claim. Written steps have mostly `prepared` it for Z3."""
    search, decision = scope.search, Decision(scope, goal)

    def analysis(work: float) -> Theorem:
        search.failed.clear()
        search.limits = {key: limit for key, limit in search.limits.items() if limit is not None}
        return scope.within(work, partial(prove, scope, goal))

    if scope.known.issuperset(conjuncts(goal)):
        return assume(goal)
    quick = partial(decision.cheapest_first, QUICK)
    thorough, first_look = partial(decision.insist, THOROUGH), partial(analysis, _FIRST_LOOK)
    stages: list[Attempt] = [first_look] if briefly else [partial(analysis, WORK), quick, thorough]
    if prepared or not _is_plain(scope, goal):
        later = [] if briefly else [first_look, thorough, partial(analysis, WORK)]
        stages = [partial(_by_algebra, scope, goal), quick, *later]
    search.limit = math.inf
    for stage in stages:
        with suppress(Refusal):
            return stage()
    search.suspects += decision.suspects()
    raise Refusal("no tactic applies")


def _by_algebra(scope: Scope, goal: Term) -> Theorem:
    """Identities of exp, log and powers, of which Z3 knows little."""
    require(
        goal.op == "eq" and not factoring.is_algebraic(goal) and is_evaluable(goal),
        "it is an equation",
    )
    return scope.within(_FIRST_LOOK, partial(comparisons.by_identity, scope.deeper(), goal))


def _is_plain(scope: Scope, goal: Term) -> bool:
    """Without quantified facts and unknown functions, so that samples can guide the search."""
    return scope.samples(goal).complete and operators(goal).isdisjoint(
        ("apply", "least", "greatest")
    )


def prove(scope: Scope, goal: Term) -> Theorem:
    search, parts = scope.search, conjuncts(goal)
    if scope.known.issuperset(parts):
        return assume(goal)
    for theorem in search.proved.get(goal, ()):
        if scope.known.issuperset(theorem.assumptions):
            return theorem
    key = scope.known, goal
    if scope.depth >= search.failed.get(key, _DEEPEST):
        raise Refusal("it was tried before")
    search.failed[key] = scope.depth  # This also stops a goal from leading back to itself.
    try:
        theorem = _search(scope, goal)
    except Exhausted:
        search.failed.pop(key, None)
        raise
    search.failed.pop(key, None)
    search.proved.setdefault(goal, []).append(theorem)
    return theorem


def _search(scope: Scope, goal: Term) -> Theorem:
    samples = scope.samples(goal)
    if samples.complete and (point := samples.counterexample(goal)) is not None:
        scope.search.suspects += [point] * (scope.depth == 0)
        raise Refusal("it fails at a sample")
    attempts = _attempts(scope, goal, Decision(scope.deeper(), goal))
    return scope.first(attempts, share=1 if connectives.is_reversible(goal) else 0.8)


def _attempts(scope: Scope, goal: Term, decision: Decision) -> Iterator[Attempt]:
    if not _is_plain(scope, goal) and scope.depth:
        yield partial(decision.attempt, GLANCE, ["linear", "real"])
    if connectives.is_reversible(goal):
        yield partial(
            connectives.taken_apart, scope if _is_plain(scope, goal) else scope.deeper(), goal
        )
    elif goal.op in RELATIONS:
        yield from comparisons.attempts(scope, goal, decision)
    elif goal.op in eventually.GOALS:
        yield from offered(eventually.attempts(scope, goal))
    else:
        yield partial(decision.attempt, GLANCE, ["linear"])
        yield from offered(splitting.substitutions(scope, goal))
        if goal.op == "converges":
            yield from offered(splitting.signs_of_bases(scope.deeper(), goal))
        for tactic in (
            connectives,
            values,
            convergence,
            existence,
            *[wholeness] * (goal.op == "whole"),
        ):
            yield from offered(tactic.attempts(scope, goal))
        yield partial(decision.attempt, GLANCE)
        yield from offered(induction.attempts(scope, goal))
