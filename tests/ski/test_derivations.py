from fractions import Fraction

import pytest
import sympy

from analytic import InputError, derive, evaluate, solve
from analytic.claims.meaning import Language, Meaning
from analytic.claims.sampling import problem_of, sampled
from analytic.display.worksheets import judged_steps
from analytic.evidence.trial import Trial
from analytic.formulas.symbolic import from_sympy
from analytic.formulas.terms import number, subterms
from analytic.formulas.text import to_text
from analytic.ski.derivations.catalogue import DERIVATIONS
from analytic.verification import paper_claims

# Each derived result, with a claim that uses it and its name there.
WATCHED = [
    ("classic-ratio", "discrete", "classic-ratio", "derived_ratio"),
    ("classic-ratio", "mass", "classic-ratio", "derived_mass"),
    ("classic-ratio", "continuous", "section-2.continuous", "derived_limit"),
    ("classic-ratio", "density", "section-2.continuous", "density"),
    ("classic-risk", "risk", "classic-risk", "worst"),
    ("pure-ratio", "discrete", "pure-ratio", "derived_ratio"),
    ("pure-ratio", "continuous", "theorem-25.limit", "derived_limit"),
    ("pure-ratio", "first_day", "pure-ratio.masses", "first_day"),
    ("pure-ratio", "first_mass", "pure-ratio.masses", "first_mass"),
    ("pure-ratio", "later_mass", "pure-ratio.masses", "later_mass"),
    ("pure-ratio", "at_two", "theorem-2.ends", "at_two"),
    ("pure-ratio", "at_infinity", "theorem-2.ends", "at_infinity"),
    ("t-hat", "discrete", "t-hat", "derived_day"),
    ("t-hat", "continuous", "appendix-c.t1", "derived_t_1"),
    ("t2", "t_2", "t2", "t_2"),
    ("doubling", "c_j", "theorem-1.solver", "c"),
    ("doubling", "t_hat_j", "theorem-1.solver", "t_hat"),
    ("doubling", "ell_j", "theorem-1.solver", "ell"),
    ("doubling", "rate", "theorem-1.solver", "rate"),
    ("regimes", "highest", "regimes.highest", "highest"),
    ("regimes", "second", "regimes.second", "second"),
    ("small-delta", "equation", "small-delta", "residual"),
    ("small-delta", "series", "small-delta.series", "series"),
]
SWAPS = {"add": "sub", "sub": "add", "mul": "div", "W-1": "W", "ceil": "floor", "floor": "ceil"}


def rebuilt(term, old, new):
    return (
        new
        if term is old
        else type(term)(term.op, tuple(rebuilt(a, old, new) for a in term.args), term.data)
    )


def mutants(term):
    """A sign, a constant or a branch changed, wherever it occurs."""
    yield type(term)("neg", (term,))
    for part in subterms(term):
        if part.op == "num":
            yield rebuilt(term, part, number(part.data + 1))
        elif part.op == "neg":
            yield rebuilt(term, part, part.args[0])
        elif part.op in SWAPS:
            yield rebuilt(term, part, type(term)(SWAPS[part.op], part.args))


@pytest.mark.parametrize(("name", "result", "id", "word"), WATCHED, ids=lambda value: value)
def test_any_change_to_a_derived_formula_fails_a_check(name, result, id, word, monkeypatch):
    term, claim = from_sympy(derive(name).results[result]), paper_claims()[id]
    written, current = Language.formula, [term]
    monkeypatch.setattr(
        Language, "formula", lambda self, n: current[0] if n == word else written(self, n)
    )

    search = sampled(claim)
    assert search.evidence.held and not search.refuted

    def fails():
        trial, kinds = Trial(problem_of(Meaning(claim, for_proof=False))), set()
        for instance in search.evidence.held:
            kinds.add(trial.run(instance).kind)
            if kinds & {"failed", "undefined"}:
                return True
        return kinds == {"excluded"}

    for current[0] in mutants(term):
        # An equation 'formula = 0' is the same equation with its sign turned.
        if not (current[0].args == (term,) and word in ("highest", "second", "residual")):
            assert fails(), to_text(current[0])


def test_every_derived_result_is_watched():
    results = {(name, key) for name in DERIVATIONS for key in derive(name).results}
    # The t_1 of t2 is the t-hat formula itself.
    assert derive("t2").results["t_1"] == derive("t-hat").formula
    assert results - {("t2", "t_1")} == {row[:2] for row in WATCHED}


@pytest.mark.parametrize("name", DERIVATIONS)
def test_every_step_but_the_definitions_is_proved(name):
    steps = judged_steps(derive(name))
    assert {step.basis for step in steps} <= {
        "proved",
        "from the model",
        "definition",
        "hypothesis",
    }
    assert all(step.equation is not None for step in steps if step.statement.op == "eq")


def test_the_pure_ratio_ends_in_the_papers_form():
    paper = "1 + (gamma - 1)/(1 + gamma*(exp(1 - 1/(gamma - 1)) - 1))"
    assert any(step.text.endswith(paper) for step in derive("pure-ratio").steps)


