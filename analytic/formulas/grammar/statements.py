"""Connectives and quantifiers."""

from collections.abc import Sequence
from itertools import pairwise

from analytic.formulas.grammar import (
    atoms,
    calculus,
    calls,
    comparisons,
    predicates,
    ranges,
    reach,
)
from analytic.formulas.grammar.cursor import SAYINGS, Cursor
from analytic.formulas.lexer import Token
from analytic.formulas.terms import (
    GROWTHS,
    INFINITIES,
    TRUE,
    Term,
    all_of,
    conjuncts,
    node,
    side_of,
    subterms,
)
from analytic.formulas.text import APPROACHES


def statement(c: Cursor) -> Term:
    start = c.token.start
    return c.statement(formula(c), start)


def formula(c: Cursor) -> Term:
    """A statement or a number."""
    parts, signs = [(c.token.start, _negation(c))], list[Token]()
    while sign := _connective(c):
        signs.append(sign)
        parts.append((c.token.start, _negation(c)))
    if not signs:
        return _python_conditional(c, parts[0][1], parts[0][0])
    for sign, pair in zip(signs, pairwise(parts), strict=True):
        lattice = c.text.startswith((r"\vee", r"\wedge", "∨", "∧"), sign.start)
        if any(part.op not in SAYINGS and part.data not in c.scope for _, part in pair):
            if lattice:
                raise c.error("this sign joins statements: of numbers write min or max", sign.start)
            read = all(part.op != "unreadable" for _, part in pair)
            if read and (slip := c.mistyped_sign(sign.start)):
                raise slip
    return _connected(c, [c.statement(part, start) for start, part in parts], signs)


def _connective(c: Cursor) -> Token | None:
    if c.kind == "COMMA" and c.following.kind == "AND":
        c.next()
    return c.take("AND", "OR", "IMPLIES", "IFF")


def _python_conditional(c: Cursor, value: Term, start: int) -> Term:
    if c.kind != "IF" or value.op in SAYINGS or c.latex:
        return value
    c.next()
    condition = statement(c)
    c.expect("OTHERWISE", "write 'a if condition else b'")
    return node("if", condition, value, c.number(formula(c), start))


def _connected(c: Cursor, parts: Sequence[Term], signs: Sequence[Token]) -> Term:
    if not signs:
        return parts[0]
    arrows = [i for i, sign in enumerate(signs) if sign.kind in ("IMPLIES", "IFF")]
    drawn = all(signs[i].value in ("arrow", "back") for i in arrows)
    kinds = (
        ("IMPLIES", "IFF")
        if drawn and arrows
        else next(
            (kind,)
            for kind in ("IFF", "IMPLIES", "OR", "AND")
            if any(s.kind == kind for s in signs)
        )
    )
    cuts = [i for i, sign in enumerate(signs) if sign.kind in kinds]
    sides = [
        _connected(c, parts[first + 1 : last + 1], signs[first + 1 : last])
        for first, last in zip([-1, *cuts], [*cuts, len(signs)], strict=True)
    ]
    if kinds in (("AND",), ("OR",)):
        return node(kinds[0].lower(), *sides)
    if kinds == ("IMPLIES",):
        total = sides.pop()
        while sides:
            total = node("implies", sides.pop(), total)
        return total
    # Arrows in a row are steps of an argument: each is a link.
    links = []
    for position, sign in enumerate(signs[cut] for cut in cuts):
        pair = sides[position : position + 2]
        links.append(
            (node(sign.kind.lower(), *(pair[::-1] if sign.value == "back" else pair)), sign.start)
        )
    return comparisons.joined(c, links)


def _negation(c: Cursor) -> Term:
    start = c.token.start
    if c.take("NOT"):
        return node("not", c.statement(_negation(c), start))
    if word := c.take("FORALL", "EXISTS"):
        ranging, body = head(c, word)
        if body is None:
            raise c.unexpected("put a colon after the range, then the statement")
        return quantified(c, word.kind.lower(), ranging, body, start)
    if c.kind == "IF" and not calls.at_if(c):
        premises, body = head(c, c.next())
        if body is None:
            raise c.unexpected("write 'if ... then ...'")
        return node("implies", all_of(*premises), body)
    said = predicates.predicate(c)
    if c.kind == "AS" or (c.kind in ("COMMA", "GAP") and c.following.kind == "AS"):
        c.take("COMMA", "GAP")
        return tending(c, c.statement(said, start), (c.next(), predicates.predicate(c))[1], start)
    return said


def is_unbound(said: Term) -> bool:
    """Whether it needs to be told what tends where."""
    return any(part.op in (*GROWTHS, "approach") for part in conjuncts(said))


def tending(c: Cursor, said: Term, approach: Term, place: int) -> Term:
    """'a = O(b) as n -> inf' and 'a -> b as n -> inf'."""
    if approach.op not in APPROACHES:
        raise c.error("'as' needs a limit, as in 'as n -> inf'", place)
    if len(c.chains.get(said, ())) > 1:
        links = [
            (
                link if not is_unbound(link) else tending(c, link, approach, place),
                at,
            )
            for link, at in c.chains[said]
        ]
        return comparisons.joined(c, links)
    if said.op == "and" and all(part.op in GROWTHS for part in said.args):
        return node("and", *(tending(c, part, approach, place) for part in said.args))
    if said.op == "approach":
        return node("eq", calculus.limit_of(c, said.args[0], approach, place), said.args[1])
    if said.op not in GROWTHS and said.op != "unreadable":
        raise c.error(
            "'as' goes with O, o, Theta, Omega, ~ or ->: write limit(...) for a limit", place
        )
    parts = approach.args[1], said
    return c.bind(f"asymptotic{side_of(approach)}", approach.args[0], parts, place)


