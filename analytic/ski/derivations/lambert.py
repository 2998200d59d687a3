"""The times at which competitiveness binds again for gamma = 2, and the equations for lambda."""

import sympy

from analytic.formulas.symbolic import Expr
from analytic.ski.derivations.blocks import first_stretch
from analytic.ski.derivations.derivation import Derivation, Worksheet, equation
from analytic.ski.derivations.model import (
    Stretch,
    bought,
    catch_up,
    delta,
    echo,
    f,
    mu,
    ratio,
    t,
    t_1,
    x,
)

t_2, t_3, t_4 = sympy.symbols("t_2 t_3 t_4", positive=True)
_SHAPE = "0 < delta < (lambda - 1)*(sqrt(e) - 1)"


def _sheet() -> Worksheet:
    free = {"x": "0.3", "t_2": "0.6", "t_4": "0.8"}
    return Worksheet({**free, "mu": "0.59", "delta": "0.31"}, {**free, "mu": "0.6", "delta": "0.3"})


def _echoed(sheet: Worksheet, source: Stretch, end: Expr) -> Stretch:
    (start,) = sympy.solve(2 * t - 1 - source.start, t)
    density = echo(source.density, 2)
    title = f"From {start}, the tail constraint lets f(t) = 2 f(2t - 1) through"
    earlier = bought([Stretch(source.start, 2 * x - 1, source.density)])
    sheet.confirm(title, bought([Stretch(start, x, density)]), earlier)
    sheet.record(title, equation(f(t), density), "rigorous quadrature of the risk")
    return Stretch(start, end, density)


def _up_to_t2(sheet: Worksheet) -> list[Stretch]:
    first = first_stretch(sheet, t_1)
    stretches = [first, _echoed(sheet, first, t_2)]
    sheet.keep(t_2, catch_up(sheet, stretches))
    return stretches


def t2() -> Derivation:
    sheet = _sheet()
    _up_to_t2(sheet)
    return sheet.finish(
        "t2",
        "Where competitiveness binds again, for gamma = 2",
        ["lambda > 1", _SHAPE],
        t_2=sheet.written_out(t_2).subs(mu, ratio - 1),
        t_1=sheet.written_out(t_1).subs(mu, ratio - 1),
    )


def _competitive_after(
    sheet: Worksheet, stretches: list[Stretch], end: Expr
) -> tuple[Stretch, Expr]:
    """The stretch on which α_f stays at lambda, and F at its end. There F' = mu + F."""
    start = stretches[-1].end
    so_far = sheet.close(f"The probability of having bought by {start}", bought(stretches))
    cdf, level = sympy.Function("F"), sympy.Dummy(positive=True)
    curve = sympy.dsolve(cdf(t).diff(t) - mu - cdf(t), cdf(t), ics={cdf(start): level}).rhs
    density = sympy.powsimp(sympy.factor(curve.diff(t))).subs(
        level + mu, sympy.factor_terms(sympy.expand(so_far, power_exp=False) + mu)
    )
    title = f"After {start}, competitiveness binds, so f = mu + F"
    stretch = Stretch(start, end, density)
    overpaid = [
        s._replace(density=(1 + t - x) * s.density) for s in [*stretches, stretch._replace(end=x)]
    ]
    sheet.confirm(title, bought(overpaid), mu * x)
    sheet.record(title, equation(f(t), density), "rigorous quadrature of the expected ratio")
    return stretch, density.subs(t, end) - mu


def regimes() -> Derivation:
    sheet = _sheet()
    stretches = _up_to_t2(sheet)
    third, reached = _competitive_after(sheet, stretches, t_3)
    highest = reached.subs(t_3, 1)
    sheet.model("Highest regime: that lasts to the end, and F(1) = 1", equation(highest, 1))
    title = "Second regime: F reaches 2 delta before 3/4, and a gap opens"
    (crossing,) = sympy.solve(
        (reached - 2 * delta).subs(t_3, t_2 + sympy.log(x)), x, check=False, simplify=False
    )
    crossing = sympy.together(crossing)
    sheet.keep(t_3, t_2 + sympy.log(crossing))
    sheet.confirm(title, reached, 2 * delta)
    sheet.record(title, equation(t_3, t_2 + sympy.log(crossing)), "substituting it back")
    stretches += [third, _echoed(sheet, stretches[1], t_4)]
    sheet.keep(t_4, catch_up(sheet, stretches))
    _, second = _competitive_after(sheet, stretches, sympy.S.One)
    sheet.model("That lasts to the end, and F(1) = 1", equation(second, 1))
    return sheet.finish(
        "regimes",
        "The equations that fix lambda in the two highest regimes of gamma = 2",
        ["lambda > 1", _SHAPE, "delta >= 0.2946513763"],
        highest=sheet.written_out(highest - 1).subs(mu, ratio - 1),
        second=sheet.written_out(second - 1).subs(mu, ratio - 1),
    )
