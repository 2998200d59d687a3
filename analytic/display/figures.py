"""The paper's two figures, rebuilt from their captions, and a map of the solution's shape."""

from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from analytic.display.plots import INK, draw_masses, new_figure, solution_figure
from analytic.errors import InfeasibleError, InputError, shorten
from analytic.exact.rationals import brief, to_fraction
from analytic.progress import task
from analytic.ski.continuous.transitions import delta_range, transitions
from analytic.ski.definitions import tail_risk
from analytic.ski.solve import solve
from analytic.ski.tails import to_gamma

_DAYS = 1000
_MAP_ROWS = 300


def _figure_1() -> Figure:
    figure = new_figure(8, 6.2)
    panes = figure.subplot_mosaic([["ratio", "ratio"], ["0.18", "0.19"]])
    classic = solve(_DAYS, exact=True)
    risk, ratio = float(tail_risk(classic.distribution, 2)), float(classic.ratio)
    deltas = [step / 400 for step in range(161)]
    mixed: dict[str, Any] = {"color": "#b22222", "linestyle": "--", "label": "interpolation"}
    axes = panes["ratio"]
    axes.plot(
        deltas,
        [float(solve(_DAYS, [(2, d)], float=True).ratio) for d in deltas],
        color=INK,
        label="optimal",
    )
    axes.plot([0, risk, deltas[-1]], [2 - 1 / _DAYS, ratio, ratio], **mixed)
    axes.set(
        xlabel=r"$\delta$", ylabel="competitive ratio", title=rf"Tail $(2, \delta)$, $n = {_DAYS}$"
    )
    axes.legend()
    for delta in ("0.18", "0.19"):
        solution, pane, share = (
            solve(_DAYS, [(2, delta)], float=True),
            panes[delta],
            float(delta) / risk,
        )
        axes.plot(float(delta), float(solution.ratio), "o", color=INK, markersize=4)
        draw_masses(pane, solution)
        masses = share * np.array(classic.distribution, dtype=float)
        masses[-1] += 1 - share
        pane.plot(range(1, _DAYS + 1), masses, **mixed)
        pane.set(ylim=(0, 0.026), xlabel="day $t$")
        pane.set_title(rf"$\delta = {delta}$: {solution.purchase_intervals} purchase intervals")
        note = f"interpolation puts {masses[-1]:.2f}\non the last day"
        pane.annotate(
            note,
            (_DAYS, 0.025),
            (850, 0.0225),
            ha="right",
            va="center",
            fontsize="small",
            arrowprops={"arrowstyle": "->"},
        )
    return figure


def _figure_2() -> Figure:
    solution = solve(_DAYS, [(2, "0.31")])
    figure = solution_figure(solution)
    for letter, axes in zip("abc", figure.axes, strict=True):
        axes.set_title(f"({letter})", loc="left", fontsize="medium")
    top = figure.axes[0]
    for piece in solution.pieces:
        if piece.buys and piece.end - piece.start > 5:
            middle = (piece.start + piece.end) // 2
            growth = float(solution.f(middle + 1)) / float(solution.f(middle))
            rate = round(np.log(growth) / np.log1p(1 / (_DAYS - 1)))
            label = f"$e^{{{rate if rate > 1 else ''}t}}$"
            top.annotate(
                label,
                (middle, float(solution.f(middle))),
                (0, 7),
                textcoords="offset points",
                ha="center",
            )
    top.set_ylim(top=1.2 * top.get_ylim()[1])
    return figure


def figure(number: int | str) -> Figure:
    """The paper's Figure 1 or 2, as a matplotlib figure."""
    if str(number) not in ("1", "2"):
        raise InputError(f"the paper has no figure {shorten(str(number))}: choose 1 or 2")
    return _figure_1() if str(number) == "1" else _figure_2()


def shape_map(*, gamma: object = 2, delta: object = "0.15..0.4") -> Figure:
    """Which constraint binds at each time and delta, with the transitions marked."""
    threshold, (low, high) = to_gamma(gamma), map(to_fraction, delta_range(delta))
    changes = transitions(gamma=gamma, delta=delta, digits=5)
    styles = {
        "competitiveness binds": "0.82",
        "the tail binds, with purchases": INK,
        "gap": "white",
    }
    names, height = list(styles), (high - low) / _MAP_ROWS
    drawing = new_figure(7.5, 6)
    axes = drawing.subplots()
    with task("Mapping the shapes", _MAP_ROWS) as advance:
        for row in range(_MAP_ROWS):
            bottom = low + row * height
            try:
                pieces = solve(
                    tails=[(threshold, bottom + height * Fraction(50, 101))], digits=8
                ).pieces
            except InfeasibleError:
                axes.axhspan(
                    float(bottom),
                    float(bottom + height),
                    facecolor="white",
                    edgecolor="0.6",
                    hatch="xx",
                    linewidth=0,
                )
                continue
            kinds = [0 if p.binding == "competitiveness" else 1 if p.buys else 2 for p in pieces]
            bars = [(float(piece.start), float(piece.width)) for piece in pieces]
            colours = [styles[names[kind]] for kind in kinds]
            axes.broken_barh(
                bars,
                (float(bottom), float(height)),
                facecolors=colours,
                antialiased=False,
                rasterized=True,
            )
            advance(1)
    line: dict[str, Any] = {"color": "#b22222", "linewidth": 0.8, "linestyle": "--"}
    labelled: list[float] = []
    labels = []
    for change in reversed(changes):
        axes.axhline(float(change.delta), **line)
        if not labelled or labelled[-1] - float(change.delta) > float(high - low) / 32:
            labelled.append(float(change.delta))
            labels.append(str(change.delta))
    axes.set(xlim=(0, 1), ylim=(float(low), float(high)), xlabel="time $t$", ylabel=r"$\delta$")
    axes.secondary_yaxis("right").set_yticks(labelled, labels, fontsize="small")
    axes.set_title(rf"The shape of the optimum for $\gamma$ = {brief(threshold)}")
    handles = [
        Patch(facecolor=colour, edgecolor="0.4", label=name) for name, colour in styles.items()
    ]
    drawing.legend(
        handles=[*handles, Line2D([], [], label="transition", **line)],
        loc="outside lower center",
        ncols=4,
        frameon=False,
        fontsize="small",
    )
    return drawing