def clauses(c: Cursor, *, names: bool = False) -> list[Term]:
    """Conditions parted by commas. With `names`, a variable may stand alone."""
    found = []
    with c.during(lists=True, bare_names=names):
        while True:
            found.append(statement(c))
            if c.kind != "COMMA" or c.following.kind in (*predicates.ENDS_CLAUSE, "THEN"):
                return found
            c.next()


def clause(c: Cursor, *, names: bool) -> Term:
    with c.during(bare_names=names):
        return statement(c)


def head(c: Cursor, word: Token) -> tuple[list[Term], Term | None]:
    """What follows 'for all' or 'if': the conditions, and the statement if there is one."""
    found, limited, narrowed = clauses(c, names=word.kind != "IF"), False, False
    while True:
        separated = False
        while c.take("COMMA", "GAP", "STOP"):
            separated = True
        if c.take("COLON", "THEN") or (word.kind == "EXISTS" and c.take("SUCH", "WHERE")):
            while c.take("GAP", "THEN", "COMMA"):
                pass
            return found, statement(c)
        if word.kind == "IF" and not separated and c.kind == "FORALL":
            place, ranging = c.next().start, clauses(c, names=True)
            if not all(ranges.subjects_of(c, each) for each in ranging):
                raise c.error("it is not plain where the range ends: put 'then' after it", place)
            found[-1] = quantified(c, "forall", ranging, found[-1], place)
            continue
        ranged = len(found) == 1 or all(ranges.subjects_of(c, clause) for clause in found)
        if c.kind in ("FORALL", "EXISTS") and (word.kind != "IF" or separated) and ranged:
            return found, statement(c)
        if c.take("SUCH") or (not separated and len(found) == 1 and c.take("WHERE")):
            more = clauses(c)
            found, limited, narrowed = found + more, len(more) == 1, True
        elif c.kind not in ("END", "CLOSE", "FORALL", "FOR", "WHERE", "IF", "EXISTS", "ROW") and (
            separated or atoms.starts_factor(c) or c.kind == "OPEN"
        ):
            found, limited = found + clauses(c, names=word.kind != "IF"), False
        else:
            break
    if len(found) == 1 or (c.declaring and word.kind in ("FOR", "WHERE")):
        return found, None
    fact = reach.first_fact(c, found) if c.declaring and word.kind == "FORALL" else 0
    if fact and not narrowed and (later := found[fact + 1 :]):
        if any(reach.speaks_of(c, found[:fact], clause) for clause in later):
            raise c.error("it is not plain where the range ends: put a colon after it", word.start)
        return found, None
    bound = {subject.data for each in found[:-1] for subject in ranges.subjects_of(c, each)}
    apart = not c.scope.mentions(found[-1].free, bound)
    sides = [side for part in conjuncts(found[-1]) for side in part.args]
    lone = all(
        side.op in ("var", "num") and side.data not in c.scope.subscripted
        for side in sides
        if side.free
    )
    further = lone and not found[-1].free <= bound
    if c.declaring and word.kind == "FORALL" and bound and (limited or apart or further):
        return found, None
    if word.kind in ("FORALL", "EXISTS") and not all(
        ranges.subjects_of(c, each) for each in found[:-1]
    ):
        raise c.error("it is not plain where the range ends: put a colon after it", word.start)
    return found[:-1], found[-1]


def quantified(c: Cursor, op: str, ranging: Sequence[Term], body: Term, place: int) -> Term:
    for index, condition in reversed(ranges.parted(c, ranging, body, place)):
        body = _quantified_once(c, op, index, condition, body, place)
    return body


def _quantified_once(
    c: Cursor, op: str, index: Term, condition: Term, body: Term, place: int
) -> Term:
    def under(premise: Term) -> Term:
        if premise is TRUE:
            return body
        return node("implies" if op == "forall" else "and", premise, body)

    if index.data not in body.free and any(
        part.op.startswith(("forall", "exists")) and part.data == (index.data,)
        for part in subterms(body)
    ):
        raise c.error(
            f"{index.data} is bound twice: rename one, or put 'such that' before its condition",
            place,
        )
    sorts = {part.data for part in conjuncts(condition) if part.op == "sorted"}
    for sort in sorts & {"sequence", "function"}:
        return c.bind(f"{op}-{sort}s", index, (under(ranges.plain(condition)),), place)
    whole = ranges.says_whole(c, condition, index) or (
        index.data in c.scope.integers and sorts == {"any"}
    )
    if whole:
        low, high, rest = ranges.counted(c, condition, index)
        if ranges.is_span(condition) or INFINITIES.keys().isdisjoint((low, high)):
            return c.bind(op, index, (low, high, under(rest)), place)
        condition = all_of(node("whole", index), *conjuncts(condition))
    return c.bind(f"{op}-real", index, (under(ranges.plain(condition)),), place)
