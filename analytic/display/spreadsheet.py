"""A solution as CSV, one row a day."""

import csv
from collections.abc import Iterator, Sequence

from flint import fmpq

from analytic.exact.rationals import exact_text, to_rational, with_same_floors
from analytic.files import PathLike, replacing
from analytic.progress import task
from analytic.ski.discrete.methods import check_listable
from analytic.ski.discrete.solution import MAX_LISTED_N, DiscreteSolution, FloatSolution
from analytic.ski.solution import number_text

_BLOCK = 1 << 12


def write_csv(solution: DiscreteSolution, path: PathLike) -> None:
    gammas = list(dict.fromkeys(to_rational(gamma, "gamma") for gamma, _ in solution.tails))
    rows = _float_rows if isinstance(solution, FloatSolution) else _rows
    if rows is _rows:
        check_listable(solution.n, MAX_LISTED_N)
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding="utf-8", newline="") as file,
        task("Writing the days", solution.n) as advance,
    ):
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["day", "f", "F", "alpha", *(f"risk_{exact_text(g)}" for g in gammas)])
        for day, row in enumerate(rows(solution, gammas), 1):
            writer.writerow(row)
            if not day % 64:
                advance(64)


def _rows(solution: DiscreteSolution, gammas: Sequence[fmpq]) -> Iterator[Sequence[object]]:
    for day in range(1, solution.n + 1):
        numbers = [solution.f(day), solution.cdf(day), solution.alpha(day)]
        numbers += [solution.risk(gamma, day) for gamma in gammas]
        yield [day, *map(number_text, numbers)]


def _float_rows(solution: DiscreteSolution, gammas: Sequence[fmpq]) -> Iterator[Sequence[object]]:
    import numpy as np

    assert isinstance(solution, FloatSolution)
    n, cdf = solution.n, solution.cumulative
    ratios = [with_same_floors(min(gamma, fmpq(n)), n) for gamma in gammas]
    area = np.longdouble(0)
    for start in range(1, n + 1, _BLOCK):
        days = np.arange(start, min(n + 1, start + _BLOCK))
        values, before = cdf[days], cdf[days - 1]
        areas = (area + np.cumsum(before, dtype=np.longdouble)).astype(np.float64)
        area += before.sum()
        columns = [days, (values - before).clip(0), values, 1 + ((n - 1) * values - areas) / days]
        for p, q in ratios:
            columns.append((values - cdf[(days * p // q - n + 1).clip(0, days)]).clip(0))
        yield from zip(*(column.tolist() for column in columns), strict=True)
