"""Which terms the kernel takes. Infinity is no number, and a solver's word is nothing at all."""

from functools import lru_cache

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
    RELATIONS,
    STATEMENTS,
    TENDS,
    UNBOUNDED_QUANTIFIERS,
    Term,
)
from analytic.kernel.functions import TABLE

_N, _S, _F, _END = "number", "statement", "function", "number or infinity"
_ARGUMENTS = {
    **dict.fromkeys(["num", "e", "pi"], ()),
    **dict.fromkeys(["neg", "whole", "converges", "sequence"], (_N,)),
    **dict.fromkeys(["add", "sub", "mul", "div", "diff", "sim", *RELATIONS], (_N, _N)),
    **dict.fromkeys(GROWTHS - {"sim"}, (_N, _N, _N)),
    **dict.fromkeys(["sum", "product", "least", "greatest", "integral"], (_END, _END, _N)),
    **dict.fromkeys([*UNBOUNDED_QUANTIFIERS, "solution", "witness", "not"], (_S,)),
    **dict.fromkeys(QUANTIFIERS, (_N, _N, _S)),
    **dict.fromkeys(LIMITS, (_END, _N)),
    **dict.fromkeys(NEAR, (_END, _S)),
    **dict.fromkeys(TENDS, (_END, _END, _N)),
    **dict.fromkeys(ASYMPTOTICS, (_END, "growth")),
    **dict.fromkeys(EXTREMES, ("where",)),
    **{"implies": (_S, _S), "iff": (_S, _S), "if": (_S, _N, _N), "apply": (_F, _N)},
    "where": (_S, _N),
}
_RESULTS = {
    **dict.fromkeys(STATEMENTS, _S),
    **dict.fromkeys(GROWTHS, "growth"),
    **{"sequence": _F, "where": "where"},
}
_NO_NAMES: frozenset[str] = frozenset()


class Refusal(Exception):
    """A rule does not apply."""


def require(condition: bool, need: str) -> None:
    if not condition:
        raise Refusal(need)


def bound_kind(binder: Term) -> str:
    """What the first variable of a binder stands for."""
    return _F if binder.op.endswith(("sequence", "sequences", "functions")) else _N


def kind_of(term: Term, wanted: str = _N) -> str:
    """A lone variable is of the kind that is wanted of it."""
    return wanted if term.op == "var" and wanted in (_N, _F) else _analyse(term)[0]


def functions_in(term: Term) -> frozenset[str]:
    """The free variables that stand for sequences or functions."""
    return _analyse(term)[1]


@lru_cache(maxsize=200_000)
def _analyse(term: Term) -> tuple[str, frozenset[str]]:
    op, args = term.op, term.args
    if op == "var":
        return _N, _NO_NAMES
    if op in TABLE:
        wanted: tuple[str, ...] = (_N,) * (TABLE[op].arity or max(2, len(args)))
    elif op in CONNECTIVES and op not in _ARGUMENTS:
        wanted = (_S,) * len(args)
    elif op in _ARGUMENTS:
        wanted = _ARGUMENTS[op]
    else:
        raise Refusal(f"'{term.data or op}' is nothing that a proof can speak of")
    if len(wanted) != len(args):
        raise Refusal(f"{op} takes {len(wanted)} arguments")
    require(op not in BINDERS or len(term.data) == 1 + (op == "sequence"), "a binder has one name")
    # Equal numbers may differ in whether they converge, so no variable may stand for one of them.
    require(op != "converges" or args[0].op in BINDERS, "only a limit or the like converges")
    functions, numbers = _NO_NAMES, _NO_NAMES
    for place, (arg, kind) in enumerate(zip(args, wanted, strict=True), 1):
        if kind == _END and arg in INFINITIES:
            continue
        kind = _N if kind == _END else kind
        is_function = arg.op == "var" and kind == _F
        found, inner = (_F, arg.free) if is_function else _analyse(arg)
        require(found == kind, "each argument is of the kind that its place takes")
        plain = arg.free - inner if inner else arg.free
        if place == len(args) and op in BINDERS:
            kinds = zip(term.data, (bound_kind(term), _N), strict=False)
            fits = all((name in inner) == (k == _F) for name, k in kinds if name in arg.free)
            require(fits, "a bound variable is of its binder's kind")
            inner, plain = inner.difference(term.data), plain.difference(term.data)
        functions, numbers = functions | inner if inner else functions, numbers | plain
    require(functions.isdisjoint(numbers), "no name is both a number and a function")
    return bound_kind(args[0]) if op == "witness" else _RESULTS.get(op, _N), functions
