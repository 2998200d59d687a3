"""Turns a term into a Python function of an evaluator and an instance, once for all instances.

Every operator is named here. One that is not is an error, and never falls to a default.
"""

from collections.abc import Callable
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from flint import arb, ctx, fmpq

from analytic.exact.balls import Value
from analytic.formulas.terms import (
    ASYMPTOTICS,
    EXTREMES,
    HOLDS_FOR,
    INFINITIES,
    LIMITS,
    ONE,
    RELATIONS,
    STATEMENTS,
    Term,
    node,
)
from analytic.kernel.functions import TABLE
from analytic.numeric.arithmetic import (
    OPERATIONS,
    Infinite,
    OutOfReach,
    OutOfTime,
    Undefined,
    Unknown,
    bounded,
    height,
    multiply,
    whole,
)
from analytic.numeric.forms import Table, frozen
from analytic.numeric.ranges import over_range
from analytic.numeric.truth import Truth, certain, fold

if TYPE_CHECKING:
    from analytic.numeric.evaluator import Evaluator

Values: TypeAlias = dict[str, Any]
Number: TypeAlias = Callable[["Evaluator", Values], Any]
Statement: TypeAlias = Callable[["Evaluator", Values], Truth]

# Routines on frozen terms. They load when first needed, as most claims need none.
_ANALYSIS = {
    **dict.fromkeys(LIMITS, "limits.limit"),
    **dict.fromkeys(ASYMPTOTICS, "limits.growth"),
    **dict.fromkeys(EXTREMES, "extremes.extreme"),
    "integral": "quadrature.integral",
    **dict.fromkeys(("forall-real", "exists-real"), "quantifiers.quantified"),
    **{"diff": "limits.slope", "solution": "extremes.solution"},
}
_ENDLESS = {
    **dict.fromkeys(("sum", "product"), "tails.endless"),
    **dict.fromkeys(("least", "greatest"), "extremes.endless_extreme"),
}
_MAY_BE_INFINITE = {*LIMITS, "sum", "product", "integral"}


def _routine(path: str) -> Any:
    module, _, function = path.partition(".")
    return getattr(import_module(f"analytic.numeric.{module}"), function)


def _refusal(error: type[Exception], message: str) -> Number:
    def refuse(evaluator: "Evaluator", at: Values) -> Any:
        raise error(message)

    return refuse


@lru_cache(maxsize=50_000)
def as_number(term: Term) -> Number:
    op, args = term.op, term.args
    match op:
        case "var":
            name = term.data
            return lambda evaluator, at: at[name]
        case "num":
            exact = int(term.data.p) if term.data.q == 1 else term.data
            if term.data.height_bits() <= 4:
                return lambda evaluator, at: exact
            return lambda evaluator, at: evaluator.notice(exact) if evaluator.can_tie else exact
        case "held":
            return lambda evaluator, at: term.data.value
        case "add" | "sub" | "mul":
            return _arithmetic(term)
        case "apply":
            return _application(*map(as_number, args))
        case "if":
            return _choice(as_statement(args[0]), as_number(args[1]), as_number(args[2]))
        case "provided":
            inner = as_number(args[1])

            def provided(evaluator: "Evaluator", at: Values) -> Any:
                evaluator.require(args[0], at)
                return inner(evaluator, at)

            return provided
        case "inf":
            return _refusal(Undefined, "infinity is not a number to compute with")
        case "oracle":
            inputs = list(map(as_number, args))
            return _once(term, lambda e, at: e.oracles[term.data](e, [x(e, at) for x in inputs]))
        case "sequence":
            return _once(term, lambda evaluator, at: _sequence(evaluator, term, dict(at)))
    if op in OPERATIONS or op in TABLE:
        return _function(term) if term.free else _once(term, _function(term))
    if op in _ENDLESS and INFINITIES.keys().isdisjoint(args[:2]):
        return over_range(term, *map(as_number, args))
    if op in _ENDLESS or op in _ANALYSIS:
        return _once(term, lambda evaluator, at: _analysed(evaluator, term, at))
    return _refusal(OutOfReach, f"'{op}' cannot be evaluated as a number")


def _application(function: Number, argument: Number) -> Number:
    def applied(evaluator: "Evaluator", at: Values) -> Any:
        f, x = function(evaluator, at), argument(evaluator, at)
        if type(f) is Table and type(x) is int and 0 <= x - f.start < len(f.entries):
            return f.entries[x - f.start]
        return evaluator.call(f, x)

    return applied


