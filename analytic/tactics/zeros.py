"""Guesses at where a formula is zero, in closed form."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from flint import arb, fmpq

from analytic.exact.balls import endpoints
from analytic.formulas.terms import ONE, Term, node, number, variable
from analytic.kernel.kinds import Refusal
from analytic.kernel.notation import at, read
from analytic.kernel.ratios import RING, Polynomial, Ratio
from analytic.numeric.arithmetic import simplest_between
from analytic.tactics.building import minus, negative, over, plus, times
from analytic.tactics.forms import Forms, monomial, normal, tidy
from analytic.tactics.ranges import projected
from analytic.tactics.samples import Samples
from analytic.tactics.scope import Exhausted, Scope

_MOST_CROSSINGS = 5
_USUAL = ("0", "1", "-1", "1/2", "2")
_SCALES = ("1", "pi", "e", "1/e", "log(2)", "sqrt(2)", "sqrt(3)")


def solutions(scope: Scope, term: Term, name: str) -> list[Term]:
    """Values of the variable at which algebra finds the term to be 0."""
    try:
        forms, value = normal(scope, term)
    except Exhausted:
        raise
    except Refusal:
        return []
    factors = forms.factors(Ratio(value.top))[1]
    return [root for factor, _ in factors for root in _roots(scope, forms, factor, name)]


def _roots(scope: Scope, forms: Forms, factor: Polynomial, name: str) -> Iterator[Term]:
    moving = [place for place in forms.places(factor) if name in forms.atom(place).free]
    logs = [place for place in moving if forms.atoms[place].kind == "log"]
    groups = forms.coefficients(factor, moving)
    if len(moving) == 1:
        for level in _levels(forms, {key[0]: value for key, value in groups.items()}):
            yield from _inverted(scope, forms.atom(moving[0]), level, name)
    elif len(groups) == 2 and all(forms.atoms[p].kind in ("exp", "root") for p in moving):
        one, other = (forms.term(part * monomial(moving, key)) for key, part in groups.items())
        yield from solutions(scope, node("log", over(negative(one), other)), name)
    elif logs and logs == moving and all(sum(key) <= 1 for key in groups):
        unit = next(part for key, part in groups.items() if sum(key))
        if all(Ratio(part, unit).constant is not None for key, part in groups.items() if sum(key)):
            exponent = forms.ratio(Ratio(factor, unit))
            yield from solutions(scope, minus(node("exp", exponent), ONE), name)


def _levels(forms: Forms, coefficients: dict[int, Polynomial]) -> Iterator[Term]:
    """The roots of a polynomial with two terms or of degree 2."""
    degree, nothing = max(coefficients), RING.constant(0)
    if coefficients.keys() <= {0, degree}:
        level = forms.ratio(Ratio(-coefficients.get(0, nothing), coefficients[degree]))
        root = level if degree == 1 else node("pow", level, number(fmpq(1, degree)))
        yield from [root, negative(root)][: 2 - degree % 2]
    elif degree == 2:
        a, b, c = (coefficients.get(power, nothing) for power in (2, 1, 0))
        radical = node("sqrt", forms.term(b * b - 4 * a * c))
        for top in (plus(forms.term(-b), radical), minus(forms.term(-b), radical)):
            yield over(top, forms.term(2 * a))


def _inverted(scope: Scope, atom: Term, level: Term, name: str) -> list[Term]:
    if atom.op == "var":
        return [level]
    inverses = {
        "exp": lambda: node("log", level),
        "log": lambda: node("exp", level),
        "sqrt": lambda: times(level, level),
        "pow": lambda: node("pow", level, over(ONE, atom.args[1])),
        "W": lambda: times(level, node("exp", level)),
        "W-1": lambda: times(level, node("exp", level)),
    }
    if atom.op not in inverses or any(name in arg.free for arg in atom.args[1:]):
        return []
    return solutions(scope, minus(atom.args[0], inverses[atom.op]()), name)


def zeros(scope: Scope, term: Term, name: str) -> list[Term]:
    """Points, free of the variable, at which the term seems to be 0."""
    outside = scope.only(projected(scope.facts, name))
    others = [variable(other) for other in sorted(term.free - {name})]
    guesses = [*solutions(scope, term, name), *map(read, _USUAL), *others]
    guesses += [] if others else _recognised(scope.samples(term), term, name)
    found = []
    for guess in guesses:
        value = at(term, name, guess)
        if outside.samples(value).sign(value) == 0:
            with suppress(Refusal):
                found.append(tidy(outside, guess, spread=True))
    return list(dict.fromkeys(found))


def crossings(samples: Samples, term: Term, name: str) -> Iterator[arb]:
    """Where a formula in one variable changes sign between the samples, by bisection."""
    rows = zip(samples.values(variable(name)), samples.signs(term), strict=True)
    ordered = sorted(((x.mid(), sign) for x, sign in rows if sign), key=lambda row: row[0])
    changes = [(a, b, sign) for (a, sign), (b, other) in pairwise(ordered) if sign != other]
    for low, high, sign in changes if len(changes) <= _MOST_CROSSINGS else ():
        for _ in range(50):
            middle = ((low + high) / 2).mid()
            same = Samples([{name: middle}]).signs(term)[0] == sign
            low, high = (middle, high) if same else (low, middle)
        yield low


def _recognised(samples: Samples, term: Term, name: str) -> list[Term]:
    guesses = []
    for root in crossings(samples, term, name):
        for scale in map(read, _SCALES):
            share = endpoints((root / Samples([{}]).values(scale)[0]).mid())[0]
            simple = simplest_between(share - fmpq(1, 10**10), share + fmpq(1, 10**10))
            guesses += [times(number(simple), scale)] * (simple.q < 2000)
    return guesses
