"""Terms to SMT-LIB. What Z3 does not know becomes an unknown function, tied down by axioms."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations_with_replacement, permutations
from math import factorial
from typing import TypeAlias

from flint import fmpq

from analytic.formulas.terms import (
    BINDERS,
    INFINITIES,
    ONE,
    STATEMENTS,
    ZERO,
    Term,
    conjuncts,
    literal,
    node,
    number,
    substitute,
)
from analytic.kernel.definedness import is_whole
from analytic.kernel.enclosures import constant_bounds
from analytic.kernel.functions import TABLE
from analytic.kernel.kinds import functions_in, kind_of
from analytic.kernel.notation import meaning, read

METHODS = ("linear", "mixed", "real")
"""Products of unknowns as unknown functions; everything; and real unknowns and nothing else."""

_LARGEST_EXPANDED_POWER = 64
_LONGEST_UNNAMED = 100
_MOST_FOR_PAIRS, _MOST_FOR_TRIPLES = 12, 4
_LOGIC = {"and": "and true", "or": "or false", "not": "not", "implies": "=>", "iff": "="}
_COMPARISONS = {"lt": "<", "le": "<=", "eq": "=", "ne": "distinct", "ge": ">=", "gt": ">"}
_ARITHMETIC = {"add": "+", "sub": "-", "neg": "-", "mul": "*", "div": "/"}


_Encoded: TypeAlias = tuple[str, str]
"""Text, and its sort."""


def _real(value: _Encoded) -> str:
    return f"(to_real {value[0]})" if value[1] == "Int" else value[0]


def _skeleton(term: Term, bound: tuple[str, ...], holes: list[Term]) -> object:
    """The form of a binder, with a hole for each largest part that is free of its variables."""
    if term in INFINITIES:
        return term
    if bound and term.free.isdisjoint(bound) and _has_sort(term):
        holes.append(term)
        return "hole"
    if term.op == "var":
        return max(place for place, name in enumerate(bound) if name == term.data)
    if term.op not in BINDERS:
        return term.op, term.data, *(_skeleton(arg, bound, holes) for arg in term.args)
    # The empty name makes the bounds of an outermost binder holes too.
    limits = [_skeleton(arg, bound or ("",), holes) for arg in term.args[:-1]]
    return term.op, *limits, _skeleton(term.args[-1], (*bound, *term.data), holes)


@lru_cache(maxsize=20_000)
def _as_function(term: Term) -> tuple[object, list[Term]]:
    """A binder as an unknown function of its holes."""
    holes: list[Term] = []
    # That a limit exists depends on its form, and not on the value that it is given.
    return (term.op, _skeleton(term.args[0] if term.op == "converges" else term, (), holes)), holes


def _has_sort(term: Term) -> bool:
    return kind_of(term) in ("number", "statement", "function")


def _linear_form(term: Term, times: fmpq, form: dict[Term, fmpq]) -> dict[Term, fmpq]:
    """The term as a combination of its parts, so that x + 1 - 1 and x are seen to be equal."""
    if term.op in ("add", "sub", "neg"):
        for place, arg in enumerate(term.args):
            negated = term.op == "neg" or (term.op == "sub" and place == 1)
            _linear_form(arg, -times if negated else times, form)
    else:
        value = literal(term)
        part, share = (term, times) if value is None else (ONE, times * value)
        form[part] = form.get(part, 0) + share
    return form


@lru_cache(maxsize=20_000)
def _linear_key(term: Term) -> frozenset[tuple[Term, fmpq]]:
    return frozenset(item for item in _linear_form(term, fmpq(1), {}).items() if item[1])


class Encoder:
    """One of three METHODS. Two forget facts, which is safe, to leave what Z3 can decide.

    Every name in the script is made here, so no text of a user's reaches Z3.
    """

    def __init__(self, facts: Sequence[Term], method: str) -> None:
        self._facts, self._method = facts, method
        self._functions = functions_in(node("and", *facts))
        declared = [c.args[0] for fact in facts for c in conjuncts(fact) if c.op == "whole"]
        self._integers = {term.data for term in declared if term.op == "var"}
        self._whole = "Real" if method == "real" else "Int"
        self._lines = ["(declare-sort Sequence 0)"]
        self._done: dict[Term, _Encoded] = {}
        self._unknowns: dict[object, str] = {}
        self.special: list[Term] = []
        """The terms of which the table knows more."""
        self.variables: dict[str, str] = {}
        """The script's name for each variable."""

    def script(self, *, with_table: bool) -> str:
        self._assert(self._facts)
        described = 0
        # The facts about log and W bring in an exp, which has its own.
        for _ in range(2 if with_table else 0):
            terms, described = self.special[described:], len(self.special)
            for term in terms:
                self._assert(self._about(term))
        self._assert(_about_several(self.special[:described]))
        return "\n".join(self._lines)

    def _about(self, term: Term) -> Iterator[Term]:
        whole = all(is_whole(arg, self._integers) for arg in term.args)
        # A fact that concludes wholeness brings in floors, which slow Z3 where it cannot apply.
        return (f for f in _facts(term) if whole or f.args[-1].op != "whole")

    def _assert(self, facts: Iterable[Term]) -> None:
        for fact in facts:
            text, _ = self._encode(fact)
            self._lines.append(f"(assert {text})")

    def _encode(self, term: Term) -> _Encoded:
        if (encoded := self._done.get(term)) is None:
            text, sort = encoded = self._translate(term)
            if len(text) > _LONGEST_UNNAMED:
                encoded = f"t{len(self._lines)}", sort
                self._lines.append(f"(define-fun {encoded[0]} () {sort} {text})")
            self._done[term] = encoded
            if term.op in TABLE or term.op == "pi":
                self._describe(term)
        return encoded

    def _constant(self, value: fmpq) -> _Encoded:
        sort = self._whole if value.q == 1 else "Real"
        text = str(abs(value.p)) if sort == "Int" else f"(/ {abs(value.p)}.0 {value.q}.0)"
        return f"(- {text})" if value < 0 else text, sort

    def _unknown(self, key: object, args: Sequence[Term], sort: str) -> _Encoded:
        if self._method == "real":
            key, args = (key, *map(_linear_key, args)), []
        values = [self._encode(arg) for arg in args]
        domain = " ".join(["Real" if its == "Int" else its for _, its in values])
        if (name := self._unknowns.get((key, domain, sort))) is None:
            self._unknowns[key, domain, sort] = name = f"u{len(self._unknowns)}"
            self._lines.append(f"(declare-fun {name} ({domain}) {sort})")
        return f"({name} {' '.join(map(_real, values))})" if values else name, sort

    def _sort(self, term: Term) -> str:
        if term.op in STATEMENTS:
            return "Bool"
        if kind_of(term) == "function" or (term.op == "var" and term.data in self._functions):
            return "Sequence"
        return self._whole if is_whole(term, self._integers) else "Real"

    def _alike(self, left: Term, right: Term) -> _Encoded:
        """The terms side by side, both whole or both real."""
        first, second = self._encode(left), self._encode(right)
        if first[1] == second[1] == "Int":
            return f"{first[0]} {second[0]}", "Int"
        return f"{_real(first)} {_real(second)}", "Real"

    def _translate(self, term: Term) -> _Encoded:
        op, args = term.op, term.args
        if op in _COMPARISONS:
            return f"({_COMPARISONS[op]} {self._alike(*args)[0]})", "Bool"
        if op in _LOGIC:
            return f"({_LOGIC[op]} {' '.join([self._encode(arg)[0] for arg in args])})", "Bool"
        if not term.free and (value := literal(term)) is not None:
            return self._constant(value)
        if op in _ARITHMETIC:
            return self._arithmetic(term)
        if op in ("var", "witness"):
            unknown = self._unknown(term, [], self._sort(term))
            self.variables |= {term.data: unknown[0]} if op == "var" else {}
            return unknown
        if op in BINDERS or op == "converges":
            return self._unknown(*_as_function(term), self._sort(term))
        if op == "whole" and is_whole(args[0], self._integers):
            return "true", "Bool"
        if op == "if":
            branches, sort = self._alike(*args[1:])
            return f"(ite {self._encode(args[0])[0]} {branches})", sort
        if (rewritten := _rewritten(term)) is not None:
            return self._encode(rewritten)
        if op == "floor":
            inner = self._encode(args[0])
            return inner if inner[1] == "Int" else self._unknown(op, args, self._whole)
        return self._unknown((op, term.data), args, "Real")

    def _arithmetic(self, term: Term) -> _Encoded:
        op, args = term.op, term.args
        operands, sort = self._encode(args[0]) if op == "neg" else self._alike(*args)
        if op == "div" and sort == "Int":
            operands, sort = " ".join(_real(self._encode(arg)) for arg in args), "Real"
        factors = args if op == "mul" else args[1:] if op == "div" else ()
        if factors and self._method == "linear" and all(literal(f) is None for f in factors):
            return self._unknown(op, args, sort)
        return f"({_ARITHMETIC[op]} {operands})", sort

    def _describe(self, term: Term) -> None:
        """Say what is known of a term that has just become an unknown."""
        if literal(term) is not None or _rewritten(term) is not None:
            return
        if term.op == "floor":
            self._assert(_facts(term))
        elif term.op == "root" and (degree := _small_whole(term.args[1])) and degree > 0:
            base = term.args[0]
            is_root = node("eq", node("pow", term, number(degree)), base)
            positive = node("and", is_root, node("ge", term, ZERO))
            self._assert(
                [is_root if degree % 2 else node("implies", node("ge", base, ZERO), positive)]
            )
        self.special += [term] * (term.op not in ("pi", "floor"))
        if not term.free and (bounds := constant_bounds(term)):
            low, high = (_real(self._constant(bound)) for bound in bounds)
            self._lines.append(f"(assert (<= {low} {_real(self._done[term])} {high}))")


