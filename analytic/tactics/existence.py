"""Goals that ask for a value: 'for some', and the one root of an equation."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from flint import fmpq

from analytic.exact.balls import endpoints
from analytic.formulas.terms import (
    ZERO,
    Term,
    all_of,
    conjuncts,
    instantiate,
    node,
    number,
    variable,
)
from analytic.kernel import calculus, logic, meanings
from analytic.kernel.kinds import Refusal, require
from analytic.kernel.logic import cut, discharge, specialise
from analytic.kernel.notation import at
from analytic.kernel.theorem import Theorem
from analytic.numeric.arithmetic import simplest_between
from analytic.tactics.building import minus, over, plus
from analytic.tactics.deduction import assume, deduce, for_every, part, shown_by, with_witness
from analytic.tactics.ranges import bounds
from analytic.tactics.scope import Attempt, Scope
from analytic.tactics.zeros import crossings, zeros

_TRIED_VALUES = 4


def attempts(scope: Scope, goal: Term) -> Iterator[Attempt]:
    if goal.op == "converges" and goal.args[0].op == "solution":
        yield lambda: part(solution_facts(scope, goal.args[0]), goal)
    if goal.op not in ("exists", "exists-real"):
        return
    x = scope.fresh(goal.data[0], goal)
    wanted = conjuncts(all_of(logic.in_range(goal, x), instantiate(goal, x)))
    equations = [term for term in wanted if term.op == "eq"]
    inside = scope.assuming(*(term for term in wanted if term not in equations))
    likely = (v for v in _candidates(scope, inside, goal, x, equations) if _fits(scope, goal, v))
    for value, _ in zip(likely, range(_TRIED_VALUES), strict=False):
        yield partial(_by_value, scope.deeper(), goal, value)
    for equation in equations[:1]:
        for ends in _brackets(inside, minus(*equation.args), x.data):
            yield partial(_by_sign_change, scope.deeper(), goal, x, equation, *ends)


def _meets(goal: Term, value: Term) -> Term:
    return all_of(logic.in_range(goal, value), instantiate(goal, value))


def _fits(scope: Scope, goal: Term, value: Term) -> bool:
    return scope.samples(goal).allows(_meets(goal, value))


def _candidates(
    scope: Scope, inside: Scope, goal: Term, x: Term, equations: list[Term]
) -> Iterator[Term]:
    yield from (value for name, value in scope.values if name == goal.data[0])
    for equation in equations:
        yield from zeros(inside, minus(*equation.args), x.data)
    lower, upper = ([bound.end for bound in side] for side in bounds(inside.facts, x.data))
    yield from (*lower, *upper)
    yield from (over(plus(low, high), number(2)) for low in lower for high in upper)
    for ends, step in ((lower, 1), (upper, -1)):
        for end in ends:
            yield from (plus(end, number(step)), plus(node("floor", end), number(step)))
    for value in inside.samples(goal).values(x)[::9] if not goal.free else ():
        yield number(endpoints(value.mid())[0])
    yield ZERO


def _by_value(scope: Scope, goal: Term, value: Term) -> Theorem:
    theorem = shown_by(goal, value, scope.prove(_meets(goal, value)))
    return scope.note(theorem, goal, ": take ", node("eq", variable(goal.data[0]), value), ".")


def _brackets(inside: Scope, g: Term, name: str) -> Iterator[tuple[Term, Term]]:
    lower, upper = bounds(inside.facts, name)
    if lower and upper:
        yield lower[0].end, upper[0].end
    for root in crossings(inside.samples(g), g, name) if g.free == {name} else ():
        middle = endpoints(root)[0]
        for width in (fmpq(1, 10), fmpq(1, 10**5)):
            low = simplest_between(middle - width, middle - width / 10)
            yield number(low), number(simplest_between(middle + width / 10, middle + width))


def _by_sign_change(
    scope: Scope, goal: Term, x: Term, equation: Term, low: Term, high: Term
) -> Theorem:
    g = node("sub", *equation.args)
    exists = scope.settle(calculus.intermediate_value(g, x.data, low, high))
    *within, is_zero = conjuncts(instantiate(exists.conclusion, x))
    solves = deduce(equation, [assume(is_zero)], equation.args)
    inner = scope.assuming(*within, equation)
    theorem = with_witness(
        exists, x.data, cut(shown_by(goal, x, inner.prove(_meets(goal, x))), solves)
    )
    return scope.note(
        theorem, g, " changes sign between ", low, " and ", high, ", so it has a zero there."
    )


def solution_facts(scope: Scope, term: Term) -> Theorem:
    """That the solution exists, and meets its condition."""
    rule = meanings.solution(term)
    only_one = rule.assumptions[-1]
    x = variable(only_one.data[0])
    y = variable(only_one.args[0].data[0])
    require(scope.names.isdisjoint((x.data, y.data)), "the root's names are new")
    condition = instantiate(term, x)
    equation = next((part for part in conjuncts(condition) if part.op == "eq"), None)
    if equation is None:
        return scope.settle(rule)
    g, both = node("sub", *equation.args), only_one.args[0].args[0].args[0]
    ranges = [part for part in conjuncts(both) if part not in (equation, at(equation, x.data, y))]
    inner = scope.assuming(*ranges).deeper()
    narrower = _narrowed(scope, condition, g, x)
    lemmas = [*narrower, *(specialise(lemma, {x.data: y}) for lemma in narrower)]
    ordered = inner.assuming(*(lemma.conclusion for lemma in lemmas), node("lt", x, y))
    differs = discharge(node("lt", x, y), ordered.prove(node("ne", g, at(g, x.data, y))))
    swapped = specialise(differs, {x.data: y, y.data: x})
    roots = [assume(equation), assume(at(equation, x.data, y))]
    naming = [side for root in roots for side in root.conclusion.args if side.args]
    same = cut(deduce(node("eq", x, y), [differs, swapped, *roots], naming), *lemmas)
    unique = logic.generalise(only_one, x.data, for_every(y.data, both, same))
    return scope.note(scope.settle(rule, unique), condition, " holds for exactly one ", x, ".")


def _narrowed(scope: Scope, condition: Term, g: Term, x: Term) -> list[Theorem]:
    """A short range around the root, where the function is more likely to be monotone."""
    inside = scope.assuming(*(part for part in conjuncts(condition) if part.op != "eq"))
    for low, high in list(_brackets(inside, g, x.data))[-2:-1]:
        with suppress(Refusal):
            return [
                scope.assuming(condition)
                .deeper()
                .prove(all_of(node("le", low, x), node("le", x, high)))
            ]
    return []
