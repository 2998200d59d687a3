"""A claim as the search for evidence sees it: plain data, and the callbacks that it may use."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from analytic.exact.rationals import exact_text
from analytic.formulas.terms import Term, conjuncts, number, substitute, subterms
from analytic.formulas.text import to_text
from analytic.numeric.forms import ARGUMENT, Curve, Table

Instance: TypeAlias = Mapping[str, Any]
"""Each variable's value: an fmpq, a Term, a Table of those, or a Curve.

The only variables in such a Term are the instance's sequences and functions.
"""

IsProvable: TypeAlias = Callable[[Term, float], bool]
"""The prover, for a statement without variables and a time limit."""


class Word(NamedTuple):
    """The solver behind a defined word. This library's own solvers take balls."""

    compute: Callable[..., object]
    is_ours: bool


@dataclass(frozen=True)
class Problem:
    """`name` seeds the instances. `read(text, more)` reads a number under the claim's setting,
    with the names in `more` as further real variables."""

    name: str
    sorts: Mapping[str, str]
    hypotheses: Sequence[Term]
    statement: Term
    words: Mapping[str, Word] = field(default_factory=dict)
    instances: Callable[[Random], Iterable[object]] | None = None
    read: Callable[[str, Sequence[str]], Term] | None = None

    @cached_property
    def conditions(self) -> list[Term]:
        return [part for term in self.hypotheses for part in conjuncts(term)]

    @cached_property
    def operators(self) -> set[str]:
        return {part.op for term in (*self.hypotheses, self.statement) for part in subterms(term)}


def as_term(value: Any) -> Term | None:
    if isinstance(value, Curve):
        return Term("sequence", (value.formula,), ("#function", ARGUMENT))
    if isinstance(value, Table):
        return None
    return value if isinstance(value, Term) else number(value)


def closed(term: Term, instance: Instance) -> Term:
    """The term with the instance's numbers written in."""
    numbers = (name for name in term.free if isinstance(instance.get(name), fmpq | Term))
    return substitute(term, {name: _number(instance[name]) for name in numbers})


def _number(value: fmpq | Term) -> Term:
    return value if isinstance(value, Term) else number(value)


def value_text(value: Any) -> str:
    if isinstance(value, Table):
        entries = "[" + ", ".join(map(value_text, value.entries)) + "]"
        return entries if value.start == 1 else f"{entries} from index {value.start}"
    if isinstance(value, Curve):
        return value.label or f"({ARGUMENT} -> {to_text(value.formula)})"
    return to_text(value) if isinstance(value, Term) else exact_text(fmpq(value))