def _small_whole(term: Term) -> int | None:
    value = literal(term)
    small = value is not None and value.q == 1 and abs(value) <= _LARGEST_EXPANDED_POWER
    return int(value.p) if value is not None and small else None


@lru_cache(maxsize=50_000)
def _rewritten(term: Term) -> Term | None:
    """The term in fewer kinds of operation, equal to it wherever it is defined."""
    first, last = (term.args[0], term.args[-1]) if term.args else (term, term)
    match term.op:
        case "e":
            return node("exp", ONE)
        case "min" | "max":
            order = "le" if term.op == "min" else "ge"
            return reduce(lambda a, b: node("if", node(order, a, b), a, b), term.args)
        case "whole":
            return node("eq", first, node("floor", first))
        case "pow" if (power := _small_whole(last)) is not None:
            product = reduce(lambda a, b: node("mul", a, b), [first] * abs(power) or [ONE])
            return product if power >= 0 else node("div", ONE, product)
        case "pow" if (ratio := literal(last)) is not None and 1 < ratio.q <= 8:
            return node("pow", node("root", first, number(ratio.q)), number(ratio.p))
        case "factorial" if (n := literal(first)) is not None and n.q == 1 and 0 <= n <= 5000:
            return number(factorial(int(n.p)))
    return meaning(term)


@cache
def _stated(op: str, occurrences: int) -> list[Term]:
    facts = map(read, TABLE[op].facts)
    return [fact for fact in facts if len(fact.free & {"c", "d"}) == occurrences - 1]


@lru_cache(maxsize=20_000)
def _facts(term: Term, *others: Term) -> list[Term]:
    values = dict(zip("ab", term.args, strict=False))
    values |= {name: other.args[-1] for name, other in zip("cd", others, strict=False)}
    return [substitute(fact, values) for fact in _stated(term.op, 1 + len(others))]


def _about_several(terms: Sequence[Term]) -> Iterator[Term]:
    families: dict[tuple[str, tuple[Term, ...]], list[Term]] = {}
    for term in terms:
        families.setdefault((term.op, term.args[:-1]), []).append(term)
    for family in families.values():
        for pair in permutations(family[:_MOST_FOR_PAIRS], 2):
            yield from _facts(*pair)
        for pair in combinations_with_replacement(family[:_MOST_FOR_TRIPLES], 2):
            for third in family[:_MOST_FOR_TRIPLES]:
                if third not in pair:
                    yield from _facts(*pair, third)
