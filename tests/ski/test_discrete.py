from fractions import Fraction
from random import Random

import numpy as np
import pytest
from flint import arb, fmpq
from scipy.optimize import linprog

from analytic import (
    InfeasibleError,
    InputError,
    LimitError,
    bad_interval,
    competitive_ratio,
    expected_ratio,
    solve,
    tail_risk,
)
from analytic.exact.balls import endpoints, working_precision
from analytic.ski.discrete.bracketed import BracketedOptimum
from analytic.ski.discrete.geometric import GeometricOptimum
from analytic.ski.discrete.problem import Problem, runs_of_days
from analytic.ski.discrete.rational import RationalOptimum
from analytic.ski.discrete.reference import solve_reference
from analytic.ski.discrete.solution import FLOAT_ERROR
from analytic.ski.tails import to_tails
from tests.helpers import CASES, as_fraction, random_tails


def test_the_definitions_on_a_distribution_worked_by_hand():
    f = ["1/2", 0, 0.5]
    assert [competitive_ratio(t, 2, n=3) for t in (1, 2, 3)] == [Fraction(3, 2), 2, 1]
    assert [expected_ratio(f, x) for x in (1, 2, 3)] == [2, Fraction(5, 4), Fraction(4, 3)]
    assert list(bad_interval("3/2", 2, n=3)) == [2]
    assert (tail_risk(f, 2), tail_risk(f, 2, 2), tail_risk(f, 3)) == (Fraction(1, 2), 0, 0)


@pytest.mark.parametrize("f", [[0.5, 0.6], [-1, 2], "01", [], [1]])
def test_what_is_no_distribution_is_refused(f):
    with pytest.raises(InputError):
        tail_risk(f, 2)


@pytest.mark.parametrize("case", [case for case in CASES if case["n"]], ids=str)
def test_reference_values(case):
    n, tails = case["n"], case["tails"]
    if case.get("infeasible"):
        with pytest.raises(InfeasibleError):
            solve(n, tails)
    elif "exact" in case:
        assert solve(n, tails, exact=True).ratio == Fraction(case["exact"])
    else:
        for solution in [
            solve(n, tails, digits=50),
            *([solve(n, tails, exact=True)] if n <= 1000 else []),
        ]:
            ratio = (
                solution.ratio
                if isinstance(solution.ratio, Fraction)
                else as_fraction(solution.ratio)
            )
            assert abs(ratio - Fraction(case["ratio"])) < Fraction(1, 10**39)
            assert solution.purchase_intervals == case.get("purchase_intervals", 6)


def highs(n, tails):
    """The linear program in f and lambda, straight from the definitions."""
    days = range(1, n + 1)
    ratios = [[Fraction(n + t - 1, x) if t <= x else 1 for t in days] for x in days]
    rows = [[*map(float, row), -1] for row in ratios]
    rows += [[*(ratio > gamma for ratio in row), 0] for gamma, _ in tails for row in ratios]
    bounds = [0] * n + [float(delta) for _, delta in tails for _ in days]
    return linprog([0] * n + [1], rows, bounds, [[1] * n + [0]], [1])


def test_the_exact_solver_against_highs():
    random, infeasible = Random(3), 0
    for _ in range(300):
        n, tails = random.randint(2, 25), random_tails(random)
        peer = highs(n, tails)
        if peer.status == 2:
            infeasible += 1
            with pytest.raises(InfeasibleError):
                solve(n, tails, exact=True)
            continue
        solution = solve(n, tails, exact=True)
        f = solution.distribution
        assert float(solution.ratio) == pytest.approx(peer.fun, abs=1e-7)
        assert max(expected_ratio(f, x) for x in range(1, n + 1)) == solution.ratio
        assert all(tail_risk(f, gamma) <= delta for gamma, delta in tails)
        x = random.randint(1, n)
        assert (solution.alpha(x), solution.risk("7/3", x)) == (
            expected_ratio(f, x),
            tail_risk(f, "7/3", x),
        )
    assert 20 < infeasible < 200


def encloses(value, exact):
    low, high = endpoints(value)
    return low <= exact <= high and arb(high - low) < 1e-50


