"""Words with which a claim can speak of the optimal solution."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any

from flint import arb, ctx, fmpq

from analytic.claims.claim import Definition, Setting, TakesBalls
from analytic.errors import InfeasibleError, InputError, LimitError
from analytic.exact.balls import Value, endpoints
from analytic.exact.rationals import to_rational, to_whole
from analytic.formulas.parser import parse
from analytic.formulas.terms import Term, literal, number
from analytic.formulas.text import to_text
from analytic.ski.continuous.optimum import ContinuousOptimum, check_solvable
from analytic.ski.continuous.solution import to_time
from analytic.ski.definitions import to_day
from analytic.ski.discrete import methods
from analytic.ski.discrete.problem import Optimum, Problem, alpha, risk
from analytic.ski.tails import Tail, essential, tail_parts, to_delta, to_gamma

# Instances that the search invents must stay quick. Numbers that a user gives have no such cap.
_LARGEST_SAMPLED_SWEEP = 3000
_SMALLEST_SAMPLED_DELTA = fmpq(1, 500)
_WORDS = {"lambda": 0, "opt": 0, "f": 1, "F": 1, "alpha": 1, "risk": 2}
_ARGUMENTS = {"feasible": 0, **_WORDS, "area": 1}
"""The integral of F has only its long name, solver_area, so that it takes no name from a user."""


def _rational(value: object) -> fmpq:
    if isinstance(value, arb):
        raise LimitError("the solvers take rational n, gamma and delta only")
    return to_rational(value, "a parameter")


def _discrete_word(word: str, n: int, optimum: Optimum, args: list[Any]) -> Value:
    if not args:
        return 1 + optimum.mu
    if word == "F" and _rational(args[0]) <= 0:
        return fmpq(0)
    day = to_day(_rational(args[-1]), "the day", n)
    if word == "risk":
        return risk(optimum, n, to_gamma(_rational(args[0])), day)
    return (
        alpha(optimum, n, day) if word == "alpha" else optimum.mass((day - 1) * (word == "f"), day)
    )


def _continuous_word(word: str, optimum: ContinuousOptimum, args: list[Any]) -> Value:
    if not args:
        return 1 + optimum.mu
    x = args[-1] if isinstance(args[-1], arb) else _rational(args[-1])

    def over(rising: Callable[[fmpq], Value], at: Value) -> Value:
        low, high = map(rising, endpoints(at))
        return low if low == high else arb(low).union(arb(high))

    if word == "F":
        return over(optimum.cdf, x)
    if word == "area":
        return over(lambda t: optimum.area(min(max(t, fmpq(0)), fmpq(1))) + max(t - 1, 0), x)
    low, high = endpoints(x)
    if low < high and not 0 < low < high < 1:
        raise LimitError("a time is too close to the ends of [0, 1], or outside them")
    to_time(low, "the time", positive=word != "f")
    if word == "alpha":
        return 1 + (over(optimum.cdf, x) - over(optimum.area, x)) / x
    if word == "risk":
        gamma = to_gamma(_rational(args[0]))
        if low == high:
            return optimum.risk(gamma, low)
        return (over(optimum.cdf, x) - over(optimum.cdf, gamma * x - 1)).max(arb(0))
    if optimum.sweep.holding(low) is not optimum.sweep.holding(high):
        raise LimitError("a time is too close to a jump of the density")
    return over(optimum.density, x)


class _Instance:
    """One problem. A statement may ask it thousands of questions, at rising precision."""

    def __init__(self, discrete: bool, sampled: bool, *ratios: tuple[int, int]) -> None:
        numbers = [fmpq(*ratio) for ratio in ratios]
        n = to_whole(numbers.pop(0), "n", 2) if discrete else None
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        self._tails = essential([Tail(to_gamma(gamma), to_delta(delta)) for gamma, delta in pairs])
        self._problem = None if n is None else Problem(n, self._tails)
        self._optima: dict[int, Any] = {}
        if sampled:
            self._check_quick()

    def _check_quick(self) -> None:
        if self._problem is None:
            if any(
                0 < (gamma - 1) * delta < _SMALLEST_SAMPLED_DELTA and gamma >= 2
                for gamma, delta in self._tails
            ):
                raise LimitError("a sampled delta is too small to solve quickly")
        elif any(tail.gamma.q != 1 for tail in self._problem.tails):
            methods.check_size(self._problem, _LARGEST_SAMPLED_SWEEP, "a sampled instance")

    def is_feasible(self) -> bool:
        try:
            if self._problem is None:
                check_solvable(self._tails)
            else:
                methods.check_digits(self._problem, ctx.prec // 3)
                self._problem.deadlines()
        except InfeasibleError:
            return False
        return True

    def value(self, word: str, args: list[Any]) -> Value:
        if ctx.prec not in self._optima:
            self._optima[ctx.prec] = self._solved(ctx.prec)
        optimum = self._optima[ctx.prec]
        if self._problem is None:
            return _continuous_word(word, optimum, args)
        return _discrete_word(word, self._problem.n, optimum, args)

    def _solved(self, bits: int) -> Optimum | ContinuousOptimum:
        near = self._optima[max(self._optima)].mu if self._optima else None
        if self._problem is None:
            return ContinuousOptimum(self._tails, bits, near)
        methods.check_digits(self._problem, bits // 3)
        return methods.enclosed_optimum(self._problem, bits, near)


_instance = lru_cache(maxsize=64)(_Instance)


def _solve(word: str, discrete: bool, sampled: bool, *args: Any) -> object:
    count = _ARGUMENTS[word]
    # Pairs of ints, since hashing an fmpq is slow.
    ratios = ((int(x.p), int(x.q)) for x in map(_rational, args[count:]))
    instance = _instance(discrete, sampled, *ratios)
    return instance.is_feasible() if word == "feasible" else instance.value(word, [*args[:count]])


def _parameter(value: object, read: Callable[[object], fmpq | int]) -> Term:
    """A number, checked at once, or a formula in symbols."""
    if isinstance(value, str) and re.search(r"[^\W\d_eE]", value):
        term = parse(value)
        if not term.free:
            raise InputError(f"'{value}' is not rational: give a rational number or a symbol")
        return term
    return number(read(value))


def optimal_solution(*, n: object = None, tails: Iterable[object] = ()) -> Setting:
    """A setting with the optimum's lambda (or opt), f(t), F(t), alpha(x) and risk(gamma, x).

    n and each gamma and delta may be a number or a symbol. Without n, time is continuous.
    """
    size = [] if n is None else [_parameter(n, lambda value: to_whole(value, "n", 2))]
    given = [f"{to_text(term)} >= 2" for term in size if term.free]
    parameters = list(size)
    for gamma, delta in tail_parts(tails):
        pair = _parameter(gamma, to_gamma), _parameter(delta, to_delta)
        rules = zip(pair, ("{} > 1", "0 <= {} <= 1"), strict=True)
        given += [rule.format(to_text(term)) for term, rule in rules if term.free]
        parameters += pair
    symbols = list(dict.fromkeys(name for term in parameters for name in sorted(term.free)))
    if taken := _WORDS.keys() & symbols:
        raise InputError(f"'{min(taken)}' is a word for the solution: use another symbol")
    if not symbols:  # A problem past a limit is refused now, and not instance by instance.
        _solve("feasible", bool(size), False, *map(literal, parameters))
    slots = [f"parameter_{place}" for place in range(len(parameters))]
    definitions = []
    for word, count in _ARGUMENTS.items():
        if word == "area" and size:
            continue
        own = [f"argument_{place}" for place in range(count)]
        solver = TakesBalls(partial(_solve, word, bool(size), bool(symbols)))
        call = _applied(f"solver_{word}", [*own, *map(to_text, parameters)])
        definitions.append(Definition(_applied(f"solver_{word}", own + slots), compute=solver))
        if word != "area":
            definitions.append(Definition(_applied(word, own), call))
    whole = [name for name in symbols if size and name in size[0].free]
    offered = []
    # The usual letters stand for the numbers given, so that F(n) = 1 means what it says.
    letters = ["n"] * len(size) + ["gamma", "delta"] * (len(parameters) == len(size) + 2)
    for letter, term in zip(letters, parameters, strict=False):
        if not term.free and letter not in symbols:
            symbols.append(letter)
            offered.append(letter)
            whole += [letter] * (letter == "n")
            given.append(f"{letter} = {to_text(term)}")
    return Setting(
        integers=" ".join(whole),
        reals=" ".join(name for name in symbols if name not in whole),
        given=[*given, "feasible"],
        definitions=definitions,
        _offered=tuple(offered),
    )


def _applied(name: str, arguments: list[str]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name
