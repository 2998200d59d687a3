"""Limits, derivatives at a point, and statements of growth."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from analytic.exact.balls import Value
from analytic.formulas.terms import INFINITIES, ZERO, Term, node, side_of, substitute, variable
from analytic.numeric import arithmetic
from analytic.numeric.arithmetic import Infinite, OutOfReach, OutOfTime, Undefined, Unknown
from analytic.numeric.constants import Constant, value_of
from analytic.numeric.derivative import derivative
from analytic.numeric.expansion import Alternates, Approach, Expansion, by_parity, settle
from analytic.numeric.forms import INF, inlined
from analytic.numeric.germs import Germ
from analytic.numeric.scale import OffScale, TooShort, compare
from analytic.numeric.truth import Truth

if TYPE_CHECKING:
    from analytic.numeric.evaluator import Evaluator

Found = TypeVar("Found")


def _on_every_path(
    evaluator: "Evaluator", term: Term, read: Callable[[Expansion, Term], Found]
) -> list[Found]:
    """From each side that the term speaks of, and along odd and even numbers if they differ."""
    (point, body), name, side = term.args, term.data[0], side_of(term)
    body = inlined(body)
    if point not in INFINITIES:
        _require_value(evaluator, point)
    sides = [INFINITIES[point]] if point in INFINITIES else {"+": [1], "-": [-1]}.get(side, [1, -1])

    def along(direction: int, formula: Term) -> Found:
        approach = Approach(name, point, direction, side == "-whole")
        try:
            return settle(evaluator, approach, lambda expansion: read(expansion, formula))
        except OffScale as error:
            # In y = ln x, such as x^sqrt(2) and x^ln(x) are plain exponentials.
            formula = substitute(formula, {name: _exponential(approach)})
            try:
                return settle(evaluator, Approach(name, INF, 1), lambda e: read(e, formula))
            except Undefined:
                raise error from None

    try:
        return [along(direction, body) for direction in sides]
    except Alternates:
        return [along(sides[0], formula) for formula in by_parity(body, name)]


def _require_value(evaluator: "Evaluator", point: Term) -> None:
    """A body without the variable would never ask for it."""
    try:
        evaluator.value(point, {})
    except Infinite as error:
        # Passed on as it is, it would be taken for the value of the limit.
        raise Undefined(f"the point of a limit is no number, as {error}") from None


def _exponential(approach: Approach) -> Term:
    """A path to the same point as the variable tends to infinity."""
    name, point, side, _ = approach
    far = point in INFINITIES
    step = node("exp", variable(name) if far else node("neg", variable(name)))
    return node("add" if side > 0 else "sub", ZERO if far else point, step)


def end_of(germ: Germ) -> Constant:
    """The limit of an expansion, as a constant or an Infinite."""
    growing, steady, small = germ.parts()
    if germ.rate.trend() > 0:
        return Infinite(germ.sign(), "a limit")
    if growing or (small.rest and small.rate.trend() >= 0):
        raise TooShort("a bounded term may oscillate for ever")
    return steady


def limit(evaluator: "Evaluator", term: Term) -> Value:
    first, *others = _on_every_path(evaluator, term, lambda expand, body: end_of(expand(body)))
    for other in others:
        if isinstance(first, Infinite) or isinstance(other, Infinite):
            differ = getattr(first, "direction", 0) != getattr(other, "direction", 0)
        else:
            differ = arithmetic.sign(value_of(first + -other)) != 0
        if differ:
            ways = "odd and even numbers" if side_of(term) == "-whole" else "its two sides"
            raise Undefined(f"a limit does not exist: {ways} give different values")
    if isinstance(first, Infinite):
        raise first
    return value_of(first)


def slope(evaluator: "Evaluator", term: Term) -> Value:
    (point, body), name = term.args, term.data[0]
    body, place = inlined(body), {name: evaluator.value(point, {})}
    evaluator.value(body, place)
    try:
        return evaluator.shared_value(derivative(body, name), place)
    except OutOfTime:
        raise
    except (Undefined, Unknown):
        rise = node("sub", body, substitute(body, {name: point}))
    quotient = node("div", rise, node("sub", variable(name), point))
    try:
        return limit(evaluator, Term("limit", (point, quotient), term.data))
    except Undefined:
        raise Undefined("a derivative does not exist at a kink, a jump or an end") from None


def growth(evaluator: "Evaluator", term: Term) -> Truth:
    return Truth.TRUE if all(_on_every_path(evaluator, term, _grows_so)) else Truth.FALSE


def _grows_so(expand: Expansion, claim: Term) -> bool:
    kind, gauge = claim.op, expand(claim.args[-1])
    error = expand(claim.args[0]) - expand(claim.args[1])
    side = gauge.sign()
    if side == 0:
        raise OutOfReach("a rate of growth is zero")
    if error.is_zero:
        return kind in ("O", "o", "sim")
    order = compare(error.rate, gauge.rate)
    if order < 0 or (order == 0 and kind == "O"):
        return kind in ("O", "o", "sim")
    # From here on the error must be as large as its rate says.
    same_sign = error.sign() == side
    if kind in ("O", "o", "sim") or (kind == "Theta" and order > 0):
        return False
    if not same_sign or side < 0:
        raise OutOfReach("Theta and Omega of negative quantities are read in more than one way")
    return True