def _choice(test: Statement, yes: Number, no: Number) -> Number:
    true, false = Truth.TRUE, Truth.FALSE

    def chosen(evaluator: "Evaluator", at: Values) -> Any:
        truth = test(evaluator, at)
        holds = truth is true or (truth is not false and certain(truth))
        return yes(evaluator, at) if holds else no(evaluator, at)

    return chosen


def _arithmetic(term: Term) -> Number:
    """The commonest steps, so each is spared what calls it can be."""
    op, (left, right) = term.op, term.args
    a, b = as_number(left), as_number(right)
    if op != "mul" and right is ONE:
        step = 1 if op == "add" else -1
        if left.op != "var":
            return lambda evaluator, at: a(evaluator, at) + step
        return lambda evaluator, at: at[left.data] + step
    if left.op == right.op == "var" and op != "mul":
        first, second, operation = left.data, right.data, OPERATIONS[op]
        return lambda evaluator, at: operation(at[first], at[second])
    if op == "add":
        return lambda evaluator, at: a(evaluator, at) + b(evaluator, at)
    if op == "sub":
        return lambda evaluator, at: a(evaluator, at) - b(evaluator, at)

    def product(evaluator: "Evaluator", at: Values) -> Any:
        x, y = a(evaluator, at), b(evaluator, at)
        return multiply(x, y) if type(x) is arb or type(y) is arb else x * y

    return product


def _once(term: Term, compute: Number) -> Number:
    names = tuple(term.free)

    def remembered(evaluator: "Evaluator", at: Values) -> Any:
        # The memo keeps the inputs alive, so an id is never reused.
        inputs = [at[name] for name in names]
        key = term, *[value if type(value) is int else (id(value),) for value in inputs]
        if (found := evaluator.memo.get(key)) is None:
            found = evaluator.memo[key] = compute(evaluator, at), inputs
        return found[0]

    return remembered


