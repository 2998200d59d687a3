from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import pairwise
from random import Random

import mpmath
import pytest
import sympy
from flint import fmpq

from analytic import InfeasibleError, LimitError, evaluate, solve, table, transitions
from analytic.ski.continuous.optimum import ContinuousOptimum
from analytic.ski.tails import to_tails
from tests.helpers import CASES, as_fraction, random_tails


def solvable(seed, count):
    random, found = Random(seed), []
    while len(found) < count:
        tails = random_tails(random, least=1)
        try:
            found.append((tails, solve(tails=tails)))
        except InfeasibleError:
            continue
    return found


@pytest.mark.parametrize("case", [case for case in CASES if case["n"] is None], ids=str)
def test_reference_values(case):
    values = {"ratio": solve(tails=case["tails"], digits=50).ratio}
    if "t2" in case:
        values["t_hat"] = evaluate("t-hat", delta="0.31", gamma=2, digits=50)
        values["t2"] = evaluate("t2", delta="0.31", digits=50)
    for name, value in values.items():
        assert abs(as_fraction(value) - Fraction(case[name])) < Fraction(1, 10**39)


@pytest.mark.parametrize("start", ["1/1000", "3/5", "7/10", "9/10"])
def test_a_wrong_start_changes_no_answer(start):
    tails = to_tails([(2, "0.31")])
    plain, started = ContinuousOptimum(tails, 200), ContinuousOptimum(tails, 200, fmpq(start))
    assert started.mu.overlaps(plain.mu) and started.mu.rad() < 2**-200


def test_answers_at_three_precisions_agree():
    for tails, rough in solvable(5, 12):
        finer, finest = (solve(tails=tails, digits=digits) for digits in (100, 1000))
        for solution, digits in ((rough, 20), (finer, 100)):
            low, high = solution.ratio.enclosure
            assert low <= finest.ratio.enclosure[1] and finest.ratio.enclosure[0] <= high
            assert abs(as_fraction(solution.ratio) / as_fraction(finest.ratio) - 1) < Fraction(
                5, 10**digits
            )
        for a, b in zip(rough.pieces, finer.pieces, strict=True):
            assert a.binding == b.binding
            assert abs(as_fraction(a.width) / as_fraction(b.width) - 1) < Fraction(1, 10**19)


def test_the_discrete_optimum_approaches_at_the_rate_one_over_n():
    instances = solvable(6, 25)
    assert any(gamma < 2 and delta < 1 for tails, _ in instances for gamma, delta in tails)
    for tails, limit in instances:
        scaled = [
            n * abs(solve(n, tails, float=True).ratio - float(limit.ratio))
            for n in (10**3, 10**4, 10**5, 10**6)
        ]
        # Rounding to whole days makes the constant jitter, but it neither grows nor fades.
        assert max(scaled) < 30 * float(limit.ratio), tails
        assert max(scaled[2:]) > max(scaled[:2]) / 10, tails


def test_the_solution_meets_the_definitions():
    """By mpmath's quadrature of the density, which the solver never uses."""
    for tails, solution in solvable(7, 6):

        def mean(weight, low, high, solution=solution):
            total = sum(weight(time) * mass for time, mass in solution.atoms if low < time <= high)
            for p in (piece for piece in solution.pieces if piece.buys):
                if (a := max(low, p.start)) < (b := min(high, p.end)):
                    total += mpmath.quad(
                        lambda t, p=p: (
                            weight(t) * p.density * mpmath.exp(float(p.rate) * (t - p.start))
                        ),
                        [a, b],
                    )
            return total

        assert mean(lambda t: 1, -1, 1) == pytest.approx(1)
        for x in (0.13, 0.49, 0.77, 0.991):
            alpha = 1 + mean(lambda t, x=x: (1 + t) / x - 1, -1, x)
            assert solution.alpha(x) == pytest.approx(alpha)
            assert alpha <= solution.ratio + 1e-9
            for gamma, delta in tails:
                risk = mean(lambda t: 1, float(gamma) * x - 1, x)
                assert solution.risk(gamma, x) == pytest.approx(risk, abs=1e-9)
                assert risk <= float(delta) + 1e-9


