"""The model's equations in sympy, and the two facts about it that most derivations start from."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy
from sympy import Integral, Sum

from analytic.formulas.symbolic import Expr
from analytic.ski.derivations.derivation import UnconfirmedStep, Worksheet, equation

n, j, t_1 = sympy.symbols("n j t_1", positive=True)
t, x = sympy.symbols("t x", positive=True)
gamma, delta, mu, ratio = sympy.symbols("gamma delta mu lambda", positive=True)
f = sympy.Function("f")
alpha = sympy.Function("alpha")


def discrete_alpha(first: Expr, first_mass: Expr, later_mass: Expr, last: Expr) -> Expr:
    """α_f(last) when nothing is bought before day `first`; `later_mass` is a formula in t."""
    overpaid = (n + t - 1) / last - 1
    return (
        1 + overpaid.subs(t, first) * first_mass + Sum(overpaid * later_mass, (t, first + 1, last))
    )


class Stretch(NamedTuple):
    start: Expr
    end: Expr
    density: Expr


def continuous_alpha(stretches: Sequence[Stretch], last: Expr) -> Expr:
    return 1 + sum(
        Integral(((1 + t) / last - 1) * s.density, (t, s.start, s.end)) for s in stretches
    )


def bought(stretches: Sequence[Stretch]) -> Expr:
    return sum(Integral(s.density, (t, s.start, s.end)) for s in stretches)


def competitive_masses(sheet: Worksheet, first: Expr) -> tuple[Expr, Expr]:
    """The mass of day `first`, and of each later day t, that keep α_f at 1 + mu."""
    definition = Sum((n + t - 1) / x * f(t), (t, 1, x)) + 1 - Sum(f(t), (t, 1, x))
    sheet.model("The expected ratio if skiing ends on day x", equation(alpha(x), definition))
    masses: list[Expr] = []
    for offset, name in enumerate("abc"):
        day, unknown = first + offset, sympy.Symbol(name, positive=True)
        paid = sum(((n + first + i - 1) / day - 1) * m for i, m in enumerate([*masses, unknown]))
        title = f"Setting it to 1 + mu on day {day} gives that day's mass"
        masses.append(sheet.solve(title, equation(1 + paid, 1 + mu), unknown, sympy.factor))
    later = masses[1] * sympy.factor(masses[2] / masses[1]) ** (t - first - 1)
    title = "Growing by the factor c/b keeps it there, and each day's equation has one solution"
    sheet.confirm(title, discrete_alpha(first, masses[0], later, x), 1 + mu)
    sheet.record(title, equation(f(t), later), "adding the terms of the expected ratio")
    return masses[0], later


def geometric_total(sheet: Worksheet, title: str, mass: Expr, first: Expr, last: Expr) -> Expr:
    """The sum of a mass that grows by n/(n - 1) a day, with that power kept in one piece."""
    growth, step = sympy.Dummy(positive=True), sympy.Dummy(integer=True)
    count, power = sympy.Dummy(integer=True, positive=True), sympy.Dummy(positive=True)
    factor = sympy.factor(sympy.powsimp(mass.subs(t, t + 1) / mass))
    series = sympy.summation(growth**step, (step, 0, count - 1)).args[-1].expr
    total = sympy.factor(
        mass.subs(t, first) * series.subs(growth**count, power).subs(growth, factor)
    )
    total = total.subs(power, factor ** (last - first + 1))
    sheet.confirm(title, Sum(mass, (t, first, last)), total)
    sheet.record(title, equation(Sum(mass, (t, first, last)), total), "adding the terms one by one")
    return total


def competitive_density(sheet: Worksheet) -> Expr:
    """The density that keeps α_f at 1 + mu from time 0 on."""
    definition = continuous_alpha([Stretch(0, x, f(t))], x)
    sheet.model("The expected ratio in continuous time", equation(alpha(x), definition))
    scaled = Integral((1 + t - x) * f(t), (t, 0, x)) - mu * x
    once = sympy.diff(scaled, x)
    start = sympy.solve(once.subs(x, 0).doit(), f(0))[0]
    density = sympy.dsolve(sympy.diff(once, x).doit(), f(x), ics={f(0): start}).rhs.subs(x, t)
    title = "Setting it to 1 + mu and differentiating twice gives f' = f, with f(0) = mu"
    sheet.confirm(title, continuous_alpha([Stretch(0, x, density)], x), 1 + mu)
    sheet.record(title, equation(f(t), density), "rigorous quadrature of the expected ratio")
    return density


def echo(density: Expr, threshold: Expr) -> Expr:
    """The density that keeps F(t) - F(threshold t - 1) constant."""
    source = sympy.Dummy(positive=True)
    earlier = Integral(density.subs(t, source), (source, 0, threshold * t - 1))
    return sympy.powsimp(sympy.diff(earlier, t).doit())


def catch_up(sheet: Worksheet, stretches: Sequence[Stretch]) -> Expr:
    """The end of the last stretch: the time at which α_f is back at 1 + mu."""
    start, end, _ = stretches[-1]
    scaled = sum(Integral((1 + t - end) * s.density / mu, (t, s.start, s.end)) for s in stretches)
    excess = sheet.close(
        f"The excess {end} (alpha({end}) - lambda)/mu, which is zero at {end}",
        scaled - end,
        lambda closed: sympy.collect(sympy.powsimp(sympy.expand(closed)), end),
    )
    # It has the form size exp(rate t) - slope t - constant.
    growing = sympy.Add(*(term for term in excess.args if term.diff(end, 2) != 0))
    rate, line = sympy.simplify(growing.diff(end) / growing), sympy.collect(growing - excess, end)
    slope, constant = sympy.symbols(f"d_{end.name[-1]} c_{end.name[-1]}", real=True)
    sheet.abbreviate("Call its slope", slope, line.coeff(end))
    sheet.abbreviate("and its constant", constant, line.subs(end, 0))
    # With symbols sympy does not hang, but it gives branch 0 alone; the other is added here.
    size, root = sympy.Dummy(positive=True), sympy.Dummy()
    (principal,) = sympy.solve(
        size * sympy.exp(rate * root) - slope * root - constant, root, check=False, simplify=False
    )
    (lambert,) = principal.atoms(sympy.LambertW)
    argument = sympy.powsimp(lambert.args[0].subs(size, growing.subs(end, 0)))
    factor, offset = map(sympy.cancel, sympy.Poly(principal.subs(lambert, root), root).all_coeffs())
    roots = [offset + factor * sympy.LambertW(argument, branch) for branch in (0, -1)]
    sheet.negative(
        f"The excess is convex and negative at {start}, so it has one root on each side",
        sympy.factor_terms(sympy.powsimp(sympy.expand(excess.subs(end, start)))),
    )
    later = [root for root in roots if sheet.is_negative(start - root)]
    if len(later) != 1:
        raise UnconfirmedStep(f"{len(later)} branches of W give a root after {start}")
    title = "Branch 0 of W gives the smaller root, so the lower branch gives the one wanted"
    sheet.confirm(title, excess.xreplace({end: later[0]}), 0)
    sheet.record(title, equation(end, later[0]), "substituting it back")
    return later[0]
