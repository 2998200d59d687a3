"""Monotone sequences: their limits exist, and bound their terms."""

from collections.abc import Iterator
from functools import partial

from flint import arb

from analytic.exact.balls import endpoints
from analytic.formulas.terms import FLIPPED, ONE, ZERO, Term, node, number, variable
from analytic.kernel import limits, meanings
from analytic.kernel.kinds import require
from analytic.kernel.logic import cut
from analytic.kernel.notation import FOLDS, INFINITY, Approach, at
from analytic.kernel.theorem import Theorem
from analytic.numeric.arithmetic import simplest_between
from analytic.tactics import induction
from analytic.tactics.building import ORDERS, minus, operators, plus, sides
from analytic.tactics.deduction import assume, deduce, part, transported
from analytic.tactics.eventually import limit_bound, stated_limit, without
from analytic.tactics.forms import equal, tidy
from analytic.tactics.limits import limit_of
from analytic.tactics.nearness import neighbourhood, target_of
from analytic.tactics.samples import Samples
from analytic.tactics.scope import Attempt, Scope


def _sequence(term: Term) -> tuple[Approach, Term] | None:
    """The sequence whose limit the term is."""
    if term.op == "limit-whole" and term.args[0] is INFINITY:
        return Approach.of(term), term.args[1]
    if term.op in FOLDS and term.args[1] is INFINITY:
        tends = meanings.series(term, ONE).assumptions[0]
        return Approach.of(tends), tends.args[2]
    return None


def attempts(scope: Scope, goal: Term) -> Iterator[Attempt]:
    """For 'it converges', and for a comparison with a limit that has no closed form."""
    for term in goal.args:
        if (found := _sequence(term)) is not None and scope.depth < 6:
            if goal.op == "converges":
                yield lambda: part(_converging(scope, term, *found)[1], goal)  # noqa: B023
            elif goal.op in ORDERS:
                yield partial(_compared, scope, goal, term, *found)


def _converging(outer: Scope, term: Term, way: Approach, g: Term) -> tuple[Theorem, Theorem]:
    """That the sequence tends to its limit, and that the term has this value."""
    scope = without(outer, way.name)
    late = scope.assuming(*neighbourhood(way, 3))
    samples, step = late.samples(g), minus(g, at(g, way.name, minus(variable(way.name), ONE)))
    sign = samples.sign(step)
    require(bool(sign) and g.free == {way.name}, "the sequence is monotone")
    values = [
        (sign or 1) * endpoints(value.mid())[0] for value in samples.values(g) if value.is_finite()
    ]
    bound = number((sign or 1) * (max(values).ceil() + 1))
    tends = outer.settle(
        scope.settle(limits.monotone_convergence(way.name, g, "ge" if sign == 1 else "le", bound))
    )
    scope.note(tends, g, " is monotone and does not pass ", bound, ", so it converges.")
    rule = limits.limit if term.op == "limit-whole" else meanings.series
    return tends, cut(rule(term, target_of(tends)), tends)


def _compared(scope: Scope, goal: Term, term: Term, way: Approach, g: Term) -> Theorem:
    level, op = (
        (goal.args[1], goal.op) if goal.args[0] is term else (goal.args[0], FLIPPED[goal.op])
    )
    tends, has_value = _converging(scope, term, way, g)
    inner, weak = without(scope, way.name), f"{op[0]}e"
    margin = level if op == weak else _short_of(level, g, way.name, op)
    late = limit_bound(inner, tends, assume(node(weak, g, margin)))
    premises = [
        late,
        part(has_value, has_value.conclusion.args[1]),
        scope.prove(node(op, margin, level)),
    ]
    return scope.settle(deduce(goal, premises, [term, target_of(tends), margin, level]))


def _short_of(level: Term, g: Term, name: str, op: str) -> Term:
    """A number a little on the limit's side of the level."""
    far = Samples([{name: arb(2000)}])
    gap, there = (endpoints(far.values(term)[0].mid())[0] for term in (minus(g, level), level))
    require(far.allows(node(op, g, level)) and gap != 0, "late terms are on the right side")
    return number(simplest_between(*sorted((there + gap / 100, there + gap / 10))))


def tails(scope: Scope, goal: Term) -> Iterator[Attempt]:
    """Where the gap shrinks at every step, it is at least its limit."""
    if goal.op in ORDERS and "factorial" in operators(goal) and scope.depth < 4:
        for name, _ in induction.candidates(scope, goal):
            yield partial(_from_the_limit, scope, goal, name)


def _from_the_limit(scope: Scope, goal: Term, name: str) -> Theorem:
    larger, smaller, _ = sides(goal)
    gap, here, m = (
        minus(node("log", larger), node("log", smaller)),
        variable(name),
        scope.fresh("m", goal),
    )
    following, later = at(gap, name, plus(here, ONE)), at(gap, name, m)
    loss = tidy(scope, minus(gap, following), spread=True)
    require(scope.samples(loss).sign(loss) == 1, "the gap shrinks")
    inner, start = scope.deeper(4), plus(here, ONE)
    shrinks = transported(
        inner.prove(node("gt", loss, ZERO)),
        lambda t: node("gt", t, ZERO),
        equal(inner, node("sub", gap, following), loss),
    )
    beyond = inner.assuming(node("whole", m), node("ge", m, start))
    stays = induction.by_one_step(beyond, node("le", later, following), m.data, start)
    limit = stated_limit(inner, limit_of(inner, Approach(m.data, INFINITY, "-whole"), later))
    premises = [
        shrinks,
        limit_bound(inner, limit, stays),
        inner.prove(node("ge", target_of(limit), ZERO)),
    ]
    logs = deduce(node("gt", gap, ZERO), premises, [gap, following, target_of(limit)])
    theorem = deduce(
        goal,
        [logs, *(inner.prove(node("gt", side, ZERO)) for side in (larger, smaller))],
        goal.args,
    )
    return scope.note(
        theorem, goal, ", as ", gap, " falls at each step, towards ", target_of(limit), "."
    )
