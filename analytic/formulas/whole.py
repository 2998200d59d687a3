"""Decides which bound variables run over whole numbers, where the notation leaves it open."""

from collections.abc import Callable, Mapping

from analytic.errors import InputError
from analytic.formulas.kinds import rebuilt
from analytic.formulas.ranges import Interval, interval_of, range_and_body
from analytic.formulas.terms import (
    BINDERS,
    EXTREMES,
    INFINITIES,
    ONE,
    QUANTIFIERS,
    RANGES,
    TRUE,
    Term,
    all_of,
    is_recursive,
    literal,
    node,
    number,
    variable,
)
from analytic.kernel.functions import TABLE

_OF_WHOLE_NUMBERS = {op for op, entry in TABLE.items() if entry.domain.startswith("a integer")}
_ROUNDED = {"floor", "ceil"}


def needs_whole(term: Term, name: str, sorts: Mapping[str, str]) -> bool:
    """Whether the variable stands, unrounded, where only a whole number has a meaning."""
    seen: set[tuple[Term, bool]] = set()

    def visit(part: Term, whole: bool) -> bool:
        if name not in part.free or (part, whole) in seen:
            return False
        seen.add((part, whole))
        if part.op == "var":
            return whole
        carried = whole and part.op in ("add", "sub", "mul", "div", "neg", "pow", "min", "max")
        wanted = [carried or part.op in _OF_WHOLE_NUMBERS] * len(part.args)
        if part.op in RANGES:
            wanted[:2] = True, True
        elif part.op == "pow" and (literal(part.args[0]) or 0) < 0:
            wanted[1] = True
        elif part.op == "apply":
            head = part.args[0]
            wanted[1] = is_recursive(head) or sorts.get(head.data) == "sequence"
        hidden = part.op in BINDERS and name in part.data
        return any(map(visit, part.args[:-1] if hidden else part.args, wanted))

    return visit(term, False)


def whole_ends(interval: Interval, sorts: Mapping[str, str]) -> tuple[Term, Term]:
    """The first and last whole number in an interval."""

    def end(value: Term, closed: bool, step: int) -> Term:
        if value in INFINITIES:
            return value
        inward, outward = ("ceil", "floor") if step > 0 else ("floor", "ceil")
        if (exact := literal(value)) is not None:
            return number(getattr(exact, inward)() if closed else getattr(exact, outward)() + step)
        if not is_whole(value, sorts):
            value = node(inward if closed else outward, value)
        return value if closed else node("add" if step > 0 else "sub", value, ONE)

    return end(interval.low, interval.low_closed, 1), end(interval.high, interval.high_closed, -1)


def is_whole(term: Term, sorts: Mapping[str, str]) -> bool:
    if term.op in ("add", "sub", "mul", "neg", "min", "max"):
        return all(is_whole(arg, sorts) for arg in term.args)
    if term.op == "num":
        return bool(term.data.q == 1)
    return term.op in _ROUNDED or (term.op == "var" and sorts.get(term.data) == "integer")


def settled(term: Term, sorts: Mapping[str, str], expand: Callable[[Term], Term]) -> Term:
    """The term with whole variables bound as such. `expand` writes out its definitions."""

    def rule(part: Term, inner: Mapping[str, str]) -> Term:
        return _settled_binder(part, inner, expand) if part.op in BINDERS else part

    return rebuilt(term, sorts, rule)


def _settled_binder(term: Term, sorts: Mapping[str, str], expand: Callable[[Term], Term]) -> Term:
    op, name = term.op, term.data[0]
    index, declared = variable(name), sorts.get(name) == "integer"
    if op in QUANTIFIERS and not INFINITIES.keys().isdisjoint(term.args[:2]):
        condition = Interval(term.args[0], term.args[1], True, True).condition(index)
        joint, premise = "implies" if op == "forall" else "and", node("whole", index)
        return Term(f"{op}-real", (node(joint, all_of(premise, condition), term.args[2]),), (name,))
    if op in ("limit", "asymptotic") and term.args[0] in INFINITIES:
        if not declared and not needs_whole(expand(term).args[1], name, sorts):
            return term
        if INFINITIES[term.args[0]] < 0:
            raise InputError(f"a whole {name} may tend to inf only: write -{name} for {name}")
        return Term(f"{op}-whole", term.args, term.data)
    if op not in EXTREMES and op not in ("forall-real", "exists-real"):
        return term
    condition, body = range_and_body(term)
    if op not in EXTREMES and condition is TRUE:
        return term  # It says 'real' in so many words.
    if not declared and not (op in EXTREMES and needs_whole(expand(term).args[0], name, sorts)):
        return term
    interval = interval_of(condition, name)
    if interval is None or name in interval.low.free:
        raise InputError(f"{name} is whole here: give its range as in {name} = 1..n")
    low, high = whole_ends(interval, sorts)
    if op in ("supremum", "infimum") and (low in INFINITIES or high in INFINITIES):
        raise InputError(f"sup and inf over all large whole {name} are not read: bound each term")
    over = {"maximum": "greatest", "supremum": "greatest", "minimum": "least", "infimum": "least"}
    counted = Term(over.get(op, op.removesuffix("-real")), (low, high, body), term.data)
    return _settled_binder(counted, sorts, expand)
