"""Factors side by side: what may be no product is refused, or gets a note."""

import re
from collections.abc import Sequence
from itertools import pairwise

from analytic.errors import shorten
from analytic.formulas.grammar.cursor import Cursor, Factor
from analytic.formulas.names import COUNTERS, WRITE_OUT
from analytic.formulas.scope import Applied
from analytic.formulas.terms import literal, variable


def judge(c: Cursor, factors: Sequence[Factor]) -> None:
    for left, right in pairwise(factors):
        _refuse_doubtful_pair(c, left, right)
    for factor in factors if len(factors) > 1 else ():
        if factor.form == "word":
            remedy = "define it in a condition with :=" if c.scope.open else WRITE_OUT
            raise c.error(
                f"'{shorten(factor.term.data)}' is no known word or function: write * for a "
                f"product, or {remedy}",
                factor.start,
            )
    for left, right in pairwise(factors):
        _note_pair(c, left, right)
    _note_lone_brackets(c, factors)
    if factors:
        _note_e_before_minus(c, factors[-1])


def _refuse_doubtful_pair(c: Cursor, left: Factor, right: Factor) -> None:
    touching, last = left.end == right.start, c.text[left.end - 1]
    closed = last in ")}]|" or left.form == "group"
    if re.match(r"[\d.]", c.text[right.start]) and not closed:
        scaled = right.form == "raised" and (c.typeset or not touching)
        if left.form == "number" or not (scaled or (c.latex and not touching)):
            raise c.error("a number follows with no sign: put *, ^ or another sign", right.start)
    if not touching and re.compile(r"\(\d+(?:\.\d+)?\)[\s.,]*\Z").match(c.text, right.start, c.end):
        raise c.error("this may number the formula: remove it, or put * before it", right.start)
    if last == "%":
        raise c.error("% is per cent here: write * for a product, or mod(a, b)", right.start)
    if left.form == "bare" and right.form not in ("bare", "call", "big"):
        raise c.error("the function may or may not cover this: add brackets", right.start)
    if left.form == "raised" and touching and not closed and not c.latex:
        raise c.error("this may be part of the exponent: add brackets or *", right.start)
    if left.form == "number" and right.form == "fraction" and literal(right.term) is not None:
        raise c.error("this may be a mixed number or a product: put + or *", right.start)


def _note_pair(c: Cursor, left: Factor, right: Factor) -> None:
    seen, bracket = c.quote(left.start, right.end), c.text[right.start]
    inside = right.term.args[0] if right.form == "raised" else right.term
    if left.form == "name" and left.term.op == "call" and bracket == "(":
        if inside.op in ("var", "num") or (left.term.data.endswith("_at") and inside.op == "div"):
            raise c.error(
                "this may be a function with an index, which is not read: write * for a "
                "product, or define a function of two arguments with :=",
                right.start,
            )
    elif left.form == "name" and bracket in "([":
        c.scope.applied.append(Applied(left.term, inside, seen, right.form == "raised"))
    elif left.term is variable("Delta") and inside.op in ("var", "call"):
        c.note(f"'{seen}' is read as a product: for one name write Delta_{inside.data}", inside)
    elif left.term is variable("d") and inside.op == "var" and "d" not in c.scope.conditioned:
        if left.end == right.start and inside.data in "xyztu":
            c.note(f"'{seen}' is read as a product, not as a differential", inside)
    elif (
        left.form == "raised"
        and left.term.args[-1] is variable("T")
        and "T" not in c.scope.conditioned
        and right.form == "name"
    ):
        c.note(f"in '{seen}' T is read as a power: vectors are not read", left.term)
    elif (left.end == right.start or left.term.op == "e") and _may_be_lost_power(c, left, right):
        c.note(f"'{seen}' is read as a product: if a superscript was lost, write ^", right.term)


def _note_e_before_minus(c: Cursor, last: Factor) -> None:
    if last.term.op == "e" and c.kind == "MINUS" and (c.touching or _is_pasted(c)) and not c.latex:
        after = c.following
        if after.start == c.token.end and (
            after.kind != "NUMBER" or (not c.nesting and _is_pasted(c))
        ):
            seen = c.quote(last.start, after.end)
            c.note(
                f"'{seen}' is read as a difference: if a superscript was lost, write e^(-...)",
                last.term,
            )


def _is_pasted(c: Cursor) -> bool:
    """Whether the text looks copied from a PDF, which drops the height of scripts."""
    return not c.source.typed.isascii() and not c.latex and "^" not in c.text


def _may_be_lost_power(c: Cursor, left: Factor, right: Factor) -> bool:
    bracketed = c.text[left.end - 1] == ")"
    if bracketed and right.form == "number" and not c.latex:
        return True
    if not _is_pasted(c) or right.term.op != "var":
        return False
    counts = right.term.data in {*COUNTERS, "t", "T", *left.term.free}
    return left.term.op == "e" or (bracketed and left.form == "group" and counts)


def _note_lone_brackets(c: Cursor, factors: Sequence[Factor]) -> None:
    """Brackets that group nothing may be the fractional or the whole part."""
    for factor in factors:
        term, opening = factor.term, c.text[factor.start : factor.start + 2]
        simple = term.op in ("var", "sqrt") or (term.op in ("div", "mul") and term.depth == 2)
        if factor.form == "group" and simple and (opening == r"\{" or opening[0] == "["):
            other = (
                "the whole part write floor(x)"
                if opening[0] == "["
                else "the fractional part write x - floor(x)"
            )
            c.note(
                f"'{c.quote(factor.start, factor.end)}' is read as plain brackets: for {other}",
                term,
            )
