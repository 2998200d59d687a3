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


def _esolver(n: int, tails: Sequence[str], monotone: bool, limit: float, *flags: str) -> Timed:
    """One run. Its `ratio` is the solution file's text, if the flags ask for one."""
    lines = ["Minimize", " obj: v0", "Subject To"]
    for place, (terms, sign, bound) in enumerate(_rows(n, tails, monotone)):
        left = " ".join(f"{factor:+d} v{column}" for column, factor in terms.items())
        lines.append(f" c{place}: {left} {sign} {bound}")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "problem.lp").write_text("\n".join([*lines, "End", ""]))
        command, began = ["esolver", "-L", *flags, "problem.lp"], time.perf_counter()
        try:
            done = subprocess.run(command, capture_output=True, timeout=limit, cwd=folder)
        except subprocess.TimeoutExpired:
            return Timed(math.inf, None, "no answer")
        seconds = time.perf_counter() - began
        if b"Problem Solved Exactly" not in done.stdout + done.stderr:
            return Timed(math.inf, None, "no answer")
        text = "".join(path.read_text() for path in Path(folder).glob("*.sol"))
    return Timed(seconds, text, "QSopt_ex" + " with f >= 0" * monotone)


def has_qsopt() -> bool:
    return shutil.which("esolver") is not None


def qsopt(n: int, tails: Sequence[str]) -> Timed:
    """The better of the two forms. It is not made to write its solution out."""
    best = Timed(TIME_LIMIT, None, "no answer")
    for monotone in (False, True):
        best = min(best, _esolver(n, tails, monotone, best.seconds), key=lambda run: run.seconds)
    return best


def qsopt_ratio(n: int, tails: Sequence[str]) -> Fraction | None:
    """For small n only, as QSopt_ex cuts the lines of its output at 4096 characters."""
    text = _esolver(n, tails, False, TIME_LIMIT, "-O", "answer.sol").ratio or ""
    found = re.search(r"^v0 = (\S+)", text, re.MULTILINE)
    return 1 + Fraction(found[1]) if found else None
