"""The linear program in its sparse form, for HiGHS and QSopt_ex."""

import math
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from flint import fmpq, fmpz
from scipy.optimize import linprog
from scipy.sparse import dok_array

TIME_LIMIT = 60


class Row(NamedTuple):
    """Column 0 is mu, column x is F(x), and column n + x is G(x)."""

    terms: dict[int, int]
    sign: str
    bound: Fraction


class Timed(NamedTuple):
    seconds: float
    ratio: Any
    method: str


def _rows(n: int, tails: Sequence[str], monotone: bool) -> Iterator[Row]:
    zero = Fraction(0)
    for x in range(1, n + 1):
        earlier = {n + x - 1: -1} if x > 1 else {}
        yield Row({x: n - 1, 0: -x, **earlier}, "<=", zero)
        yield Row({n + x: 1, x: -1, **earlier}, "=", zero)
        if monotone and x > 1:
            yield Row({x - 1: 1, x: -1}, "<=", zero)
        for gamma, delta in (map(Fraction, tail.split(":")) for tail in tails):
            if (back := math.floor(gamma * x) - n + 1) < x:
                yield Row({x: 1, back: -1} if back > 0 else {x: 1}, "<=", delta)
    yield Row({n: 1}, "=", Fraction(1))


def highs(n: int, tails: Sequence[str]) -> Timed:
    """The best of simplex and interior point, with and without the rows f >= 0.

    Those rows do not change the optimal ratio. Building the matrix is not timed.
    """
    best = Timed(TIME_LIMIT, None, "no answer")
    for monotone in (False, True):
        rows, parts = list(_rows(n, tails, monotone)), []
        for sign in ("<=", "="):
            chosen = [row for row in rows if row.sign == sign]
            matrix = dok_array((len(chosen), 2 * n + 1))
            for place, row in enumerate(chosen):
                for column, factor in row.terms.items():
                    matrix[place, column] = factor
            parts += [matrix.tocsr(), [float(row.bound) for row in chosen]]
        for method in ("highs-ipm", "highs-ds"):
            began = time.perf_counter()
            found = linprog(
                [1] + [0] * 2 * n, *parts, method=method, options={"time_limit": best.seconds}
            )
            seconds = time.perf_counter() - began
            if found.success and seconds < best.seconds:
                best = Timed(seconds, 1 + found.fun, method + " with f >= 0" * monotone)
    return best


def qsopt(n: int, tails: Sequence[str]) -> Timed | None:
    """The better of the two forms, or None where QSopt_ex is not installed."""
    if not (program := shutil.which("esolver")):
        return None
    best = Timed(TIME_LIMIT, None, "no answer")
    with tempfile.TemporaryDirectory() as folder:
        problem, answer = Path(folder, "problem.lp"), Path(folder, "answer.sol")
        for monotone in (False, True):
            lines = ["Minimize", " obj: v0", "Subject To"]
            for place, (terms, sign, bound) in enumerate(_rows(n, tails, monotone)):
                left = " ".join(f"{factor:+d} v{column}" for column, factor in terms.items())
                lines.append(f" c{place}: {left} {sign} {bound}")
            problem.write_text("\n".join([*lines, "End", ""]))
            began = time.perf_counter()
            try:
                command = [program, "-L", "-O", str(answer), str(problem)]
                subprocess.run(
                    command, capture_output=True, timeout=best.seconds, cwd=folder, check=True
                )
            except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
                continue
            seconds = time.perf_counter() - began
            if found := re.search(r"^v0 = (\d+)/(\d+)", answer.read_text(), re.MULTILINE):
                ratio = 1 + fmpq(fmpz(found[1]), fmpz(found[2]))
                best = Timed(seconds, ratio, "QSopt_ex" + " with f >= 0" * monotone)
    return best