def _function(term: Term) -> Number:
    op, args = term.op, term.args
    if op == "div" and args[0].op == args[1].op == "log":
        op, args = "logbase", (args[0].args[0], args[1].args[0])
    if not term.free and op not in OPERATIONS:
        # No ball around -1/e stays inside the domain of W, so such points are known by form.
        return lambda evaluator, at: _routine("constants.value_of")(
            _routine("constants.exactly")(evaluator, term)
        )
    parts, operation = list(map(as_number, args)), OPERATIONS.get(op)
    extreme = op not in ("neg", "abs", "min", "max", "floor", "ceil", "mod", "log")

    cost = 1 if op in ("neg", "abs", "min", "max", "div", "sqrt") else 8
    first, second = parts if operation and len(parts) == 2 else (None, None)

    def applied(evaluator: "Evaluator", at: Values) -> Value:
        if operation and first and second:
            result = operation(first(evaluator, at), second(evaluator, at))
        else:
            values = [part(evaluator, at) for part in parts]
            result = operation(*values) if operation else evaluator.apply(op, values)
        kind = type(result)
        length = (
            result.height_bits() if kind is fmpq else ctx.prec if kind is arb else height(result)
        )
        if length > 256:
            evaluator.spend((length // 512 + (length // 4096) ** 2) * (cost if kind is arb else 1))
        return evaluator.notice(result) if extreme and evaluator.can_tie else result

    return applied


def _analysed(evaluator: "Evaluator", term: Term, at: Values) -> Any:
    """By this library's own routine, or for a statement, else by the prover."""
    evaluator.spend(100)
    try:
        return _routine((_ANALYSIS | _ENDLESS)[term.op])(evaluator, frozen(term, at))
    except Unknown as error:
        if term.op not in STATEMENTS or isinstance(error, OutOfTime):
            raise
        if (holds := evaluator.ask_prover(term, at)) is None:
            raise
        return Truth.TRUE if holds else Truth.FALSE
    except Infinite as error:
        if error.source is not None or term.op not in _MAY_BE_INFINITE:
            raise Undefined(str(error)) from None
        error.source = term
        raise


def _sequence(evaluator: "Evaluator", term: Term, at: Values) -> Callable[[Value], Value]:
    (itself, name), body = term.data, as_number(term.args[0])
    if itself not in term.args[0].free:
        return lambda argument: body(evaluator, {**at, name: argument})
    values: list[Value] = []

    def earlier(argument: Value) -> Value:
        if not 0 <= (index := whole(argument, "an index")) < len(values):
            raise Undefined(f"the recursion of {itself[1:]} does not move down towards 0")
        return values[index]

    def at_index(argument: Value) -> Value:
        index = whole(argument, "an index")
        evaluator.spend(max(0, index - len(values)))
        while len(values) <= index:
            evaluator.spend(0)
            values.append(bounded(body(evaluator, {**at, itself: earlier, name: len(values)})))
        return earlier(index)

    return at_index


@lru_cache(maxsize=20_000)
def as_statement(term: Term) -> Statement:
    op, args = term.op, term.args
    if op in RELATIONS:
        return _comparison(term)
    match op:
        case "and" | "or":
            parts, conjunction = list(map(as_statement, args)), op == "and"
            return lambda evaluator, at: fold(conjunction, (part(evaluator, at) for part in parts))
        case "not":
            inner = as_statement(args[0])
            return lambda evaluator, at: _OPPOSITE[inner(evaluator, at)]
        case "implies":
            return as_statement(node("or", node("not", args[0]), args[1]))
        case "iff":
            left, right = map(as_statement, args)

            def same(evaluator: "Evaluator", at: Values) -> Truth:
                a, b = left(evaluator, at), right(evaluator, at)
                return Truth(max(min(a, b), min(-a, -b)))

            return same
        case "forall" | "exists":
            return lambda evaluator, at: fold(op == "forall", _each(evaluator, term, at))
        case "whole":
            return lambda evaluator, at: _is_whole(evaluator.value(args[0], at))
        case "converges":
            return lambda evaluator, at: _has_value(evaluator, args[0], at)
        case "oracle":
            return lambda evaluator, at: _answer(term, evaluator.value(term, at))
    if op in ASYMPTOTICS or op in ("forall-real", "exists-real"):
        return _once(term, lambda evaluator, at: _analysed(evaluator, term, at))
    remedy = "give its word a compute function"
    return _refusal(OutOfReach, f"the statement cannot be evaluated: {remedy}")


_OPPOSITE = {truth: Truth(-truth) for truth in Truth}


def _each(evaluator: "Evaluator", quantifier: Term, at: Values) -> Any:
    body, name, inner = as_statement(quantifier.args[2]), quantifier.data[0], dict(at)
    for index in evaluator.indices(quantifier, at):
        inner[name] = index
        if not index % 256:
            evaluator.spend(0)
        yield body(evaluator, inner)


def _is_whole(value: Value) -> Truth:
    try:
        whole(value, "a number")
    except Undefined:
        return Truth.FALSE
    return Truth.TRUE


def _has_value(evaluator: "Evaluator", term: Term, at: Values) -> Truth:
    try:
        evaluator.value(term, at)
    except Undefined:
        return Truth.FALSE
    return Truth.TRUE


def _answer(word: Term, answer: object) -> Truth:
    if not isinstance(answer, bool):
        raise OutOfReach(f"{word.data} stands as a statement, but its solver gave a number")
    return Truth.TRUE if answer else Truth.FALSE


def _comparison(relation: Term) -> Statement:
    below, equal, above = (
        Truth.TRUE if side in HOLDS_FOR[relation.op] else Truth.FALSE for side in (-1, 0, 1)
    )
    left, right = map(as_number, relation.args)
    finite = not any(
        side in INFINITIES or side.op in LIMITS or (side.op in _MAY_BE_INFINITE and _improper(side))
        for side in relation.args
    )

    def compared(evaluator: "Evaluator", at: Values) -> Truth:
        if finite:
            a, b = left(evaluator, at), right(evaluator, at)
        else:
            (far_a, a), (far_b, b) = (evaluator.extended(side, at) for side in relation.args)
            if far_a or far_b:
                a, b = far_a, far_b
        if a < b:
            return below
        if a > b:
            return above
        if type(a) is not arb and type(b) is not arb:
            return equal
        difference = a - b
        if not difference.contains(0):
            return above if difference > 0 else below
        return evaluator.too_close(relation, difference, at)

    return compared


def _improper(term: Term) -> bool:
    return term.op == "integral" or not INFINITIES.keys().isdisjoint(term.args[:2])
