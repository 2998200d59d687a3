"""Formulas as trees that nothing simplifies.

Sympy cancels x/x and decides some signs on sight, which would lose side conditions before they
could be checked. So a statement stays a Term, and only a prover hands parts of it to sympy.
"""

import threading
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from typing import Any, ClassVar
from weakref import WeakValueDictionary

from flint import fmpq

from analytic.exact.rationals import exact_text

RELATIONS = {"lt": "<", "le": "<=", "eq": "=", "ne": "!=", "ge": ">=", "gt": ">"}
HOLDS_FOR = {"lt": {-1}, "le": {-1, 0}, "eq": {0}, "ne": {-1, 1}, "ge": {0, 1}, "gt": {1}}
"""The signs of left - right under which each comparison is true."""
FLIPPED = {"lt": "gt", "le": "ge", "eq": "eq", "ne": "ne", "ge": "le", "gt": "lt"}
"""Each comparison with its sides exchanged."""
QUANTIFIERS = {"forall", "exists"}
"""Over the whole numbers from args[0] to args[1]."""
UNBOUNDED_QUANTIFIERS = {
    f"{kind}-{sort}" for kind in QUANTIFIERS for sort in ("real", "sequences", "functions")
}
"""Their one argument is a statement. A range is its premise, or its first conjunct."""
RANGES = {"sum", "product", "least", "greatest", *QUANTIFIERS}
"""Binders over the whole numbers from args[0] to args[1]."""
SIDES = ("", "+", "-", "-whole")
"""How a variable nears a point: from both sides, above, below, or infinity along whole numbers."""
LIMITS = {f"limit{side}" for side in SIDES}
"""The arguments are the point and the formula."""
ASYMPTOTICS = {f"asymptotic{side}" for side in SIDES}
"""The arguments are the point and one of the GROWTHS."""
GROWTHS = {"O", "o", "Theta", "Omega", "sim"}
"""O(a, b, c) says a = b + O(c), and likewise the next three; sim(a, b) says a ~ b."""
EXTREMES = {"maximum", "minimum", "supremum", "infimum"}
"""Over a real variable. The one argument is where(condition, formula)."""
NEAR = {f"near{side}" for side in SIDES}
"""near(point, statement): it holds close enough to the point. Only proofs use it."""
TENDS = {f"tends{side}" for side in SIDES}
"""tends(point, target, formula), where either may be infinite. Only proofs use it."""
BINDERS = {
    *(*RANGES, *UNBOUNDED_QUANTIFIERS, *LIMITS, *ASYMPTOTICS, *EXTREMES, *NEAR, *TENDS),
    *("integral", "sequence", "diff", "solution"),
}
"""diff(point, formula) is a derivative; solution(statement) is the one real that meets it."""
CONNECTIVES = {"and", "or", "not", "implies", "iff"}
STATEMENTS = {
    *(*RELATIONS, *CONNECTIVES, *QUANTIFIERS, *UNBOUNDED_QUANTIFIERS, *ASYMPTOTICS, *NEAR, *TENDS),
    *("whole", "converges"),
}
"""converges(a) says that a limit, integral, extreme or the like exists. Only proofs use it."""

_NO_NAMES: frozenset[str] = frozenset()


class Term:
    """An operator with arguments. Equal terms are one object.

    `data` is the value of a 'num', the name of a 'var', 'call' or 'oracle', or the names that a
    binder binds in its last argument. A 'sequence' binds its own name, then its index.
    """

    __slots__ = ("__weakref__", "args", "data", "depth", "free", "op")
    _made: ClassVar["WeakValueDictionary[object, Term]"] = WeakValueDictionary()
    _lock = threading.RLock()

    op: str
    args: tuple["Term", ...]
    data: Any
    free: frozenset[str]
    depth: int

    def __new__(cls, op: str, args: tuple["Term", ...] = (), data: Any = None) -> "Term":
        # Hashing an fmpq imports a module, which fails when a term dies at interpreter exit.
        key = op, args, (int(data.p), int(data.q)) if op == "num" else data
        if (term := cls._made.get(key)) is not None:
            return term
        term = object.__new__(cls)
        term.op, term.args, term.data = op, args, data
        depth, free = 0, frozenset([data]) if op == "var" else _NO_NAMES
        bound = data if op in BINDERS else ()
        for arg in reversed(args):  # A binder binds in its last argument alone.
            names = arg.free.difference(bound) if bound else arg.free
            bound = ()
            if not names <= free:
                free = free | names if free else names
            if arg.depth > depth:
                depth = arg.depth
        term.depth, term.free = depth + 1, free
        with cls._lock:
            return cls._made.setdefault(key, term)

    def __reduce__(self) -> tuple[Any, ...]:
        return Term, (self.op, self.args, self.data)

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value of its own: check it")

    def __repr__(self) -> str:
        return f"{self.op}({', '.join(map(str, [*self.args, self.data][: len(self.args) or 1]))})"

    def with_args(self, args: tuple["Term", ...]) -> "Term":
        return apply(*args) if self.op == "apply" else Term(self.op, args, self.data)


