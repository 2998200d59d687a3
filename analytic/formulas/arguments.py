"""An argument without a value leaves a definition without one, even where it goes unused."""

from collections.abc import Mapping

from analytic.formulas.kinds import rebuilt
from analytic.formulas.terms import BINDERS, STATEMENTS, Term, literal, node, subterms, variable
from analytic.formulas.whole import is_whole
from analytic.kernel.functions import TABLE

_TOTAL = {
    *("var", "num", "e", "pi", "add", "sub", "mul", "neg"),
    *(op for op, entry in TABLE.items() if not entry.domain),
}


def may_be_undefined(term: Term, sorts: Mapping[str, str]) -> bool:
    def total(part: Term) -> bool:
        if part.op == "apply" and part.args[0].op == "var":
            return sorts.get(part.args[0].data) == "function" or is_whole(part.args[1], sorts)
        if part.op in ("div", "pow") and (last := literal(part.args[1])) is not None:
            return bool(last != 0 if part.op == "div" else last >= 0 and last.q == 1)
        return part.op in _TOTAL

    return not all(map(total, subterms(term)))


def always_evaluates(term: Term, name: str) -> bool:
    if name not in term.free or term.op == "var":
        return name in term.free
    if term.op in ("if", "and", "or", "implies"):
        branches = term.op == "if" and all(always_evaluates(arg, name) for arg in term.args[1:])
        return branches or always_evaluates(term.args[0], name)
    certain = term.args[:-1] if term.op in BINDERS else term.args
    return any(always_evaluates(arg, name) for arg in certain)


def evaluating(body: Term, name: str, argument: Term) -> Term:
    """The body, made to evaluate its parameter if it might not and that could matter."""
    if (
        argument.op == "sequence"
        or not may_be_undefined(argument, {})
        or always_evaluates(body, name)
    ):
        return body
    if body.op == "sequence" and name not in body.data:
        return Term(body.op, (evaluating(body.args[0], name, argument),), body.data)
    test = node("iff" if argument.op in STATEMENTS else "eq", variable(name), variable(name))
    return node("and", test, body) if body.op in STATEMENTS else node("if", test, body, body)


def without_idle_tests(term: Term, sorts: Mapping[str, str]) -> Term:
    """Drops the tests of `evaluating` that cannot fail, now that the sorts are known."""
    return rebuilt(term, sorts, _without_test)


def _without_test(term: Term, sorts: Mapping[str, str]) -> Term:
    args, test = term.args, term.args[0]
    guards = (term.op, len(args)) in (("if", 3), ("and", 2)) and args[1] is args[-1]
    idle = guards and test.op == "eq" and test.args[0] is test.args[1]
    return args[1] if idle and not may_be_undefined(test.args[0], sorts) else term
