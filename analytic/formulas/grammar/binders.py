"""Sums, products and extremes over a range."""

import re
from collections.abc import Sequence

from analytic.formulas.grammar import arithmetic, atoms, open_ranges, ranges, statements
from analytic.formulas.grammar.cursor import Cursor
from analytic.formulas.lexer import Token
from analytic.formulas.names import COUNTERS, FUNCTIONS, SPELLINGS
from analytic.formulas.ranges import interval_of
from analytic.formulas.terms import (
    BINDERS,
    INFINITIES,
    ONE,
    TRUE,
    ZERO,
    Term,
    all_of,
    conjuncts,
    literal,
    node,
    substitute,
)

_OVER_REALS = {"max": "maximum", "min": "minimum", "sup": "supremum", "inf": "infimum"}
_COUNTED = {"max": "greatest", "sup": "greatest", "min": "least", "inf": "least"}
_BIG = {"sum", "product", "integral", "limit", *_OVER_REALS}
_BEFORE_A_SIGN = ("POWER", "TIMES", "OVER", "SUB", "PLUS", "MINUS")
_ENDS_SUM = {
    *("RELATION", "COMMA", "GAP", "STOP", "AND", "OR", "IMPLIES", "IFF", "FORALL", "FOR", "IF"),
    *("WHERE", "AS", "IN", "TO", "COLON", "ROW", "STACKED", "PROPERTY", "NAMES"),
}


def binder(c: Cursor, op: str, start: int) -> "atoms.Atom | None":
    if op not in ("sum", "product", "solution", *_OVER_REALS):
        return None
    if c.kind == "SUB" and op != "solution":
        return _big(c, op, start), "big"
    if c.kind != "OPEN" or (c.text[start] in "\\∑∏" and op in ("sum", "product")):
        if op in ("min", "max"):
            return None
        usage = "_{k=1}^n" if op in ("sum", "product") else "_{x > 0}"
        raise c.error(f"this {op} names no range: add one, as in {usage}", start)
    own = list(c.ahead(c.token.end))
    marks = ("SPAN", "RELATION", "IN", "PROPERTY", "COLON", "FOR")
    if op in ("min", "max") and not any(token.kind in marks for token in own):
        return None
    if op in ("min", "max") and any(token.kind == "OTHERWISE" for token in own):
        return None
    return _called(c, op, start), "call"


def _called(c: Cursor, op: str, start: int) -> Term:
    """sum(g, k = 1..n), sum(g, (k, 1, n)), sum(g for k in range(n)), max{g : x > 0}."""
    opening = c.next()
    with c.inside("", opening.start):
        wrapped = c.next() if c.sees("OPEN", "[") and c.holds("FOR") else None
        place = c.token.start
        body = statements.formula(c) if op == "solution" else arithmetic.value(c)
        body = c.statement(body, place) if op == "solution" else body
        if not c.take("COMMA", "COLON", "FOR") and not (c.sees("RELATION", "divides") and c.next()):
            raise c.error(f"{op} needs a formula and a range, as in {op}(..., {_usage(op)})", start)
        place = c.token.start
        said_whole = c.sees("PROPERTY", "whole")
        triple = ranges.triple(c) if op in ("sum", "product") else None
        clauses = [statements.clause(c, names=True) if triple is None else triple]
        while c.take("IF", "COLON", "COMMA"):
            clauses.append(statements.statement(c))
        if wrapped:
            c.close(wrapped)
        c.close(opening)
    if op == "solution":
        index = ranges.subjects(c, clauses[0], body, place)[0]
        condition = all_of(*conjuncts(ranges.plain(all_of(*clauses))), body)
        return c.bind("solution", index, (condition,), start)
    if op in _COUNTED and not said_whole and ".." in c.text[place : c.at]:
        _refuse_real_span(c, op, clauses[0], place)
    return _over(c, op, clauses, body, place)


def _usage(op: str) -> str:
    return "k = 1..n" if op in ("sum", "product") else "x in [0, 1]"


def _refuse_real_span(c: Cursor, op: str, span: Term, place: int) -> None:
    """In Maple t = 0..1 is an interval, and an integral's is here too."""
    if span.op != "counted" or span.free - {span.args[0].data}:
        return
    index, (low, high) = span.args[0].data, span.args[1:]
    if index in COUNTERS or index in c.scope.integers or high in INFINITIES:
        return
    both = f"write '{index} in [a, b]' for all reals, or 'whole {index} = a..b'"
    first, last = literal(low), literal(high)
    if first is None or last is None or first.q != 1 or last.q != 1 or last - first <= 1:
        raise c.error(f"this {op} may be over whole numbers or over reals: {both}", place)
    c.note(
        f"this {op} is over whole {index} only: for all reals write '{index} in [{first}, {last}]'"
    )


