"""How far a 'for all' reaches that stands after a condition, as in x_t <= M for all t, M >= 1."""

from collections.abc import Sequence, Set

from analytic.formulas.grammar import ranges
from analytic.formulas.grammar.cursor import Cursor
from analytic.formulas.terms import Term, all_of, subterms


def _is_argument(c: Cursor, name: str, body: Term) -> bool:
    """Of a sequence or function."""
    calls = (part for part in subterms(body) if part.op == "call")
    varying = any(c.scope.varies_with(other, name) for other in body.free)
    return varying or any(name in call.free for call in calls)


def _names(c: Cursor, *clauses: Term) -> list[str]:
    return [s.data for clause in clauses for s in ranges.subjects_of(c, clause) if s.op == "var"]


def is_no_list(c: Cursor, clause: Term, body: Term) -> bool:
    """Whether 't, M >= 1' is an index, and then a condition on a parameter."""
    first, *others = [_is_argument(c, name, body) for name in _names(c, clause)] or [False]
    return first and not all(others) and clause in c.subjects


def speaks_of(c: Cursor, ranging: Sequence[Term], clause: Term) -> bool:
    return c.scope.mentions(clause.free, _names(c, *ranging))


def is_range(c: Cursor, clause: Term, bound: Set[str]) -> bool:
    names = _names(c, clause)
    return bool(names) and bound >= {*names} and not any(_is_argument(c, n, clause) for n in bound)


def shared(c: Cursor, ranging: Sequence[Term], bound: Set[str]) -> list[Term]:
    """In 'x_n > 0 for all n, n >= 1', the last is said of the statement's own n as well."""
    is_stated = len(bound) == 1 and bound <= c.scope.stated
    return [clause for clause in ranging[1:] if is_stated and is_range(c, clause, bound)]


def first_fact(c: Cursor, clauses: Sequence[Term]) -> int:
    """The place of a_n <= c in 'for all n, a_n <= c, c >= 1', or 0 if all are ranges."""
    for place, clause in enumerate(clauses):
        if any(_is_argument(c, name, clause) for name in _names(c, *clauses[:place])):
            return place
    return 0


def joined_in(c: Cursor, clause: Term) -> tuple[Term, ...]:
    """What a written 'and' joins. A chain or a list stays whole."""
    is_joined = clause.op == "and" and clause not in c.chains and clause not in c.subjects
    return clause.args if is_joined else (clause,)


def sorted_out(
    c: Cursor, earlier: Sequence[Term], clauses: Sequence[Term], body: Term
) -> tuple[list[Term], list[Term]]:
    """The clauses that carry the range on, and those that are conditions of their own."""
    within: list[Term] = []
    apart: list[Term] = []
    for clause in clauses:
        parts, kept = joined_in(c, clause), list[Term]()
        for part in parts:
            ranging = [*earlier, *within, *kept]
            (kept if not ranging or _covers(c, ranging, part, body) else apart).append(part)
        if kept:
            within.append(clause if len(kept) == len(parts) else all_of(*kept))
    return within, apart


def _covers(c: Cursor, ranging: Sequence[Term], clause: Term, body: Term) -> bool:
    bound, names = _names(c, *ranging), _names(c, clause)
    if (
        not bound
        or (clause.op == "sorted" and clause.data == "any")
        or speaks_of(c, ranging, clause)
    ):
        return True
    used = [name for name in names if c.scope.mentions(body.free, [name])]
    stated = [name for name in names if name in c.scope.stated]
    if any(_is_argument(c, name, body) for name in used):
        if stated and any(name in each.free for each in ranging for name in stated):
            return False
        if stated and not any(name in c.scope.stated for name in bound):
            c.note(f"'for all' is read as covering {stated[0]}: if it is fixed, give it first")
        return True
    if not used or stated:
        return False
    if any(_is_argument(c, name, body) for name in bound):
        c.note(f"{used[0]} is read as fixed, outside the 'for all': to cover it, name it first")
        return False
    return True
