"""Plans a proof by derivatives: which variable, what to divide by first, and where to cut.

Dividing by the coefficient of a logarithm, or by an exponential, lets the derivative lose a term.
Its sign is then a simpler goal of the same kind.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import product as pairs

from analytic.exact.balls import endpoints
from analytic.formulas.terms import ONE, Term, node, number, variable
from analytic.kernel.derivatives import differentiate
from analytic.kernel.kinds import Refusal
from analytic.kernel.notation import INFINITY, MINUS_INFINITY, at
from analytic.kernel.ratios import RING, Polynomial, Ratio
from analytic.kernel.theorem import Theorem
from analytic.numeric.arithmetic import simplest_between
from analytic.tactics import balls, splitting
from analytic.tactics.building import above_zero, operators, over
from analytic.tactics.deduction import deduce
from analytic.tactics.forms import Forms, equal, monomial, normal, tidy
from analytic.tactics.monotony import Stretch, between_ends, from_an_end
from analytic.tactics.ranges import bounds
from analytic.tactics.scope import Attempt, Scope
from analytic.tactics.zeros import zeros

_ALGEBRAIC = {"var", "pi", "root"}
_MOST_PLANS, _LONGEST = 4, 400


@dataclass(frozen=True, eq=False)
class Plan:
    """The goal's formula is `divisor` times h, and `slope` is the derivative of h."""

    stretch: Stretch
    divisor: Term
    h: Term
    slope: Term
    sign: int | None
    difficulty: float


def difficulty(forms: Forms, value: Ratio, name: str) -> float:
    """A guess at how hard the sign of a formula is to prove."""
    total = 0.0
    for factor, degree in forms.factors(value)[1]:
        places = forms.places(factor)
        hard = [p for p in places if forms.atoms[p].kind not in _ALGEBRAIC and forms.atom(p).free]
        total += len(factor) / (20 if degree > 0 else 100)
        if len(factor) > 1 and hard and len({value > 0 for value in factor.coeffs()}) > 1:
            groups = forms.coefficients(factor, hard)
            if len(factor) == 2 and len(hard) == 1 and name not in _free_in(forms, groups.values()):
                continue  # A function against a constant is settled by its inverse.
            total += sum(
                4 + 2 * forms.atom(p).depth * (name in forms.atom(p).free) / 3 for p in hard
            )
            total += 3 * len(groups) + min(int(part.total_degree()) for part in groups.values())
            total += sum(int(part.total_degree()) for part in groups.values()) / 4
    return total


def _free_in(forms: Forms, polynomials: Iterable[Polynomial]) -> set[str]:
    return {name for polynomial in polynomials for name in forms.term(polynomial).free}


def _stretches(scope: Scope, name: str) -> Iterator[Stretch]:
    lower, upper = ([bound.end for bound in side[:2]] for side in bounds(scope.facts, name))
    for low, high in pairs(lower or [MINUS_INFINITY], upper or [INFINITY]):
        yield Stretch(scope, name, low, high)


def _divisors(forms: Forms, polynomial: Polynomial, name: str) -> list[Polynomial]:
    moving = [p for p in forms.places(polynomial) if name in forms.atom(p).free]
    hard = [p for p in moving if forms.atoms[p].kind not in _ALGEBRAIC]
    found = []
    for place in (p for p in hard if forms.atoms[p].kind != "exp"):
        groups = forms.coefficients(polynomial, [place])
        found.append(groups[max(groups)])
    growing = [p for p in hard if forms.atoms[p].kind == "exp"]
    groups = forms.coefficients(polynomial, growing)
    for key in {max(groups): 0, min(groups): 0} if growing else ():
        scale = monomial(growing, key)
        found += [scale, scale * groups[key]] if len(groups) == 2 else [scale]
    unique = {str(each / each.leading_coefficient()): each for each in found}
    return [each for each in unique.values() if name in forms.term(each).free]


def _scalings(g: Term, forms: Forms, value: Ratio, name: str) -> Iterator[tuple[Term, Term]]:
    """Pairs of a divisor and the quotient."""
    yield ONE, g
    if name in forms.term(value.bottom).free:
        sign = forms.sign(value.bottom) or 1
        yield forms.ratio(Ratio(RING.constant(sign), value.bottom)), forms.term(sign * value.top)
    for divisor in _divisors(forms, value.top, name):
        whole = Ratio(divisor / abs(divisor.leading_coefficient()), value.bottom)
        whole *= Ratio.of(forms.samples.sign(forms.ratio(whole)) or 1)
        yield forms.ratio(whole), forms.spread(value * whole**-1)


def _plans(scope: Scope, g: Term) -> list[Plan]:
    found: list[Plan] = []
    for name in sorted(g.free):
        for stretch in _stretches(scope, name):
            with suppress(Refusal):
                found += _plans_on(stretch, g)
    scope.spend(0)
    return sorted(found, key=lambda plan: plan.difficulty)


def _plans_on(stretch: Stretch, g: Term) -> Iterator[Plan]:
    within, name = stretch.within, stretch.name
    samples = within.samples(g)
    if not samples.points or samples.signs(g).count(None) > len(samples.points) / 3:
        return
    for divisor, h in _scalings(g, *normal(within, g), name):
        forms, value = normal(within, differentiate(h, name)[0])
        if len(value.top) > _LONGEST:
            continue
        slope = forms.ratio(value)
        sign, hardness = samples.sign(slope), difficulty(forms, value, name)
        hardness += 5 * (sign is None) + 8 * (samples.sign(divisor) is None) + 0.3 * (h is not g)
        if sign is not None and not _may_start(stretch, h, sign or 1):
            continue
        yield Plan(stretch, divisor, h, slope, sign, hardness + 6 * _lacks_start(stretch, h, sign))


