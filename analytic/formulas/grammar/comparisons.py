"""Chains of comparisons, with what papers put in them: digits after ≈, O terms, congruences."""

import re
from collections.abc import Sequence

from flint import fmpq

from analytic.errors import shorten
from analytic.formulas.grammar import antiderivatives, arithmetic, definitions, dots, growths, words
from analytic.formulas.grammar.cursor import Cursor, Link
from analytic.formulas.lexer import Token
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import ZERO, Term, literal, node, number, subterms

_ENDS_SIDE = {
    *("RELATION", "NAMES", "COMMA", "GAP", "STOP", "AND", "OR", "IMPLIES", "IFF", "FORALL", "FOR"),
    *("IF", "WHERE", "AS", "EXISTS", "THEN"),
}
_DIGITS = re.compile(
    r"[-−+]?\s*(?P<whole>\d*)(?:\.(?P<decimals>\d+))?(?:[eE](?P<e>[+-]?\d{1,4}))?\s*"
    r"(?:(?P<percent>\\?%)|(?:\\times|\\cdot|[*×·⋅])\s*10\s*(?:\^|\*\*)\s*[{(]?\s*"
    r"(?P<power>[-−+]?\d{1,4})\s*[})]?)?\s*"
)
_BARE_POWER = re.compile(r"\A\s*(?=10\s*(?:\^|\*\*))")


class Side:
    def __init__(self, c: Cursor, term: Term, start: int) -> None:
        self.term, self.start, self.text = term, start, c.text[start : c.at]
        self.goes_on = False
        """Whether dots follow its digits."""


def side(c: Cursor) -> Side:
    """In a display, one that cannot be read spoils only the links beside it."""
    start = c.token.start
    if found := re.compile(r"[-−]?\d*\.\d+(?=\s*(?:\.\.\.|…|\\[lc]?dots))").match(
        c.text, start, c.end
    ):
        c.at = found.end()
        if c.following.kind in (*_ENDS_SIDE, "END", "CLOSE"):
            inner = Cursor(c.source, c.scope, found.span())
            digits = Side(c, arithmetic.value(inner), start)
            digits.goes_on = bool(c.next())
            return digits
        c.at = start
    if c.failures is None or c.nesting:
        return Side(c, arithmetic.expression(c), start)
    try:
        term = arithmetic.expression(c)
        if c.kind in ("UNKNOWN", "UNION", "MEET", "WITHOUT", "SUB", "MARK"):
            raise c.unexpected()
        return Side(c, term, start)
    except FormulaError as error:
        passed = []
        for token in c.ahead(start):
            if token.kind in _ENDS_SIDE:
                break
            passed.append(token)
        # Words, and relations that are not read, may limit the rest too.
        if not passed or any(token.kind in ("PROSE", "IN") for token in passed):
            raise
        c.at = passed[-1].end
        return Side(c, _unreadable(c, error), start)


def _unreadable(c: Cursor, error: FormulaError) -> Term:
    if c.failures is None or c.nesting:
        raise error
    c.failures.append(error)
    return Term("unreadable", (), error)


def chain(c: Cursor, first: Side) -> Term:
    sides, signs, dotted = [first], list[Token](), 0
    while c.kind in ("RELATION", "NAMES"):
        sign = c.next()
        if sign.kind == "NAMES":
            definitions.name_after(c, sides[-1].term)
            continue
        _refuse_factorial(c, sign)
        congruent = sign.value == "equiv" or any(earlier.value == "equiv" for earlier in signs)
        if c.kind == "DOTS" and c.following[:2] == ("RELATION", sign.value):
            dotted, c.at = len(sides), c.following.end
        with c.during(bracket="congruence" if congruent else c.here.bracket):
            sides.append(side(c))
        signs.append(sign)
        if (
            sign.value == "eq"
            and re.search(r"\\mod\b", sides[-1].text)
            and sides[-1].term.op == "mod"
        ):
            raise c.error(
                r"this may be a congruence or a remainder: write \equiv or \bmod", sign.start
            )
    if not signs:
        return first.term
    if len(signs) > 1 and all(sign.value == "ne" for sign in signs):
        raise c.error("a chain with != has two readings: join with 'and'", signs[1].start)
    modulus = _modulus(c)
    links: list[Link] = []
    for left, sign, right in zip(sides, signs, sides[1:], strict=False):
        try:
            links.append((_link(c, left, sign, right, modulus), sign.start))
        except FormulaError as error:
            links.append((_unreadable(c, error), sign.start))
    if dotted:
        terms, sign = [each.term for each in sides], signs[dotted - 1]
        steps, begun, after = dots.in_chain(c, terms, dotted, sign)
        if any(other.value != sign.value for other in signs[begun : after - 1]):
            raise c.error("the signs around these dots differ: write it with 'for all'", sign.start)
        links[begun : after - 1] = [(steps, sign.start)]
    return joined(c, links)


