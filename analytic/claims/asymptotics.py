"""Binds O, o, Theta, Omega and ~ by a claim's condition such as 'n -> inf'."""

from collections.abc import Sequence

from analytic.errors import InputError, shorten
from analytic.formulas.terms import (
    ASYMPTOTICS,
    FLIPPED,
    GROWTHS,
    INFINITIES,
    Term,
    conjuncts,
    literal,
    side_of,
    variable,
)
from analytic.formulas.text import to_text


def has_unbound_growth(term: Term) -> bool:
    return term.op in (*GROWTHS, "approach") or (
        term.op not in ASYMPTOTICS and any(map(has_unbound_growth, term.args))
    )


def bound_growths(term: Term, name: str, point: Term, side: str) -> Term:
    if term.op in GROWTHS:
        return Term(f"asymptotic{side}", (point, term), (name,))
    if term.op == "approach" and name in term.args[0].free and term.args[0].op != "var":
        return Term("eq", (Term(f"limit{side}", (point, term.args[0]), (name,)), term.args[1]))
    if not has_unbound_growth(term):
        return term
    return Term(term.op, tuple(bound_growths(a, name, point, side) for a in term.args), term.data)


def side_under(approach: Term, hypotheses: Sequence[Term]) -> str:
    """The side from which the variable comes. Conditions on it must hold near the point."""
    (tending, point), side = approach.args, side_of(approach)
    name = tending.data
    for part in (part for term in hypotheses for part in conjuncts(term) if name in part.free):
        relation, bound = _bound_on(part, name)
        gap = None if bound is None else _compared(point, bound)
        wanted = {"g": 1, "l": -1, "n": 0}.get(relation[:1])
        if gap is not None and (relation == "ne" or gap == wanted):
            continue
        toward = {1: "+", -1: "-"}.get(wanted or 0)
        if gap != 0 or toward is None or side not in ("", toward):
            cause = "is not known to hold" if part.free == {name} else "cannot be kept"
            raise InputError(
                f"'{shorten(to_text(part))}' {cause} as {to_text(approach)}: "
                f"leave it out, or write the other variables in terms of {name}"
            )
        side = toward
    return side


def _bound_on(condition: Term, name: str) -> tuple[str, Term | None]:
    if condition.op in FLIPPED and condition.op != "eq":
        left, right = condition.args
        if left is variable(name) and not right.free:
            return condition.op, right
        if right is variable(name) and not left.free:
            return FLIPPED[condition.op], left
    return "", None


def _compared(point: Term, bound: Term) -> int | None:
    """The sign of point - bound, if it is plain."""
    if point is bound:
        return None if point in INFINITIES else 0
    if point in INFINITIES or bound in INFINITIES:
        return INFINITIES.get(point) or -INFINITIES[bound]
    if point.free:
        return None
    a, b = literal(point), literal(bound)
    if a is None or b is None:
        from analytic.numeric.arithmetic import Undefined, Unknown
        from analytic.numeric.evaluator import enclose

        try:
            a, b = enclose(Term("sub", (point, bound)), 128), 0
        except (Undefined, Unknown):
            return None
    return 1 if a > b else -1 if a < b else 0 if a == b else None
