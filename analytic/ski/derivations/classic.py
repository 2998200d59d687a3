"""The optimum without tail constraints, and its tail risk."""

import sympy
from sympy import Integral

from analytic.formulas.symbolic import Expr
from analytic.ski.derivations.derivation import Derivation, Worksheet, equation
from analytic.ski.derivations.model import (
    Stretch,
    bought,
    competitive_density,
    competitive_masses,
    gamma,
    geometric_total,
    mu,
    n,
    ratio,
    t,
    x,
)


def _continuous_optimum(sheet: Worksheet) -> tuple[Expr, Expr]:
    density = competitive_density(sheet)
    total = sheet.close("The total probability", bought([Stretch(0, 1, density)]))
    excess = sheet.solve("It must be 1", equation(total, 1), mu)
    return sympy.factor(1 + excess), density.subs(mu, excess)


def classic_ratio() -> Derivation:
    sheet = Worksheet({"n": 7, "x": 5, "mu": "0.6"}, {"n": 30, "x": 22, "mu": "0.55"})
    _, later = competitive_masses(sheet, sympy.Integer(1))
    growth = n / (n - 1)
    masses = later.subs(t, 1) * growth ** (t - 1)
    total = geometric_total(sheet, "The total probability", masses, sympy.Integer(1), n)
    excess = sheet.solve("It must be 1", equation(total, 1), mu, sympy.factor_terms)
    sheet.model("The ratio for n days", equation(ratio, 1 + excess))
    continuous, density = _continuous_optimum(sheet)
    limit = sheet.limit("The two agree as n grows", 1 + excess, n)
    sheet.confirm("The limit is the continuous ratio", limit, continuous)
    return sheet.finish(
        "classic-ratio",
        "The optimum without tail constraints",
        ["n >= 2"],
        continuous=continuous,
        discrete=1 + excess,
        density=density,
        mass=masses.subs(mu, excess),
    )


def classic_risk() -> Derivation:
    sheet = Worksheet({"gamma": 2, "x": "0.7", "mu": "0.6"}, {"gamma": "7/2", "x": "0.3", "mu": 1})
    _, density = _continuous_optimum(sheet)
    first_bad = sheet.solve(
        "Buying at t <= x is bad after the t with (1 + t)/x = gamma",
        equation((1 + t) / x, gamma),
        t,
    )
    turn = sheet.solve(
        "Until that passes 0, the risk is F(x), which rises", equation(first_bad, 0), x
    )
    risk = sheet.close(
        "After that, the risk is", Integral(density, (t, first_bad, x)), sympy.together
    )
    sheet.negative("Its slope is negative for gamma >= 2", risk.diff(x))
    worst = sheet.close("So the worst risk is", Integral(density, (t, 0, turn)), sympy.together)
    return sheet.finish(
        "classic-risk", "The tail risk of the classic optimum", ["gamma >= 2"], risk=worst
    )
