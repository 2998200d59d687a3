"""Connectives, quantifiers, and what may be said of one subject or of a list of them."""

import re
from collections.abc import Sequence
from itertools import pairwise

from analytic.formulas.grammar import (
    arithmetic,
    atoms,
    calculus,
    calls,
    comparisons,
    dots,
    growths,
    properties,
    ranges,
    reach,
)
from analytic.formulas.grammar.cursor import SAYINGS, Cursor
from analytic.formulas.lexer import Token
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import (
    FLIPPED,
    GROWTHS,
    INFINITIES,
    TRUE,
    Term,
    all_of,
    conjuncts,
    node,
    side_of,
    subterms,
    variable,
)
from analytic.formulas.text import APPROACHES

_ENDS_CLAUSE = ("END", "CLOSE", "ROW", "STOP", "GAP", "COLON")
_NAMES = ("WORD", "COMMAND", "UPRIGHT")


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
    said = _predicate(c)
    if c.kind == "AS" or (c.kind in ("COMMA", "GAP") and c.following.kind == "AS"):
        c.take("COMMA", "GAP")
        return tending(c, c.statement(said, start), (c.next(), _predicate(c))[1], start)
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
            if c.kind != "COMMA" or c.following.kind in (*_ENDS_CLAUSE, "THEN"):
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
    apart = not any(n in bound or c.scope.varies_with(n, i) for n in found[-1].free for i in bound)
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


def _predicate(c: Cursor) -> Term:
    if (c.kind == "PROPERTY" or c.following.kind in ("PROPERTY", "COMMA", "WORD", "SUB")) and (
        declared := properties.declaration(c)
    ) is not None:
        return declared
    if re.compile(r"\s*\\mathbb\{N\}\s*\\ni\b").match(c.text, c.at):
        said: Token | None = Token("PROPERTY", "whole", c.at, c.at)
        c.at = c.text.index(r"\ni", c.at) + 3
    else:
        said = c.take("PROPERTY")
    first = comparisons.side(c)
    others = _more_names(c, first.term) if c.here.lists and _is_name(first.term) else []
    subjects = [first.term, *others]
    if not others and said is None:
        found = _said_of(c, first)
        if found.op == "var" and c.here.bare_names and found.data not in c.scope.defined:
            return ranges.declared(found, "any")
        return _shared_bounds(c, found) if c.here.lists and c.kind == "COMMA" else found
    return _of_each(c, subjects, first, said)


def _is_name(term: Term) -> bool:
    return term.op in ("var", "call")


def _is_new_name(c: Cursor, name: Term, earlier: Sequence[Term | None]) -> bool:
    """In 'for all i, a_i > 0' the list has ended."""
    indices = [term.data for term in earlier if term is not None and term.op == "var"]
    depends = any(n == i or c.scope.varies_with(n, i) for n in name.free for i in indices)
    return _is_name(name) and name not in earlier and not depends


def _more_names(c: Cursor, first: Term) -> list[Term | None]:
    """The rest of 'a, b, c' or of 'a_1, ..., a_n'."""
    names: list[Term | None] = []
    # A defined word may be a statement, and then 'and' is no part of a list.
    worded = c.scope.open and first.data not in c.scope
    while c.kind == "COMMA" or (c.kind == "DOTS" and names) or (worded and c.sees("AND", "and")):
        place = c.at
        c.take("COMMA")
        if worded and c.sees("AND", "and"):
            c.next()
        if c.take("DOTS"):
            names.append(None)
            if c.kind not in _NAMES:
                continue
        try:
            name = arithmetic.power(c) if c.kind in _NAMES else None
        except FormulaError:
            name = None
        ends = not atoms.starts_factor(c) and c.kind not in ("PLUS", "MINUS", "TIMES", "OVER")
        if name is None or not ends or not _is_new_name(c, name.term, [first, *names]):
            c.at = place
            break
        names.append(name.term)
    return names


def _of_each(
    c: Cursor, subjects: list[Term | None], first: "comparisons.Side", said: Token | None
) -> Term:
    place, facts = c.at, []
    run = (
        dots.whole_run(c, subjects, first.start, "'for all k in 1..n: ...'")
        if None in subjects
        else None
    )
    named = [run.term] if run else [subject for subject in subjects if subject is not None]
    for subject in named:
        c.at, first.term = place, subject
        fact = _said_of(c, first) if subject.op == "var" or not _at_real(c) else TRUE
        if fact is subject:
            if said is None and not c.here.bare_names:
                raise c.unexpected("say something of these names, as in a, b > 0")
            fact = TRUE if said else ranges.declared(subject, "any")
        if said and fact.op == "approach" and said.value == "whole":
            return node("approach-whole", *fact.args)
        if said and not (fact.op == "counted" and said.value == "whole"):
            fact = all_of(properties.having(c, subject, said), fact)
        if (
            c.here.bare_names
            and subject is not named[-1]
            and _bounds_another(fact, subject, named[-1])
        ):
            fact = ranges.declared(subject, "any")
        facts.append(fact)
    if run:
        c.scope.indices |= run.high.free
        return c.bind("forall", variable(run.name), (run.low, run.high, facts[0]), first.start)
    condition = all_of(*facts)
    c.subjects[condition] = tuple(named) if all(subject.op == "var" for subject in named) else ()
    return condition


def _bounds_another(fact: Term, subject: Term, last: Term) -> bool:
    """In 'for all n, k <= n/2' the bound is on k alone."""
    bounds = [
        end for part in conjuncts(fact) if part.args[:1] == (subject,) for end in part.args[1:]
    ]
    names = {name for end in bounds for name in end.free}
    return subject.op == "var" and subject.data in names and last.data not in names