def node(op: str, *args: Term) -> Term:
    return Term(op, args)


def variable(name: str) -> Term:
    return Term("var", (), name)


def number(value: fmpq | int) -> Term:
    """Literals are decimals without a sign, so that printing and reading agree."""
    value = fmpq(value)
    if value < 0:
        return node("neg", number(-value))
    if "/" in exact_text(value):
        return node("div", number(value.p), number(value.q))
    return Term("num", (), value)


ZERO, ONE = number(0), number(1)
TRUE = node("and")
INFINITIES = {node("inf"): 1, node("neg", node("inf")): -1}


def side_of(approach: Term) -> str:
    """Which of the SIDES a limit, or a statement about one, speaks of."""
    return next(side for side in reversed(SIDES) if approach.op.endswith(side))


def all_of(*terms: Term) -> Term:
    kept = tuple(dict.fromkeys(term for term in terms if term is not TRUE))
    return kept[0] if len(kept) == 1 else Term("and", kept)


def implies(condition: Term, consequence: Term) -> Term:
    if consequence is TRUE or condition is TRUE:
        return consequence
    return node("implies", condition, consequence)


def between(low: Term, middle: Term, high: Term) -> Term:
    return node("and", node("le", low, middle), node("le", middle, high))


def conjuncts(term: Term) -> list[Term]:
    return [c for arg in term.args for c in conjuncts(arg)] if term.op == "and" else [term]


def is_recursive(sequence: Term) -> bool:
    return sequence.op == "sequence" and sequence.data[0] in sequence.args[0].free


def apply(sequence: Term, index: Term) -> Term:
    if sequence.op == "sequence" and not is_recursive(sequence):
        from analytic.formulas.arguments import evaluating

        body = evaluating(sequence.args[0], sequence.data[1], index)
        return substitute(body, {sequence.data[1]: index})
    return node("apply", sequence, index)


def subterms(term: Term, *, into_binders: bool = True) -> Iterator[Term]:
    """Each distinct part once, outermost first."""
    seen, waiting = set(), [term]
    while waiting:
        if (part := waiting.pop()) not in seen:
            seen.add(part)
            yield part
            closed = part.op in BINDERS and not into_binders
            waiting += reversed(part.args[:-1] if closed else part.args)


def fresh(name: str, taken: frozenset[str] | set[str]) -> str:
    return next(new for primes in count() if (new := name + "'" * primes) not in taken)


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Replace free variables all at once, renaming bound ones that would capture."""
    return _substituted(term, values, frozenset(values), {})


# Not a closure: one that calls itself is a cycle, and so many cycles keep the collector busy.
def _substituted(
    term: Term, values: Mapping[str, Term], replaced: frozenset[str], done: dict[Term, Term]
) -> Term:
    if replaced.isdisjoint(term.free):
        return term
    if term.op == "var":
        return values[term.data]
    if term in done:
        return done[term]
    if term.op not in BINDERS:
        args = [_substituted(arg, values, replaced, done) for arg in term.args]
        return done.setdefault(term, term.with_args(tuple(args)))
    body = term.args[-1]
    inner = {n: v for n, v in values.items() if n in body.free and n not in term.data}
    incoming = {name for value in inner.values() for name in value.free}
    names: list[str] = []
    for name in term.data:
        if name in incoming:
            new = fresh(name, {*incoming, *body.free, *term.data, *names})
            inner[name], name = variable(new), new
        names.append(name)
    outer = [_substituted(arg, values, replaced, done) for arg in term.args[:-1]]
    return done.setdefault(term, Term(term.op, (*outer, substitute(body, inner)), tuple(names)))


def instantiate(binder: Term, value: Term) -> Term:
    """A binder's body at one value of its variable."""
    return substitute(binder.args[-1], {binder.data[0]: value})


_PLAIN_ARITHMETIC: dict[str, Callable[..., fmpq | None]] = {
    "neg": lambda a: -a,
    "add": lambda a, b: a + b,
    "sub": lambda a, b: a - b,
    "mul": lambda a, b: a * b,
    "div": lambda a, b: a / b if b else None,
    "pow": lambda a, b: (
        a ** int(b.p) if a and b.q == 1 and abs(b) * a.height_bits() < 100_000 else None
    ),
}


def literal(term: Term) -> fmpq | None:
    """The value of small, plain arithmetic on literals, and None for anything else."""
    if term.op == "num":
        return term.data
    if term.free or (operation := _PLAIN_ARITHMETIC.get(term.op)) is None:
        return None
    values = [literal(arg) for arg in term.args]
    return None if any(value is None for value in values) else operation(*values)
