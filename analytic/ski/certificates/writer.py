"""Writes the exact primal and dual solution, or a proof of infeasibility."""

import json
from collections.abc import Iterable, Sequence

from flint import fmpq

from analytic.errors import InfeasibleError, LimitError
from analytic.exact.rationals import brief, to_whole
from analytic.files import PathLike, replacing
from analytic.ski.discrete.problem import Problem
from analytic.ski.discrete.rational import RationalOptimum
from analytic.ski.discrete.sweeps import Whole, delta_denominator, exact_scale, multipliers, sweep
from analytic.ski.tails import COMPETITIVE, Tail, to_tails

MAX_N = 3000


def check_size(n: int) -> None:
    if n > MAX_N:
        raise LimitError(
            f"n = {brief(n)} is past the limit of {MAX_N} for a certificate, whose size grows "
            "like n^2: use --exact or --digits without one"
        )


def write_certificate(path: PathLike, *, n: int | str, tails: Iterable[object] = ()) -> None:
    """Write JSON that proves the optimum, or that the tails cannot be met."""
    days, given = to_whole(n, "n", 2), to_tails(tails)
    check_size(days)
    problem = Problem(days, given)
    certificate: dict[str, object] = {
        "format": "analytic-certificate",
        "version": 1,
        "n": days,
        "tails": [{"gamma": str(gamma), "delta": str(delta)} for gamma, delta in given],
    }
    try:
        certificate |= _optimality(problem, given)
    except InfeasibleError:
        certificate |= _infeasibility(problem, given)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as file:
        json.dump(certificate, file, indent=1)
        file.write("\n")


def _optimality(problem: Problem, given: Sequence[Tail]) -> dict[str, object]:
    optimum = RationalOptimum(problem)
    binding = optimum.dual_binding
    weights, total, _ = multipliers(problem, binding, exact_scale(problem, binding))
    competitiveness = [
        str(fmpq(weight * day, total)) if index == COMPETITIVE else "0"
        for day, (index, weight) in enumerate(zip(binding, weights, strict=True), 1)
    ]
    return {
        "claim": "optimal",
        "ratio": str(1 + optimum.mu),
        "primal": [str(optimum.mass(day, day + 1)) for day in range(problem.n)],
        "dual": {
            "competitiveness": competitiveness,
            "tails": _tail_weights(problem, given, binding, weights, total),
        },
    }


def _infeasibility(problem: Problem, given: Sequence[Tail]) -> dict[str, object]:
    scale = delta_denominator(problem)
    # With a ratio this large only the tails can hold F(n) below 1.
    _, binding = sweep(problem, 2 * problem.n * scale, scale)
    weights, _, _ = multipliers(problem, binding, 1)
    return {
        "claim": "infeasible",
        "dual": {"tails": _tail_weights(problem, given, binding, weights, 1)},
    }


def _tail_weights(
    problem: Problem, given: Sequence[Tail], binding: list[int], weights: list[Whole], total: Whole
) -> list[list[str]]:
    rows = [["0"] * problem.n for _ in given]
    places = [given.index(tail) for tail in problem.tails]
    for day, (index, weight) in enumerate(zip(binding, weights, strict=True)):
        if index != COMPETITIVE:
            rows[places[index]][day] = str(fmpq(weight, total))
    return rows