def _at_real(c: Cursor) -> bool:
    """Passes over 'in R' after the members of a sequence, which are real anyway."""
    found = re.compile(r"\s*(?:\\in|∈)\s*\\mathbb\s*\{R\}(?!\s*[_^\\])|\s*reals?\b").match(
        c.text, c.at, c.end
    )
    c.at = found.end() if found else c.at
    return found is not None


def _shared_bounds(c: Cursor, lower: Term) -> Term:
    """0 < a, b < 1 bounds both a and b on both sides."""
    if (
        lower.op not in ("lt", "le", "gt", "ge")
        or lower.args[0].free
        or not _is_name(lower.args[1])
    ):
        return lower
    place, (bound, first) = c.at, lower.args
    names = [first, *_more_names(c, first)]
    goes_on = c.kind == "RELATION" and c.token.value[0] == lower.op[0]
    if len(names) == 1 or None in names or not (goes_on or c.kind in _ENDS_CLAUSE):
        c.at = place
        return lower
    subjects = [name for name in names if name is not None]
    facts = [node(lower.op, bound, name) for name in subjects]
    if goes_on:
        op, upper = c.next().value, arithmetic.value(c)
        if not upper.free.isdisjoint(first.free) or c.kind == "RELATION":
            c.at = place
            return lower
        facts = [
            node("and", fact, node(op, name, upper))
            for fact, name in zip(facts, subjects, strict=True)
        ]
    condition = node("and", *facts)
    c.subjects[condition] = tuple(subjects)
    return condition


def _said_of(c: Cursor, first: "comparisons.Side") -> Term:
    subject, start = first.term, first.start
    if c.sees("WORD", "a") and c.following.kind == "PROPERTY":
        c.next()
    place = c.at
    c.take("GAP")
    if c.token.value in ("converges", "diverges") and subject.op in ("sum", "integral"):
        exists = node("converges", subject)
        return exists if c.next().value == "converges" else node("not", exists)
    c.at = place
    if c.kind not in ("PROPERTY", "IN", "NOT_IN", "TO", "RELATION", "NAMES"):
        return subject
    c.number(subject, start)
    if (
        c.sees("RELATION", "eq")
        and subject.op == "var"
        and (counting := _counting(c, subject)) is not None
    ):
        return counting
    found = comparisons.chain(c, first)
    links = c.chains.get(found, []) if found is not subject else []
    last = links[-1][0].args[-1] if links and links[-1][0].op in FLIPPED else subject
    if c.kind not in ("PROPERTY", "IN", "NOT_IN", "TO") or (links and last is subject):
        return found
    if links and c.kind == "PROPERTY":  # As in 'n >= 1 integer'.
        lone = ranges.subjects(c, found, subject, start)
        said = c.next()
        return all_of(*(properties.having(c, name, said) for name in lone), found)
    place = c.token.start
    more = _belonging(c, last)
    return comparisons.joined(c, [*links, (more, place)]) if links else more


def _counting(c: Cursor, subject: Term) -> Term | None:
    """k = 1..n, or k = 1, ..., n."""
    place = c.at
    marks = ("SPAN", "DOTS", "RELATION", "COLON")
    mark = next((token.kind for token in c.ahead(c.token.end) if token.kind in marks), "")
    if mark not in ("SPAN", "DOTS"):
        return ranges.one_of(c, subject) if c.declaring else None
    c.next()
    if mark == "SPAN":
        low = ranges.arithmetic_end(c)
        found = ranges.span(c, subject, low) if c.kind == "SPAN" else None
    elif re.compile(r"\s*-?\w+(?:\s*[+-]\s*\w+)?\s*(?:,|\\ldots|\\dots|\.\.\.)").match(
        c.text, c.at
    ):
        found = ranges.counting_on(c, subject, ranges.arithmetic_end(c))
    else:
        found = None
    c.at = c.at if found is not None else place
    return found


def _belonging(c: Cursor, subject: Term) -> Term:
    sign = c.next()
    if sign.kind == "TO":
        return _approach(c, subject, sign)
    if sign.kind == "PROPERTY":
        condition = properties.having(c, subject, sign)
    elif re.compile(r"\s*(?:[Oo]|\\?Theta|\\?Omega|[ΘΩ]|\\mathcal\{O\})\s*\(").match(c.text, c.at):
        return growths.related(c, subject, "eq", arithmetic.value(c), sign.start)
    else:
        condition = ranges.membership(c, subject)
        condition = ranges.negated(condition, subject) if sign.kind == "NOT_IN" else condition
    c.subjects[condition] = (subject,) * (subject.op == "var")
    return condition


def _approach(c: Cursor, subject: Term, arrow: Token) -> Term:
    label = None
    if arrow.value == "labelled":
        while (
            c.kind == "OPEN"
            and c.token.value in "[{"
            and (label is None or c.following.kind == "CLOSE")
        ):
            if c.following.kind == "CLOSE":
                c.at = c.following.end
            else:
                label = atoms.group(c)[0]
    with c.during(point=True):
        point = arithmetic.value(c)
    side = re.compile(r"\s*[_^]?\s*(?:\{\s*([+-])\s*\}|([+-]))").match(c.text, c.at, c.end)
    c.at = side.end() if side else c.at
    toward = side[1] or side[2] if side else arrow.value * (arrow.value in "+-")
    said = node(f"approach{toward * (point not in INFINITIES)}", subject, point)
    return said if label is None else tending(c, said, label, arrow.start)