def _big(c: Cursor, op: str, start: int) -> Term:
    c.next()
    place = c.token.start
    clauses = _subscript(c)
    if c.take("POWER"):
        clauses = _up_to(c, clauses, bound(c), place)
    elif op in _COUNTED:
        clauses = [_whole_if_counting(c, op, clause) for clause in clauses]
    indices = [
        index.data for clause in clauses[:1] for index in ranges.subjects(c, clause, ZERO, place)
    ]
    known = c.scope.bound
    c.scope.bound = known | set(indices) if op not in _COUNTED else known
    try:
        body, outside = covered(c, op, indices)
    finally:
        c.scope.bound = known
    if len(clauses) == 1 and op not in _COUNTED:
        clauses = open_ranges.as_pairs(c, clauses[0], body)
    return with_outside(_over(c, op, clauses, body, place), outside)


def _subscript(c: Cursor) -> list[Term]:
    if not c.sees("OPEN", "{"):
        return [ranges.declared(atoms.argument(c), "any")]
    opening = c.next()
    with c.inside("", opening.start):
        if c.sees("COMMAND", "substack"):
            c.next()
            clauses = _subscript(c)
        else:
            clauses = statements.clauses(c, names=True)
            while c.take("COLON", "ROW", "SUCH", "STOP"):
                clauses += statements.clauses(c)
        c.close(opening)
    return clauses


def bound(c: Cursor) -> Term:
    negative = c.take("MINUS", "PLUS")
    typed = c.kind == "NUMBER" and not c.latex
    end = atoms.atom(c)[0] if typed else atoms.argument(c, script=True)
    return node("neg", end) if negative and negative.value == "sub" else end


def _up_to(c: Cursor, clauses: list[Term], high: Term, place: int) -> list[Term]:
    starts = conjuncts(clauses[0])
    if any(first.op != "eq" for first in starts):
        if len(starts) == 1 and starts[0].op in ("ge", "gt") and starts[0].args[0].op == "var":
            return [*clauses, node("le", starts[0].args[0], high)]
        raise c.error("the range needs its start, as in k = 1", place)
    return [*(node("counted", *first.args, high) for first in starts), *clauses[1:]]


def _whole_if_counting(c: Cursor, op: str, clause: Term) -> Term:
    """Under max, 1 <= k <= n counts. With one end only, k stays real and a note says so."""
    named = () if clause.op == "counted" else ranges.subjects_of(c, clause)
    index = named[0].data if named else None
    if index is None or index in c.scope.whole_sorts() or clause in c.subjects:
        return clause
    interval = interval_of(clause, index)
    if clause.op == "sorted" and clause.data == "any" and index not in c.scope.indices:
        c.note(
            f"this {op} is over all real {index}: for fewer write {op}_{{{index} > 0}} or the like"
        )
    elif index in COUNTERS and interval and clause.op == "and" and interval.high is not ONE:
        return all_of(node("whole", clause.args[0].args[1]), clause)
    elif index in COUNTERS and interval:
        c.note(f"this {op} is over real {index}: for whole numbers add '{index} integer'")
    return clause


def covered(c: Cursor, op: str, indices: Sequence[str]) -> tuple[Term, list[tuple[str, Term]]]:
    """The product that follows an operator, and the later terms if they all need its index.

    Also the factors that it only seems to cover, as the second product in prod a_i prod b_i.
    """
    start = c.token.start
    body = c.number(arithmetic.product(c, first=True), start)
    for _ in range(_terms_needing(c, indices)):
        sign = c.next().value
        body = node(sign, body, c.number(arithmetic.product(c), start))
    outside: list[tuple[str, Term]] = []

    def needs(term: Term) -> bool:
        return c.scope.mentions(term.free, indices)

    while op != "sum" and body.op in ("mul", "div") and not needs(body.args[1]):
        bracketed = c.text[start] in "([" and c.look(start).kind == "OPEN" and _one_group(c, start)
        if (
            bracketed
            or not needs(body.args[0])
            or (c.text.startswith(r"\frac", start) and body.op == "div")
        ):
            break
        if body.args[1].op not in BINDERS:
            if op == "product":
                c.note(
                    f"the product covers all of '{c.quote(start)}': add brackets to end it sooner",
                    body,
                )
            break
        outside.insert(0, (body.op, body.args[1]))
        body = body.args[0]
    return body, outside


