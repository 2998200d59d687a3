"""Where the first purchases stop, and how that stretch echoes through the later blocks."""

import sympy

from analytic.formulas.symbolic import Expr
from analytic.ski.derivations.derivation import Derivation, Worksheet, equation
from analytic.ski.derivations.model import (
    Stretch,
    bought,
    competitive_density,
    competitive_masses,
    delta,
    echo,
    f,
    gamma,
    geometric_total,
    j,
    mu,
    n,
    ratio,
    t,
    x,
)

t_hat = sympy.Symbol("t_hat", positive=True)


def first_stretch(sheet: Worksheet, end: Expr) -> Stretch:
    """The competitive density up to `end`, which then stands for where it has bought delta."""
    density = competitive_density(sheet)
    total = sheet.close("The probability of having bought by x", bought([Stretch(0, x, density)]))
    title = "The tail constraint becomes tight when that reaches delta"
    reached = equation(total.subs(x, end), delta)
    sheet.solve(
        title, reached, end, lambda root: sympy.log(sympy.expand(sympy.exp(root))), keep=True
    )
    return Stretch(sympy.S.Zero, end, density)


def t_hat_derivation() -> Derivation:
    sheet = Worksheet(
        {"n": 9, "x": 4, "mu": "0.6", "delta": "0.3"},
        {"n": 40, "x": 9, "mu": "0.8", "delta": "0.1"},
    )
    _, later = competitive_masses(sheet, sympy.Integer(1))
    masses = later.subs(t, 1) * (n / (n - 1)) ** (t - 1)
    total = geometric_total(
        sheet, "The probability of having bought by day x", masses, sympy.Integer(1), x
    )
    (power,) = (part for part in total.atoms(sympy.Pow) if part.exp == x)
    (level,) = sympy.solve(total.subs(power, t) - delta, t)
    crossing = sympy.log(sympy.expand(level)) / sympy.log(power.base)
    title = "It rises with x, so the last day on which it is at most delta is"
    sheet.confirm(title, total.xreplace({x: crossing}), delta)
    day = sympy.floor(crossing)
    sheet.record(title, equation(t_hat, day), "substituting the unrounded day back")
    first_stretch(sheet, t_hat)
    time = sheet.written_out(t_hat)
    limit = sympy.limit(crossing / n, n, sympy.oo)
    sheet.confirm("The limit is the continuous time", limit, time)
    sheet.limit("The two agree as n grows", day / n, n, limit)
    return sheet.finish(
        "t-hat",
        "Where the tail constraint first becomes tight",
        ["n >= 2", "lambda > 1", "0 <= delta <= 1"],
        continuous=time.subs(mu, ratio - 1),
        discrete=day.subs(mu, ratio - 1),
    )


def _solved(sheet: Worksheet, title: str, symbol: Expr, first: Expr, step: Expr) -> Expr:
    """The sequence with this first term and `step`, a formula in the term before."""
    index, unknown = sympy.Symbol("j", integer=True, nonnegative=True), sympy.Function("u")
    recurrence = unknown(index + 1) - step.xreplace({symbol: unknown(index), j: index})
    closed = sympy.factor(sympy.rsolve(recurrence, unknown(index), {unknown(0): first})).subs(
        index, j
    )
    closed = sympy.powsimp(closed)
    sheet.confirm(title, closed.subs(j, 0), first)
    sheet.confirm(title, closed.subs(j, j + 1), step.xreplace({symbol: closed}))
    sheet.record(title, equation(symbol, closed), "its first term and its recurrence")
    return closed


def doubling() -> Derivation:
    shared = {"x": "0.3", "t": "0.4", "mu": "0.8", "delta": "0.05"}
    sheet = Worksheet({**shared, "gamma": 2, "j": 3}, {**shared, "gamma": 5, "j": 1})
    first = first_stretch(sheet, t_hat)
    size, rate, start, length = sympy.symbols("c_j k_j ell_j t_hat_j", positive=True)
    copied = echo(size * sympy.exp(rate * t), gamma)
    sheet.model(
        "While the tail binds, f(t) = gamma f(gamma t - 1), so c_j exp(k_j t) is followed by",
        equation(f(t), copied),
    )
    next_rate = sympy.simplify(copied.diff(t) / copied)
    rates = _solved(
        sheet, "The rate in block j", rate, first.density.diff(t) / first.density, next_rate
    )
    (image,) = sympy.solve(gamma * t - 1 - x, t)
    starts = _solved(sheet, "The start of block j", start, first.start, image.subs(x, start))
    shrunk = sympy.simplify(image.subs(x, start + length) - image.subs(x, start))
    lengths = _solved(sheet, "The length of its purchases", length, t_hat, shrunk)
    opening = sympy.Symbol("b_j", positive=True)
    gain = sympy.simplify(copied.subs(t, image.subs(x, start)) / (size * sympy.exp(rate * start)))
    openings = _solved(
        sheet, "The density at its start", opening, first.density.subs(t, 0), gain * opening
    )
    sizes = openings * sympy.exp(sympy.factor(sympy.powsimp(sympy.expand(-rates * starts))))
    title = "So the constant is"
    following = (sizes * sympy.exp(rates * t)).subs(j, j + 1)
    sheet.confirm(title, copied.xreplace({size: sizes, rate: rates}), following)
    sheet.record(title, equation(size, sizes), "the step from block j to block j + 1")
    return sheet.finish(
        "doubling",
        "The constants of Theorem 1",
        ["gamma >= 2", "0 <= j < 1/(2*gamma*delta) - 1"],
        c_j=sizes.subs(mu, ratio - 1),
        t_hat_j=sheet.written_out(lengths).subs(mu, ratio - 1),
        ell_j=starts,
        rate=rates,
    )
