"""A solution as a figure. Line styles and hatching carry the meaning, so grey prints work."""

import io
import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import cycle
from typing import Any

import mpmath
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from analytic.display.solutions import problem_text
from analytic.errors import shorten
from analytic.exact.rationals import brief, to_rational
from analytic.files import PICTURES, PathLike, check_writable, replacing
from analytic.ski.continuous.solution import ContinuousSolution
from analytic.ski.discrete.solution import DiscreteSolution
from analytic.ski.solution import Piece, Solution

INK, SHADE = "#14365c", "0.9"
_SAMPLES = 500
_MOST_DRAWN_PIECES = 300
_HIGHEST_DENSITY = 10**6
_NARROW = 1 / 300
_LARGEST_DAY_AXIS = 10**6


class InlineFigure(Figure):
    """Shows itself in a notebook, with no need for pyplot."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100)
        return buffer.getvalue()


def new_figure(width: float, height: float) -> Figure:
    return InlineFigure(figsize=(width, height), layout="constrained")


def save(figure: Figure, path: PathLike) -> None:
    suffix = check_writable(path, PICTURES).suffix.lower()
    with replacing(path) as scratch:
        figure.savefig(scratch, format=suffix[1:], dpi=150)


def _unit(solution: Solution) -> int:
    """Days are shown as they are, unless there are so many that t/n reads better."""
    return solution.n if solution.n and solution.n > _LARGEST_DAY_AXIS else 1


def _span(solution: Solution, piece: Piece) -> tuple[float, float]:
    if solution.n is None:
        return float(piece.start), float(piece.end)
    unit = 2 * _unit(solution)
    return (2 * piece.start - 1) / unit, (2 * piece.end + 1) / unit


def _points(solution: Solution) -> Sequence[Fraction | int]:
    """An even grid, and both ends of each piece."""
    n, pieces = solution.n, solution.pieces[:_MOST_DRAWN_PIECES]
    if n is not None:
        grid = range(1, n + 1, max(1, n // (2 * _SAMPLES)))
        return sorted({*grid, *(day for piece in pieces for day in (piece.start, piece.end))})
    ends = (
        Fraction(round(float(piece.end) * 10**7) + side, 10**7)
        for piece in pieces
        for side in (-1, 1)
    )
    times = {*(Fraction(step, _SAMPLES) for step in range(_SAMPLES + 1)), *ends, Fraction(1, 10**4)}
    return sorted(time for time in times if 0 < time <= 1)


def draw_masses(axes: Axes, solution: DiscreteSolution) -> None:
    days, unit = _points(solution), _unit(solution)
    masses = [
        mpmath.mpf(str(float(m)) if isinstance(m, Fraction) else m) * unit
        for m in map(solution.f, days)
    ]
    heights = [float(min(mass, 1e300)) for mass in masses]
    times = [float(day / unit) for day in days]
    if solution.n <= 60:
        axes.bar(times, heights, color=INK, width=0.7, zorder=2)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        axes.plot(times, heights, color=INK, linewidth=1.3, drawstyle="steps-mid", label="optimal")
    positive = sorted(height for height in heights if height > 0)
    if positive[-1] > 200 * positive[len(positive) // 10]:
        axes.set_yscale("log")
    else:
        axes.set_ylim(bottom=0)
    axes.set_ylabel("$f(t)$" if unit == 1 else r"$n\,f(t)$")


def _draw_density(axes: Axes, solution: ContinuousSolution) -> None:
    times: list[float] = []
    heights: list[float] = []
    shares = np.linspace(0, 1, 40)
    for piece in solution.pieces[:_MOST_DRAWN_PIECES]:
        growth = float(piece.width * piece.rate.numerator / piece.rate.denominator)
        times.extend(float(piece.start) + float(piece.width) * shares)
        heights.extend(min(float(piece.density), _HIGHEST_DENSITY) * np.exp(growth * shares))
    axes.plot(times, heights, color=INK, linewidth=1.3)
    if max(heights) > 200:
        axes.set(yscale="log", ylim=(0.2, min(2 * max(heights), _HIGHEST_DENSITY)))
    else:
        axes.set_ylim(0, 1.1 * max(heights) or 1)
    axes.set_ylabel("density $f(t)$")
    if solution.atoms:
        places, masses = np.array([[float(time), float(mass)] for time, mass in solution.atoms]).T
        right = axes.twinx()
        right.vlines(places, 0, masses, color="black", linewidth=1, linestyle=":")
        right.plot(places, masses, "o", color="black", markersize=4, clip_on=False)
        right.set(ylim=(0, 1.2 * masses.max()), ylabel="mass of an atom (dots)")


def _draw_pieces_in_order(axes: Axes, solution: ContinuousSolution) -> None:
    """Narrow pieces get as much room here as wide ones."""
    marks = [
        (number, float(mpmath.log10(piece.density)), piece.binding == "competitiveness")
        for number, piece in enumerate(solution.pieces, 1)
        if piece.buys
    ]
    for competitive, marker, label in (
        (True, "o", "competitiveness binds"),
        (False, ".", "a tail binds"),
    ):
        points = [mark[:2] for mark in marks if mark[2] == competitive]
        if points:
            axes.plot(
                *zip(*points, strict=True),
                marker,
                color=INK,
                fillstyle="none" if competitive else "full",
                label=label,
            )
    axes.set(xlabel="every piece, in order", ylabel=r"$\log_{10} f$ at its start")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(fontsize="small", loc="upper left")


def _shade(panels: Sequence[Axes], solution: Solution) -> list[Patch]:
    spans: dict[str, list[tuple[float, float]]] = {}
    for piece in solution.pieces:
        if piece.binding != "competitiveness":
            start, end = _span(solution, piece)
            runs = spans.setdefault(piece.binding, [])
            start = runs.pop()[0] if runs and math.isclose(runs[-1][1], start) else start
            runs.append((start, end))
    legend = []
    for (binding, runs), hatch in zip(spans.items(), cycle(["", "///", "\\\\\\", "...", "xx"])):
        style: dict[str, Any] = {
            "facecolor": SHADE,
            "edgecolor": "0.7",
            "hatch": hatch,
            "linewidth": 0,
        }
        for axes in panels:
            bars = [(start, end - start) for start, end in runs]
            axes.broken_barh(bars, (0, 1), transform=axes.get_xaxis_transform(), zorder=0, **style)
        legend.append(Patch(label=f"{shorten(binding, 40)} binds", **style))
    return legend


def solution_figure(solution: Solution) -> Figure:
    narrow = isinstance(solution, ContinuousSolution) and any(
        piece.buys and piece.width < _NARROW for piece in solution.pieces
    )
    figure = new_figure(7, 8.4 if narrow else 6.6)
    panels = list(figure.subplots(3 + narrow))
    top, middle, bottom = panels[:3]
    if isinstance(solution, DiscreteSolution):
        draw_masses(top, solution)
    elif isinstance(solution, ContinuousSolution):
        _draw_density(top, solution)
        if narrow:
            _draw_pieces_in_order(panels[3], solution)
    points, unit = _points(solution), _unit(solution)
    times = [float(Fraction(point) / unit) for point in points]
    line: dict[str, Any] = {
        "color": INK,
        "linewidth": 1.3,
        "marker": "." if len(points) <= 60 else "",
    }
    middle.plot(times, [float(solution.alpha(x)) for x in points], **line)
    middle.axhline(float(solution.ratio), color="black", linewidth=0.8, linestyle=":")
    middle.set_ylabel(r"expected ratio $\alpha_f(x)$")
    middle.ticklabel_format(axis="y", useOffset=False)
    if np.ptp(middle.get_ylim()) < 0.01:
        middle.set_ylim(1, float(solution.ratio) + 0.1)
    gammas = list(dict.fromkeys(gamma for gamma, _ in solution.tails)) or [Fraction(2)]
    for gamma, dashes in zip(gammas, cycle(["-", "--", "-.", ":"])):
        label = rf"risk for $\gamma$ = {brief(to_rational(gamma, 'gamma'))}"
        bottom.plot(
            times,
            [float(solution.risk(gamma, x)) for x in points],
            linestyle=dashes,
            label=label,
            **line,
        )
    highest = max(bottom.dataLim.ymax, 0.01)
    bottom.set_ylim(-0.04 * highest, 1.08 * highest)
    bottom.set_ylabel(r"$\Pr[\alpha(t, x) > \gamma]$")
    bottom.set_xlabel("time" if solution.n is None else "day" if unit == 1 else "day / n")
    limits = (0, 1) if solution.n is None or unit > 1 else (0.5, solution.n + 0.5)
    for axes in panels[:3]:
        axes.set_xlim(*limits)
        axes.tick_params(labelbottom=axes is bottom)
    handles = [*_shade(panels[:3], solution), *bottom.get_lines()]
    figure.legend(
        handles=handles, loc="outside lower center", ncols=3, frameon=False, fontsize="small"
    )
    figure.suptitle(
        f"{shorten(problem_text(solution), 70)}: optimal ratio about {float(solution.ratio):.5f}",
        fontsize="medium",
    )
    return figure
