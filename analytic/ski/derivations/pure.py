"""The optimum under one tail (gamma, 0)."""

import sympy

from analytic.ski.derivations.derivation import Derivation, Worksheet, equation
from analytic.ski.derivations.model import (
    competitive_masses,
    gamma,
    geometric_total,
    mu,
    n,
    ratio,
    t_1,
    x,
)


def pure_ratio() -> Derivation:
    sheet = Worksheet(
        {"n": 9, "gamma": 3, "x": 8, "mu": "0.6"}, {"n": 20, "gamma": "7/2", "x": 17, "mu": "0.7"}
    )
    threshold = sheet.solve(
        "Buying on the last day x is bad until its ratio falls to gamma",
        equation((n + x - 1) / x, gamma),
        x,
    )
    sheet.abbreviate("Nothing may be bought before day", t_1, sympy.ceiling(threshold))
    first, later = competitive_masses(sheet, t_1)
    total = first + geometric_total(sheet, "The probability after that day", later, t_1 + 1, n)
    (power,) = (part for part in total.atoms(sympy.Pow) if part.exp.has(t_1))
    slope, rest = sympy.Poly((total / mu).subs(power, x).cancel(), x).all_coeffs()
    gathered = mu * (sympy.factor(slope) * power + rest)
    sheet.confirm("The total probability", gathered, total)
    excess = sheet.solve(
        "The total probability must be 1", equation(gathered, 1), mu, lambda _: mu / gathered
    )
    sheet.model("The ratio for n days", equation(ratio, 1 + excess))
    # The ceiling moves t_1 by less than a day, and sympy needs to know that gamma - 1 > 0.
    gap = sympy.Symbol("gap", positive=True)
    smooth = (1 / excess).subs(t_1, threshold).subs(gamma, gap + 1).subs(n, n + 1)
    reciprocal = sympy.powsimp(sympy.factor(sympy.limit(smooth, n, sympy.oo) + 1)) - 1
    limit = 1 + 1 / reciprocal.subs(gap, gamma - 1)
    sheet.limit("In continuous time", 1 + excess, n, limit)
    at_two = sympy.simplify(limit.subs(gamma, 2))
    sheet.confirm("At gamma = 2", limit.subs(gamma, 2 + sympy.Rational(1, 10**50)), at_two)
    sheet.record(
        "At gamma = 2 it is the deterministic ratio",
        equation(ratio, at_two),
        "its value at 2 + 10^-50",
    )
    at_infinity = sheet.limit("For large gamma it is the classic ratio", limit, gamma)
    return sheet.finish(
        "pure-ratio",
        "The optimum under a pure tail constraint",
        ["n >= 2", "gamma >= 2"],
        continuous=limit,
        discrete=1 + excess,
        first_day=t_1,
        first_mass=first.subs(mu, ratio - 1),
        later_mass=later.subs(mu, ratio - 1),
        at_two=at_two,
        at_infinity=at_infinity,
    )
