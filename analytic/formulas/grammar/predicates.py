"""What may be said of one subject or of a list of them."""

import re
from collections.abc import Sequence

from analytic.formulas.grammar import (
    arithmetic,
    atoms,
    comparisons,
    dots,
    growths,
    properties,
    ranges,
    statements,
)
from analytic.formulas.grammar.cursor import Cursor
from analytic.formulas.lexer import Token
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import (
    FLIPPED,
    INFINITIES,
    TRUE,
    Term,
    all_of,
    conjuncts,
    node,
    variable,
)

ENDS_CLAUSE = ("END", "CLOSE", "ROW", "STOP", "GAP", "COLON")
_NAMES = ("WORD", "COMMAND", "UPRIGHT")


def predicate(c: Cursor) -> Term:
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
    depends = c.scope.mentions(name.free, indices)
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
    if len(names) == 1 or None in names or not (goes_on or c.kind in ENDS_CLAUSE):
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
    return said if label is None else statements.tending(c, said, label, arrow.start)