def test_atoms_are_copied_forward():
    times = [time.enclosure[0] for time, _ in solve(tails=["2:0.2", "4:0"]).atoms]
    assert times == [Fraction(t) for t in ("1/3", "2/3", "5/6", "11/12", "23/24")]
    assert [tuple(map(float, atom)) for atom in solve(tails=["2:0"]).atoms] == [(1, 1)]


def test_the_sympy_density_is_the_density():
    solution, t = solve(tails=["2:0.18"]), sympy.Symbol("t")
    for time in ("0.1", "0.4", "0.55", "0.76", "0.969", "1"):
        value = solution.piecewise(t).subs(t, sympy.Rational(time)).evalf(30)
        assert abs(value - sympy.Rational(str(solution.density(time)))) < 1e-17


@pytest.mark.parametrize(
    "tails", [["2:0.2", "3:0.1"], ["2:0.18", "2:0.18"], ["2:0"], ["2:0.2", "4:0.1", "8:0.05"]]
)
def test_exact_ties(tails):
    limit, far = solve(tails=tails, digits=45), solve(10**60, tails, digits=45)
    assert str(limit.ratio) == str(far.ratio)
    assert all(a.end == b.start for a, b in pairwise(limit.pieces))


def test_a_hair_from_each_transition():
    found = transitions(gamma=2, delta="0.28..0.4", digits=45)
    assert str(found[-1].delta) == str(evaluate("classic-risk", gamma=2, digits=45))
    for change in found:
        for side, pieces in zip((-1, 1), change.pieces, strict=True):
            tails = [(2, as_fraction(change.delta) + Fraction(side, 10**30))]
            solution = solve(tails=tails, digits=70)
            assert len(solution.pieces) == pieces
            assert str(solution.ratio) == str(solve(10**90, tails, digits=70).ratio)


def test_the_narrowest_piece_is_not_lost():
    pieces = solve(tails=["2:0.002"]).pieces
    assert len(pieces) == 1000
    assert pieces[-1].binding == "competitiveness"
    assert 0 < pieces[-1].width < mpmath.mpf(2) ** -490


def test_the_transitions_of_gamma_two():
    assert str(transitions(gamma=2, delta="0.29..0.3", digits=300)[0].delta).startswith(
        "0.29465137620952"
    )
    changes = transitions(gamma=2, delta=("0.18", "0.19"))
    assert [change.purchase_intervals for change in changes] == [(6, 6), (6, 5)]


def test_the_first_transition_below_gamma_two_is_feasibility():
    first = transitions(gamma="3/2", delta="0.1..1")[0]
    assert (first.delta, first.change) == (0.5, "becomes feasible")


def test_limits():
    assert str(solve(tails=["2:1e-4"], digits=12).ratio) == "1.99980001000"
    assert len(str(solve(tails=["2:0.31"], digits=10**4).ratio)) == 10**4 + 1
    with pytest.raises(LimitError, match="finite n"):
        solve(tails=["2:1e-12"])
    with pytest.raises(LimitError, match="lower end"):
        transitions(gamma=2, delta="0..0.3")


def test_a_table_marks_what_it_cannot_solve():
    cells = table(gamma="2,3/2", delta="1e-12,0.1", n=[None, 10], digits=5).cells
    assert [cell.status for cell in cells] == [*["ok"] * 4, *["infeasible"] * 4]
    assert table(gamma="5/2", delta="0.1", n=[10**12]).cells[0].status == "refused"
    assert str(cells[3].ratio) == "1.6767"


def test_a_crashed_worker_loses_no_other_cell():
    class Unreliable(ThreadPoolExecutor):
        def submit(self, work, gamma, *rest):
            return super().submit(work if gamma == 2 else None, gamma, *rest)

    with Unreliable() as executor:
        cells = table(gamma="2,3", delta=0.1, executor=executor).cells
    assert [cell.status for cell in cells] == ["ok", "failed"]


def test_a_dask_executor_serves():
    from dask.distributed import Client

    grid = {"gamma": "2,3", "delta": "0.1..0.2:0.05", "digits": 30}
    with Client(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as client:
        assert table(**grid, executor=client.get_executor()).text() == table(**grid).text()