@pytest.mark.parametrize("seed", range(3))
def test_every_path_agrees_with_the_plain_solver(seed):
    random = Random(seed)
    for _ in range(150):
        whole = random.random() < 0.5
        n, tails = random.choice([2, 3, 4, 5, 10, 17, 33, 101]), random_tails(random, whole=whole)
        problem = Problem(n, to_tails(tails))
        paths = [RationalOptimum, lambda p: BracketedOptimum(p, 200)]
        paths += [lambda p: GeometricOptimum(p, 200)] * whole
        try:
            mu, cdf, binding = solve_reference(problem)
        except InfeasibleError:
            for path in [*paths, lambda p, tails=tails: solve(p.n, tails, float=True)]:
                with pytest.raises(InfeasibleError):
                    path(problem)
            continue
        runs = runs_of_days((b, cdf[day] != cdf[day + 1]) for day, b in enumerate(binding))
        with working_precision(400):
            for optimum in (path(problem) for path in paths):
                assert encloses(optimum.mu, mu), (n, tails)
                assert all(encloses(optimum.mass(0, x), cdf[x]) for x in range(n + 1))
                assert encloses(optimum.area(n - 1), sum(cdf[:n], fmpq(0)))
                assert optimum.runs() == runs, (n, tails)
        floats = solve(n, tails, float=True)
        assert floats.ratio == pytest.approx(1 + float(mu), rel=FLOAT_ERROR)
        assert np.allclose(
            floats.distribution.cumsum(), [float(v) for v in cdf[1:]], 0, FLOAT_ERROR
        )


@pytest.mark.parametrize(
    ("n", "tails"),
    [
        (10**7, ["2:0.18"]),
        (10**7, ["2:1e-6"]),
        (10**6, ["2:0.25", "3:0.1", "5:0.02"]),
        (10**5, ["5/2:0.07", "7/4:0.6"]),
        (10**5, ["3/2:1/2"]),
    ],
)
def test_the_stated_error_of_floating_point(n, tails):
    floats, certified = solve(n, tails, float=True), solve(n, tails)
    assert floats.ratio == pytest.approx(float(certified.ratio), rel=FLOAT_ERROR)
    for day in [*Random(4).sample(range(1, n), 30), *(piece.end for piece in certified.pieces)]:
        assert floats.distribution[day - 1] == pytest.approx(
            float(certified.f(day)), abs=FLOAT_ERROR
        )
        assert floats.cdf(day) == pytest.approx(float(certified.cdf(day)), abs=FLOAT_ERROR)
        assert floats.alpha(day) == pytest.approx(float(certified.alpha(day)), rel=1e-11)


@pytest.mark.parametrize("nudge", [-1, 1])
def test_floating_point_decides_bad_days_exactly(nudge):
    tails = [(3 + Fraction(nudge, 10**40), "0.1")]
    exact, floats = solve(301, tails, exact=True), solve(301, tails, float=True)
    assert floats.pieces == exact.pieces
    assert floats.ratio == pytest.approx(float(exact.ratio), rel=FLOAT_ERROR)
    assert (exact.ratio == solve(301, ["3:0.1"], exact=True).ratio) == (nudge > 0)


def test_single_days_of_a_huge_problem():
    n = 10**40
    solution = solve(n, ["2:0.31"], digits=15)
    assert str(solution.f(1)) == "5.91471018842070e-41"
    assert str(solution.f(n // 2 - 1)) == "0"
    assert str(solution.alpha(n // 3)) == str(solution.ratio)
    assert (solution.pieces[0].buys, solution.purchase_intervals) == (True, 3)


def test_exact_at_ten_thousand_days():
    exact, certified = solve(10**4, ["2:0.18"], exact=True), solve(10**4, ["2:0.18"])
    low, high = certified.ratio.enclosure
    assert low <= exact.ratio <= high
    assert exact.pieces == certified.pieces


@pytest.mark.parametrize(
    ("n", "tail", "options", "remedy"),
    [
        (20_001, "2:0.1", {"exact": True}, "--digits"),
        (10**8 + 1, "2:0.1", {"float": True}, "--digits"),
        (10**7, "5/2:0.1", {}, "--float"),
        (10**9, "5/2:0.1", {}, "continuous"),
        (10**6, "5/2:0.1", {"digits": 1000}, "--digits 200"),
        (10**1001, "2:0.1", {}, "continuous"),
    ],
    ids=range(6),
)
def test_past_a_limit_the_mode_that_serves_is_named(n, tail, options, remedy):
    with pytest.raises(LimitError, match=remedy):
        solve(n, [tail], **options)
