"""Checks that every part of a term is in its place: numbers, statements, sequences, infinity."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from analytic.errors import InputError, shorten
from analytic.formulas.terms import (
    ASYMPTOTICS,
    BINDERS,
    CONNECTIVES,
    EXTREMES,
    GROWTHS,
    INFINITIES,
    LIMITS,
    NEAR,
    QUANTIFIERS,
    RANGES,
    RELATIONS,
    STATEMENTS,
    TENDS,
    UNBOUNDED_QUANTIFIERS,
    Term,
    is_recursive,
)
from analytic.formulas.text import APPROACHES, to_text, unknown_operator
from analytic.kernel.functions import TABLE

Rule: TypeAlias = Callable[[Term, Mapping[str, str]], Term]

_NUMBER, _STATEMENT, _POINT = "number", "statement", "point"
_OF_NUMBERS = {
    *TABLE,
    *("num", "e", "pi", "add", "sub", "mul", "div", "neg", "whole", "converges", "diff"),
    *("sequence", *GROWTHS),
}
_SIGNATURES = {
    **dict.fromkeys(RELATIONS, (_POINT, _POINT)),
    **dict.fromkeys([*RANGES, "integral"], (_POINT, _POINT, _NUMBER)),
    **dict.fromkeys(QUANTIFIERS, (_NUMBER, _NUMBER, _STATEMENT)),
    **dict.fromkeys([*UNBOUNDED_QUANTIFIERS, "solution", "witness"], (_STATEMENT,)),
    **dict.fromkeys(LIMITS, (_POINT, _NUMBER)),
    **dict.fromkeys(ASYMPTOTICS, (_POINT, "growth")),
    **dict.fromkeys(NEAR, (_POINT, _STATEMENT)),
    **dict.fromkeys(TENDS, (_POINT, _POINT, _NUMBER)),
    **dict.fromkeys(EXTREMES, (_NUMBER,)),
    "where": (_STATEMENT, _NUMBER),
    "if": (_STATEMENT, _NUMBER, _NUMBER),
    "apply": ("sequence", _NUMBER),
}


def bound_sorts(binder: Term) -> dict[str, str]:
    """The sorts of the variables that a binder binds."""
    name, op = binder.data[0], binder.op
    if op == "sequence":
        return {name: "sequence", binder.data[1]: "real"}
    if op.endswith(("-sequences", "-functions")):
        return {name: op.partition("-")[2].removesuffix("s")}
    return {name: "integer" if op in RANGES or op.endswith("-whole") else "real"}


def rebuilt(term: Term, sorts: Mapping[str, str], rule: Rule) -> Term:
    """`rule` applied to every part with arguments, innermost first, under the sorts there."""
    return _rebuilt(term, sorts, rule, {})


def _rebuilt(term: Term, sorts: Mapping[str, str], rule: Rule, done: dict[Term, Term]) -> Term:
    if term.args and term not in done:
        binds = term.op in BINDERS
        args = [_rebuilt(arg, sorts, rule, done) for arg in term.args[: -1 if binds else None]]
        if binds:
            args.append(rebuilt(term.args[-1], {**sorts, **bound_sorts(term)}, rule))
        done[term] = rule(Term(term.op, tuple(args), term.data), sorts)
    return done.get(term, term)


def require(term: Term, kind: str | None, sorts: Mapping[str, str]) -> None:
    """`kind` is number, point (a number or an infinity), statement, sequence or function."""
    _Kinds(sorts).require(term, kind)


class _Kinds:
    def __init__(self, sorts: Mapping[str, str]) -> None:
        self._sorts = sorts
        self._found: dict[Term, str] = {}

    def require(self, term: Term, kind: str | None) -> None:
        if term in INFINITIES and kind == _POINT:
            return
        if term.op in GROWTHS and kind != "growth":
            raise InputError(
                f"'{shorten(to_text(term))}' does not say what tends where: "
                "add a condition such as n -> inf or x -> 0+"
            )
        if term not in self._found:
            self._found[term] = self._kind(term)
        found = self._found[term]
        if kind == "function" and term.op == "sequence" and not is_recursive(term):
            return
        fits = found == (_NUMBER if kind == _POINT else kind)
        if not (fits or kind is None or term.op == "oracle"):
            raise InputError(
                f"'{shorten(to_text(term))}' is a {found}, but a "
                f"{_NUMBER if kind == _POINT else kind} is needed: check its use"
            )

    def _kind(self, term: Term) -> str:
        op = term.op
        if op == "var":
            sort = self._sorts.get(term.data, "real")
            return sort if sort in ("sequence", "function") else _NUMBER
        inner = _Kinds({**self._sorts, **bound_sorts(term)}) if op in BINDERS else self
        for place, (arg, kind) in enumerate(zip(term.args, self._wanted(term), strict=True), 1):
            (inner if place == len(term.args) else self).require(arg, kind)
        if op in GROWTHS:
            return "growth"
        return _STATEMENT if op in STATEMENTS else "sequence" if op == "sequence" else _NUMBER

    def _wanted(self, term: Term) -> tuple[str | None, ...]:
        op, count = term.op, len(term.args)
        if op == "inf":
            raise InputError(
                "inf is not a number: it may only end a range, be the point of a limit, "
                "or be one side of a comparison"
            )
        if op in APPROACHES and term.args[0].op != "var":
            remedy = (
                "add a condition such as n -> inf"
                if op == "approach"
                else "write -> with 'as n -> inf', and check the rise or fall on its own"
            )
            raise InputError(f"'{shorten(to_text(term))}' does not say what tends where: {remedy}")
        if op in APPROACHES:
            raise InputError(f"'{shorten(to_text(term))}' is no statement: make it a condition")
        if op == "apply" and self._sorts.get(term.args[0].data) == "function":
            return "function", _NUMBER
        if op in _SIGNATURES:
            return _SIGNATURES[op]
        if op in CONNECTIVES or op in _OF_NUMBERS:
            return (_STATEMENT if op in CONNECTIVES else _NUMBER,) * count
        if op == "oracle":
            return (None,) * count
        raise unknown_operator(term)