def _one_group(c: Cursor, start: int) -> bool:
    closing = next((token for token in c.ahead(start) if token.kind == "CLOSE"), None)
    return closing is not None and closing.end >= c.at


def with_outside(term: Term, outside: Sequence[tuple[str, Term]]) -> Term:
    for op, factor in outside:
        term = node(op, term, factor)
    return term


def _terms_needing(c: Cursor, indices: Sequence[str]) -> int:
    """An index has no meaning outside its operator, so max_x x - x^2 covers both terms."""
    if c.kind not in ("PLUS", "MINUS"):
        return 0
    free = [
        i for i in indices if i not in (c.scope.conditioned if c.scope.open else c.scope.variables)
    ]
    starts: list[int] = []
    previous: Token | None = None
    end = c.at
    for token in c.ahead():
        if token.kind in _ENDS_SUM or (token.kind == "BAR" and c.here.bracket == "abs"):
            break
        if starts and FUNCTIONS.get(token.value) in ("sum", "product", "integral", "limit"):
            end = starts.pop()
            break
        unary = previous is not None and previous.kind in _BEFORE_A_SIGN
        starts += [token.start] * (token.kind in ("PLUS", "MINUS") and not unary)
        previous, end = token, token.end
    if not starts:
        return 0
    needing = [_mentions(c, a, b, free) for a, b in zip(starts, [*starts[1:], end], strict=True)]
    if not any(needing):
        return 0
    if not needing[-1]:
        raise c.error(
            f"{free[0]} is used past the first term: put brackets around all that is covered"
        )
    return len(starts)


def _mentions(c: Cursor, start: int, end: int, indices: Sequence[str]) -> bool:
    token, found = c.look(start), False
    while token.kind != "END" and token.start < end:
        if token.kind in ("WORD", "COMMAND"):
            subscripted = c.look(token.end).kind == "SUB"
            if FUNCTIONS.get(token.value) in _BIG and (
                token.value not in ("min", "max") or subscripted
            ):
                return False
            letters = token.kind == "WORD" and token.value not in FUNCTIONS and len(token.value) < 4
            names = [SPELLINGS.get(token.value, token.value), *(token.value if letters else "")]
            found |= any(name in indices for name in names) and not (subscripted and len(names) < 3)
        token = c.look(token.end)
    return found and not re.search(
        r"\\frac\s*\{\s*(?:d|\\partial|\\mathrm\{d\})\s*\}", c.text[start:end]
    )


def _over(c: Cursor, op: str, clauses: Sequence[Term], body: Term, place: int) -> Term:
    """The operator once for each variable that the clauses range over, the first outermost."""
    for index, condition in reversed(ranges.parted(c, clauses, body, place)):
        body = _once(c, op, index, condition, body, place)
    return body


def _once(c: Cursor, op: str, index: Term, condition: Term, body: Term, place: int) -> Term:
    series = op not in _COUNTED
    if (members := ranges.members(condition, index)) and not any(
        c.scope.varies_with(name, index.data) for name in body.free
    ):
        values = [substitute(body, {index.data: member}) for member in members]
        if not series:
            return node("max" if _COUNTED[op] == "greatest" else "min", *values)
        if all(literal(member) is not None for member in members):
            return with_outside(
                values[0], [("add" if op == "sum" else "mul", v) for v in values[1:]]
            )
    whole = series or ranges.says_whole(c, condition, index)
    if not whole:
        parts = (node("where", ranges.plain(condition), body),)
        return c.bind(_OVER_REALS[op], index, parts, place)
    low, high, rest = ranges.counted(c, condition, index)
    if series and index.data == "p" and not ranges.is_span(condition):
        raise c.error("p may run over primes, which are not read: if not, write p = a..b", place)
    if low in INFINITIES and not ranges.is_span(condition) and rest is TRUE:
        unsaid = high not in INFINITIES or all(p.op == "sorted" for p in conjuncts(condition))
        ends = open_ranges.usual_ends(c, op, index, high, body) if unsaid else None
        low, high = ends or (low, high)
    if (low in INFINITIES and not ranges.is_span(condition)) or (rest is not TRUE and not series):
        if any(c.scope.varies_with(name, index.data) for name in body.free):
            c.bind(op, index, (body,), place)
        raise c.error(f"the range of {index.data} needs its ends, as in {index.data} = 1..n", place)
    if op in ("sup", "inf") and (low in INFINITIES or high in INFINITIES):
        raise c.error(f"{op} over all large whole {index.data} is not read: bound each term", place)
    if rest is not TRUE:
        body = node("if", rest, body, ZERO if op == "sum" else ONE)
    return c.bind(_COUNTED.get(op, op), index, (low, high, body), place)