def joined(c: Cursor, links: Sequence[Link]) -> Term:
    term = links[0][0] if len(links) == 1 else node("and", *(link for link, _ in links))
    c.chains[term] = list(links)
    return term


def _refuse_factorial(c: Cursor, sign: Token) -> None:
    before = c.text[sign.start - 1 : sign.start]
    likely = before.isdigit() or c.latex or re.search("!(?!=)", c.text)
    if c.text.startswith("!=", sign.start) and before.strip() and likely:
        raise c.error("this ! may be a factorial: put a space before or after it", sign.start)


def _modulus(c: Cursor) -> Term | None:
    if opening := c.take("PMOD"):
        with c.inside("", opening.start):
            modulus = arithmetic.value(c)
            c.close(opening._replace(value="("))
        return modulus
    if c.kind == "MOD" or words.at_infix_mod(c):
        start = c.next().start
        return c.number(arithmetic.product(c), start)
    return None


def _link(c: Cursor, left: Side, sign: Token, right: Side, modulus: Term | None) -> Term:
    op, (a, b) = sign.value, (c.number(each.term, each.start) for each in (left, right))
    if "unreadable" in (a.op, b.op):
        return a if a.op == "unreadable" else b
    if antiderivatives.found_in(a, b):
        return antiderivatives.equated(c, a, op, b, sign.start)
    if modulus is not None:
        if op not in ("eq", "equiv", "ne"):
            raise c.error("only = and its opposite have a meaning modulo a number", sign.start)
        difference = a if b is ZERO else node("sub", a, b)
        return node("ne" if op == "ne" else "eq", node("mod", difference, modulus), ZERO)
    if op in ("divides", "indivisible"):
        return node("eq" if op == "divides" else "ne", node("mod", b, a), ZERO)
    if op == "approx" or left.goes_on or right.goes_on:
        return _to_digits(c, left, sign, right)
    if any(part.op == "growth" for term in (a, b) for part in subterms(term)):
        return growths.related(c, a, op, b, sign.start)
    return node("eq" if op == "equiv" else op, a, b)


def _to_digits(c: Cursor, left: Side, sign: Token, right: Side) -> Term:
    """The digits shown are those of the value, rounded or cut off."""
    texts = [(s, _BARE_POWER.sub("1*", s.text.replace("{,}", ""))) for s in (right, left)]
    shown = [(s, m) for s, text in texts if (m := _DIGITS.fullmatch(text))]
    if not shown:
        raise c.error(
            "≈ is read only beside digits, as in e ≈ 2.718: bound the difference, or write a ~ b "
            "with a condition such as n -> inf",
            sign.start,
        )
    digits, found = min(shown, key=lambda pair: len(pair[1]["decimals"] or ""))
    other, exact = (left if digits is right else right).term, literal(digits.term)
    assert exact is not None
    places = len(found["decimals"] or "") or len(found["whole"].rstrip("0") or "0") - len(
        found["whole"]
    )
    power = int((found["power"] or found["e"] or "0").replace("−", "-")) - 2 * bool(
        found["percent"]
    )
    unit = fmpq(10) ** (power - places)
    if sign.value not in ("eq", "approx"):
        # Whatever digits follow, the comparison must hold.
        if sign.value not in ("lt", "le", "gt", "ge") or exact < 0:
            raise c.error("these dots hide digits that matter: leave them out", sign.start)
        below = (sign.value[0] == "l") == (digits is left)
        end = number(exact + unit if below else exact)
        return node(sign.value, *((end, other) if digits is left else (other, end)))
    if loose := sorted(other.free - c.scope.conditioned - c.scope.variables):
        raise c.error(
            f"≈ needs a value for {loose[0]}: add a condition that fixes it, or use a limit",
            sign.start,
        )
    near, far = unit / 2, unit if exact else unit / 2
    if exact < 0:
        ends = node("lt", number(exact - far), other), node("le", other, number(exact + near))
    else:
        ends = node("le", number(exact - near), other), node("lt", other, number(exact + far))
    c.note(
        f"the digits {shorten(digits.text.strip(), 30)} may be rounded or truncated: for another "
        "tolerance, bound the difference, as in abs(a - b) < 0.001",
        ends[0],
    )
    return node("and", *ends)
