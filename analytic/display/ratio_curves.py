"""A table of optimal ratios as a figure: lambda against delta, a curve for each gamma and n."""

import math
from fractions import Fraction
from itertools import cycle

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from analytic.display.plots import new_figure
from analytic.errors import shorten
from analytic.exact.rationals import brief, to_rational
from analytic.ski.table import Cell, Table, table

_CLASSIC = math.e / (math.e - 1)
_MOST_NAMED = 12
_STEPS = 40
Points = list[tuple[float, float]]


def _points(cells: list[Cell]) -> Points:
    """A cell without a ratio leaves a gap in its curve."""
    return sorted((float(c.delta), math.nan if c.ratio is None else float(c.ratio)) for c in cells)


def _whole_curve(gamma: Fraction) -> Points:
    """From the pure constraint to the least delta at which the tail no longer binds."""
    last = Fraction(math.expm1(1 / gamma) / (math.e - 1))
    grid = [last * step / _STEPS for step in range(_STEPS + 1)]
    return _points(table(gamma=gamma, delta=grid, digits=8).cells)


def _label(gamma: Fraction, n: int | None) -> str:
    text = rf"$\gamma$ = {shorten(brief(to_rational(gamma, 'gamma')), 24)}"
    return text if n is None else f"{text}, $n$ = {shorten(brief(n), 24)}"


def ratio_figure(found: Table) -> Figure:
    curves: dict[tuple[Fraction, int | None], list[Cell]] = {}
    for cell in found.cells:
        curves.setdefault((cell.gamma, cell.n), []).append(cell)
    # Few curves are drawn whole, wherever the table's own cells lie on them.
    whole = {
        (gamma, n): _whole_curve(gamma)
        for gamma, n in curves
        if n is None and 2 <= gamma <= 10**6 and len(curves) <= _MOST_NAMED
    }
    ends = [*(float(cell.delta) for cell in found.cells), *(c[-1][0] for c in whole.values())]
    right = min(1.0, 1.05 * max(ends)) or 1.0
    figure = new_figure(7, 4.4)
    axes = figure.subplots()
    axes.axhline(_CLASSIC, color="black", linewidth=0.8, linestyle=":", label="$e/(e - 1)$")
    colours = colormaps["viridis"](np.linspace(0, 0.75, len(curves)))
    styles = zip(curves, colours, cycle(["-", "--", "-."]), cycle("os^Dv"))
    for place, (key, colour, dashes, marker) in enumerate(styles):
        marks = _points(curves[key])
        line = sorted([*marks, *whole[key], (right, _CLASSIC)]) if key in whole else marks
        axes.plot(
            *zip(*line, strict=True),
            color=colour,
            linestyle=dashes,
            linewidth=1.3,
            marker=marker,
            markersize=3.5,
            markevery=[point in marks for point in line] if len(marks) <= 60 else [],
            label=_label(*key) if place % math.ceil(len(curves) / _MOST_NAMED) == 0 else None,
        )
    axes.set(
        xlim=(-0.015 * right, right),
        xlabel=r"$\delta$, the allowed chance of a ratio above $\gamma$",
        ylabel=r"optimal ratio $\lambda$",
    )
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.grid(color="0.92")
    figure.legend(loc="outside right upper", frameon=False, fontsize="small")
    axes.set_title("The price of a tail constraint", fontsize="medium")
    return figure