@pytest.mark.parametrize(
    ("gamma", "delta"), [(2, "0.31"), ("5/2", "0.25"), (3, "0.2"), (9, "0.05")]
)
def test_t2_is_the_solvers_breakpoint(gamma, delta):
    optimum = solve(tails=[(gamma, delta)], digits=40)
    assert str(evaluate("t2", gamma=gamma, delta=delta, digits=40)) == str(optimum.pieces[2].end)
    formula = derive("t2", gamma=gamma).formula
    at = {"delta": delta, "lambda": str(optimum.ratio)}
    value = formula.evalf(40, subs={s: sympy.Float(at[s.name], 50) for s in formula.free_symbols})
    assert abs(value - sympy.Rational(str(optimum.pieces[2].end))) < 1e-35


def test_t2_applies_just_where_its_refusal_says():
    with pytest.raises(InputError, match=r"0\.143718490585608 <= delta < 0\.230237216348190"):
        evaluate("t2", gamma=3, delta="0.1437184905")
    before, after = (solve(tails=[(3, d)]).pieces for d in ("0.1437184905", "0.1437184906"))
    assert before[3].binding != after[3].binding == "competitiveness"
    assert str(evaluate("t2", gamma=3, delta="0.1437184906")) == str(after[2].end)


@pytest.mark.parametrize("gamma", [2, Fraction(5, 2), 7])
def test_the_small_delta_route_computes_the_derived_equation(gamma):
    delta = Fraction(1, 10**6)
    ratio = evaluate("optimal-ratio", gamma=gamma, delta=delta, digits=60)
    at = {"gamma": gamma, "delta": delta, "lambda": str(ratio)}

    def value(formula):
        return formula.subs({s: sympy.Rational(at[s.name]) for s in formula.free_symbols})

    for results in (derive("small-delta", gamma=g).results for g in (gamma, "gamma")):
        assert abs(value(results["equation"]).evalf(80, maxn=300)) < 1e-58
        assert 1e-50 < abs(value(results["series"]).evalf(80) - sympy.Rational(str(ratio))) < 1e-38


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("t2", {"gamma": "1.5"}, "below 2"),
        ("doubling", {"gamma": 3}, "takes no gamma"),
        ("small-delta", {"gamma": 3, "order": 21}, "limit of 20"),
    ],
)
def test_options_that_do_not_apply_are_refused(name, options, message):
    with pytest.raises(InputError, match=message):
        derive(name, **options)


def test_the_series_to_a_high_order():
    series, delta = derive("small-delta", order=40).formula, Fraction(1, 200)
    (symbol,) = series.free_symbols
    assert [series.coeff(symbol, power) for power in range(3)] == [2, -2, 1]
    exact = sympy.Rational(str(solve(tails=[(2, delta)], digits=70).ratio))
    assert abs(series.subs(symbol, sympy.Rational(delta)) - exact) < 1e-55


@pytest.mark.parametrize("digits", [15, 30, 100])
def test_formulas_agree_with_the_solver(digits):
    for n, gamma in [(None, 3), (None, "7/2"), (10, "5/2"), (10**18, 3), (2, 9)]:
        formula = evaluate("pure-ratio", gamma=gamma, n=n, digits=digits)
        assert str(formula) == str(solve(n, [(gamma, 0)], digits=digits).ratio)
    assert str(evaluate("classic-ratio", n=2000, digits=digits)) == str(
        solve(2000, digits=digits).ratio
    )


def test_the_discrete_t_hat_on_its_boundary():
    # With n = 3 and lambda = 3/2, the first two days hold exactly 5/8.
    assert evaluate("t-hat", n=3, delta="5/8", lambda_="3/2") == 2
    assert evaluate("t-hat", n=3, delta="0.62499999999999999999999", lambda_="3/2") == 1


@pytest.mark.parametrize(
    ("name", "values", "hypothesis"),
    [
        ("pure-ratio", {"gamma": "1.5"}, "gamma >= 2"),
        ("t2", {"delta": "0.31", "lambda_": 1}, "lambda > 1"),
        ("t2", {"delta": "0.9", "lambda_": "1.6"}, "sqrt"),
        ("t2", {"delta": "0.2946513762095"}, "0.294651376209528 <= delta < 0.377540668798145"),
        ("t2", {"delta": "0.38"}, "never binds"),
        ("t-hat", {"delta": "0.3", "gamma": 3}, "delta < 0.230237"),
        ("t-hat", {"delta": "0.3"}, "lambda=L"),
    ],
)
def test_outside_the_domain_the_hypothesis_is_named(name, values, hypothesis):
    with pytest.raises(InputError, match=hypothesis):
        evaluate(name, **values)


def test_a_root_that_describes_no_optimum_comes_with_a_warning():
    with pytest.warns(UserWarning, match="no optimum"):
        assert evaluate("t2", delta="0.18", lambda_="1.69") > 0.5
