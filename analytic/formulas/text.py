"""A Term as plain text that reads back as the same Term."""

from itertools import pairwise

from analytic.exact.rationals import exact_text
from analytic.formulas.terms import LIMITS, QUANTIFIERS, RANGES, RELATIONS, Term

STRENGTH = {
    **dict.fromkeys([*QUANTIFIERS, "forall-sequences"], 0),
    **{"iff": 1, "implies": 2, "or": 3, "and": 4, "not": 5},
    **dict.fromkeys([*RELATIONS, "whole"], 6),
    **{"add": 7, "sub": 7, "mul": 8, "div": 8, "neg": 9, "pow": 10},
}
ATOM = 11
_INFIX = {"add": " + ", "sub": " - ", "mul": "*", "div": "/"}
_NAMES = {"least": "min", "greatest": "max", "logbase": "log"}


def is_chain(term: Term) -> bool:
    """Whether a conjunction is a <= b < c and the like."""
    links = term.args
    return (
        term.op == "and"
        and len(links) > 1
        and all(link.op in RELATIONS and link.op != "ne" for link in links)
        and all(first.args[1] is second.args[0] for first, second in pairwise(links))
    )


def strength(term: Term) -> int:
    """How tightly the outermost operator binds."""
    return STRENGTH["eq"] if is_chain(term) else STRENGTH.get(term.op, ATOM)


def _inside(term: Term, least: int) -> str:
    return f"({to_text(term)})" if strength(term) < least else to_text(term)


def to_text(term: Term) -> str:
    op, args, own = term.op, term.args, strength(term)
    if op == "num":
        return exact_text(term.data)
    if not args:
        return str(term.data or {"and": "0 = 0"}.get(op, op))
    if op in RELATIONS or is_chain(term):
        links = args if op == "and" else [term]
        rest = (f" {RELATIONS[link.op]} {to_text(link.args[1])}" for link in links)
        return to_text(links[0].args[0]) + "".join(rest)
    if op in _INFIX:
        return _inside(args[0], own) + _INFIX[op] + _inside(args[1], own + 1)
    if op in ("and", "or", "implies", "iff"):
        return f" {op} ".join(_inside(arg, own + 1) for arg in args)
    if op in RANGES or op == "integral":
        span = f"{to_text(args[0])}..{to_text(args[1])}"
        if op in QUANTIFIERS:
            word = "all" if op == "forall" else "some"
            return f"for {word} {term.data[0]} in {span}: {to_text(args[2])}"
        return f"{_NAMES.get(op, op)}({to_text(args[2])}, {term.data[0]} = {span})"
    if op in LIMITS:
        return f"limit({to_text(args[1])}, {term.data[0]} -> {to_text(args[0])}{op[5:]})"
    match op:
        case "neg":
            return "-" + _inside(args[0], own + 1)
        case "not":
            return "not " + _inside(args[0], own)
        case "pow":
            return f"{_inside(args[0], ATOM)}^{_inside(args[1], ATOM)}"
        case "whole":
            return f"{to_text(args[0])} integer"
        case "W-1":
            return f"W({to_text(args[0])}, -1)"
        case "forall-sequences":
            return f"for all sequences {term.data[0]}: {to_text(args[0])}"
        case "sequence":
            return str(term.data[0].lstrip("#"))
        case "apply":
            return f"{to_text(args[0])}({to_text(args[1])})"
    return f"{term.data or _NAMES.get(op, op)}({', '.join(map(to_text, args))})"
