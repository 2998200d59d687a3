"""Terms as the numerical routines need them: frozen at an instance, and taken apart."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from flint import fmpq

from analytic.formulas.parser import parse
from analytic.formulas.terms import BINDERS, Term, substitute, subterms
from analytic.numeric.arithmetic import OutOfReach

ARGUMENT = "t"
INF = Term("inf")


@dataclass(frozen=True, eq=False)
class Curve:
    """A real function as a value. Its formulas have no free variable but ARGUMENT."""

    formula: Term
    area: Term | None = None
    """An antiderivative."""
    breaks: tuple[Term, ...] = ()
    given: object = None
    """What the setting's instances yielded for it."""
    label: str = ""
    """What to print in place of the formula."""


@dataclass(frozen=True)
class Table:
    """A sequence as a value: these entries from index `start` on, and 0 elsewhere."""

    entries: tuple[Any, ...]
    start: int = 1

    @cached_property
    def key(self) -> object:
        """Equal for equal tables of an instance. A frozenset remembers its hash."""
        return frozenset(enumerate(map(identity, self.entries), self.start))


def identity(value: Any) -> object:
    """A key for an instance's value. Hashing an fmpq itself takes ten times as long."""
    if type(value) is fmpq:
        return int(value.p), int(value.q)
    return value.key if type(value) is Table else value


@dataclass(frozen=True, eq=False)
class Held:
    """The data of a 'held' term, which stands for a ball, a Curve or a sequence."""

    value: Any


def constant(value: Any) -> Term:
    """A term for any value. It is for computing with, and not for printing."""
    if isinstance(value, int | fmpq):
        return Term("num", (), fmpq(value))
    return Term("held", (), Held(value))


def frozen(term: Term, at: Mapping[str, Any]) -> Term:
    return substitute(term, {name: constant(at[name]) for name in term.free})


@cache
def table_text(text: str) -> Term:
    return parse(text)


def from_table(text: str, args: tuple[Term, ...]) -> Term:
    """One of the formulas in the table of functions, at these arguments."""
    return substitute(table_text(text), dict(zip("ab", args, strict=False)))


def rewritten(term: Term, rule: Callable[[Term], Term]) -> Term:
    """`rule` applied to every part, innermost first."""
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if part not in done:
            done[part] = rule(part.with_args(tuple(map(visit, part.args))) if part.args else part)
        return done[part]

    return visit(term)


def replaced(term: Term, old: Term, new: Term) -> Term:
    """Outside binders only, where the variables of `old` mean what they do here."""
    return _replaced(term, {old: new})


def _replaced(term: Term, done: dict[Term, Term]) -> Term:
    if term.args and term not in done:
        outside = len(term.args) - (term.op in BINDERS)
        args = [_replaced(arg, done) for arg in term.args[:outside]]
        done[term] = term.with_args((*args, *term.args[outside:]))
    return done.get(term, term)


def curve_of(term: Term) -> Curve | None:
    """The function that a frozen term applies."""
    if term.op == "apply" and term.args[0].op == "held":
        function = term.args[0].data.value
        return function if isinstance(function, Curve) else None
    return None


def inlined(term: Term) -> Term:
    """A frozen term with the formula of each function written out."""

    def rule(part: Term) -> Term:
        curve = curve_of(part)
        return substitute(curve.formula, {ARGUMENT: part.args[1]}) if curve else part

    return rewritten(term, rule) if mentions(term, {"apply"}) else term


def mentions(term: Term, operators: set[str]) -> bool:
    return any(part.op in operators for part in subterms(term))


def is_linear(term: Term, name: str) -> bool:
    if name not in term.free or term.op == "var":
        return True
    varying = [arg for arg in term.args if name in arg.free]
    plain = term.op in ("add", "sub", "neg") or (term.op == "mul" and len(varying) == 1)
    plain |= term.op == "div" and name not in term.args[1].free
    return plain and all(is_linear(arg, name) for arg in varying)


def line(term: Term, name: str) -> tuple[Term, Term]:
    """The value at 0 and the slope of a linear term."""
    start, at_one = (substitute(term, {name: Term("num", (), fmpq(x))}) for x in (0, 1))
    return start, Term("sub", (at_one, start))


def unsupported(term: Term, task: str) -> OutOfReach:
    word = term.data if term.op == "oracle" else term.op
    return OutOfReach(f"'{word}' cannot be {task}")