def _may_start(stretch: Stretch, h: Term, sign: int) -> bool:
    end = stretch.low if sign > 0 else stretch.high
    if not stretch.is_continuous_at(h, end):
        return stretch.within.samples(h).allows(above_zero(h, False))
    value = above_zero(at(h, stretch.name, end), False)
    return stretch.outside.samples(value).allows(value)


def _lacks_start(stretch: Stretch, h: Term, sign: int | None) -> float:
    """What it costs to settle the function at its least end."""
    if sign is None:
        return 0
    end = stretch.low if sign >= 0 else stretch.high
    if not stretch.is_continuous_at(h, end):
        return 0.4
    value = at(h, stretch.name, end)
    return 0.5 * (bool(value.free) and stretch.outside.samples(value).sign(value) != 0)


def attempts(scope: Scope, g: Term, strict: bool) -> Iterator[Attempt]:
    """For g > 0 or g >= 0."""
    goal, plans = above_zero(g, strict), _plans(scope, g)
    has_room = len(g.free) == 1 and _has_room(scope, g)
    has_waves = not operators(g).isdisjoint(("sin", "cos", "tan"))
    tried: set[object] = set()
    for place, plan in enumerate(plans[:_MOST_PLANS]):
        if (
            has_room
            and (place or plan.difficulty > 12 or (plan.sign is None and has_waves))
            and "balls" not in tried
        ):
            tried.add("balls")
            yield partial(balls.on_a_box, scope, goal)
        for key, attempt in _carried_out(plan, g, strict, has_room):
            if key not in tried:
                tried.add(key)
                yield attempt
    if has_room and "balls" not in tried:
        yield partial(balls.on_a_box, scope, goal)


def _has_room(scope: Scope, g: Term) -> bool:
    """Whether the formula seems positive all over a bounded range, its ends included."""
    (name,), box = g.free, balls.box_of(scope, g.free)
    if box is None:
        return False
    ends = [bound.end for side in bounds(scope.facts, name) for bound in side if not bound.end.free]
    values = [at(g, name, end) for end in (*ends, *map(number, box[name]))]
    samples = scope.samples(g)
    return all(set(samples.signs(term)) == {1} for term in (g, *values))


def _carried_out(
    plan: Plan, g: Term, strict: bool, has_room: bool
) -> Iterator[tuple[object, Attempt]]:
    stretch, goal = plan.stretch, above_zero(g, strict)
    scope, name = stretch.scope, stretch.name

    def cuts(term: Term, apart: bool) -> Iterator[tuple[object, Attempt]]:
        for point in zeros(stretch.within, term, name):
            if splitting.divides(scope, name, point):
                yield (
                    (name, point),
                    partial(splitting.at_point, scope, goal, name, point, apart=apart),
                )
                return

    if stretch.within.samples(g).sign(plan.divisor) is None:
        yield from cuts(plan.divisor, True)
    elif ends := list(splitting.closed_ends(scope, goal, over(plan.h, plan.divisor))):
        yield (name, "end"), ends[0]
    elif plan.sign is not None:
        yield (
            plan,
            partial(
                _scaled,
                plan,
                g,
                strict,
                partial(from_an_end, stretch, plan.h, plan.slope, plan.sign or 1),
            ),
        )
    else:
        yield from cuts(plan.slope, False)
        with suppress(Refusal):
            yield from _concave(plan, g, strict)
        if len(g.free) == 1 and not has_room and (point := _cut_near_an_end(plan, g)) is not None:
            yield (name, point), partial(splitting.at_point, scope, goal, name, point)


def _concave(plan: Plan, g: Term, strict: bool) -> Iterator[tuple[object, Attempt]]:
    stretch, h = plan.stretch, plan.h
    if all(stretch.is_continuous_at(h, end) for end in (stretch.low, stretch.high)):
        bend = tidy(stretch.within, differentiate(plan.slope, stretch.name)[0])
        if stretch.within.samples(g).sign(bend) in (-1, 0):
            yield (
                (plan, "bend"),
                partial(_scaled, plan, g, strict, partial(between_ends, stretch, h, bend)),
            )


def _scaled(plan: Plan, g: Term, strict: bool, prove: Callable[[bool], Theorem]) -> Theorem:
    theorem = prove(strict)
    if plan.h is g:
        return theorem
    scope, goal, whole = (
        plan.stretch.scope.deeper(),
        above_zero(g, strict),
        node("mul", plan.divisor, plan.h),
    )
    premises = [theorem, scope.prove(above_zero(plan.divisor, strict)), equal(scope, g, whole)]
    proof = deduce(goal, premises, [g, plan.divisor, plan.h])
    return scope.note(proof, goal, ", on multiplying by ", above_zero(plan.divisor, strict), ".")


def _cut_near_an_end(plan: Plan, g: Term) -> Term | None:
    """A simple number that parts a troublesome end from the nearest turn of the function."""
    stretch = plan.stretch
    samples = stretch.within.samples(g)
    rows = zip(samples.values(variable(stretch.name)), samples.signs(plan.slope), strict=True)
    ordered = sorted((endpoints(x.mid())[0], sign) for x, sign in rows if sign)
    for end, run in ((stretch.low, ordered), (stretch.high, ordered[::-1])):
        is_easy = stretch.is_continuous_at(g, end) and samples.sign(at(g, stretch.name, end)) == 1
        turn = next(place for place, (_, sign) in enumerate(run) if sign != run[0][1])
        if not is_easy:
            near, far = run[max(0, turn - 5)][0], run[max(0, turn - 2)][0]
            return number(simplest_between(*sorted((near, far))))
    return None
