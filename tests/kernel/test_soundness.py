"""Whatever the kernel accepts of random input, the evaluator cannot refute.

`pytest tests/kernel/test_soundness.py --soundness 50` runs fifty times as many cases.
"""

from contextlib import suppress
from random import Random

import pytest
from flint import fmpq

from analytic import InputError, Setting
from analytic.claims.meaning import Meaning
from analytic.claims.sampling import sampled
from analytic.claims.scripts import ScriptReader, problem_of
from analytic.formulas.terms import all_of, conjuncts, node
from analytic.kernel.algebra import identity
from analytic.kernel.arithmetic import arithmetic
from analytic.kernel.definedness import defined
from analytic.kernel.derivatives import differentiate
from analytic.kernel.enclosures import enclosure
from analytic.kernel.kinds import Refusal
from analytic.kernel.ledger import Ledger
from analytic.kernel.smt import METHODS
from analytic.numeric.truth import Truth
from analytic.tactics import prover
from analytic.tactics.entry import attempt
from analytic.tactics.rules import RULES
from analytic.tactics.samples import Samples
from tests.helpers import claim_from_text
from tests.kernel import random_claims
from tests.kernel.judge import GRID, applied, evaluated, read, truth
from tests.kernel.random_claims import ALL_RULES, COMPARISONS, EXAMPLES, LEMMAS, formula


@pytest.fixture
def seeds(request):
    """One generator a case, so that a long run starts with the cases of a quick one."""
    times = request.config.getoption("--soundness")
    return lambda count: (Random(f"{request.node.name} {k}") for k in range(count * times))


def hasten(monkeypatch, work):
    """Tactics drop a goal that fails at a sample. Here only the kernel may stop them."""
    monkeypatch.setattr(Samples, "counterexample", lambda *_: None)
    budgets = {"WORK": work, "_FIRST_LOOK": work // 2, "QUICK": 20_000, "THOROUGH": 20_000}
    for name, budget in budgets.items():
        monkeypatch.setattr(prover, name, budget)


def is_accepted(claim, ledger):
    lemmas = {lemma.id: Meaning(lemma, for_proof=True) for lemma in LEMMAS}
    meaning = Meaning(claim, for_proof=True)
    problem = problem_of(meaning)
    certificate = attempt(problem, ScriptReader(meaning, lemmas.get).read()).certificate
    if accepted := certificate is not None and ledger.admits(problem, certificate):
        ledger.enter(problem, certificate)
    return accepted


def attack(claims, ledger):
    """How many of the claims were accepted. None of those may fail, or lack a value."""
    accepted = []
    for make in claims:
        with suppress(InputError, Refusal):
            accepted += [claim] if is_accepted(claim := make(), ledger) else []
    for claim in accepted:
        assert sampled(claim).evidence.first.keys().isdisjoint(("failed", "undefined")), claim
    return len(accepted)


def test_random_claims(seeds, monkeypatch):
    ledger = Ledger()
    assert all(is_accepted(lemma, ledger) for lemma in LEMMAS)
    hasten(monkeypatch, 60)
    assert attack((lambda r=r: random_claims.claim(r) for r in seeds(40)), ledger) >= 3


def test_random_steps_by_each_rule(seeds, monkeypatch):
    hasten(monkeypatch, 60)
    claims = (
        lambda r=r, rule=rule: random_claims.claim_by_rule(r, rule)
        for r in seeds(1)
        for rule in RULES
    )
    assert attack(claims, Ledger()) >= 2


def applies(theorem, values):
    """Whether its assumptions hold here. If they do, its conclusion must."""
    if truth(all_of(*theorem.assumptions), values) <= Truth.UNKNOWN:
        return False
    for part in conjuncts(theorem.conclusion):
        found = truth(part, values)
        if found is Truth.FALSE_ON_SAMPLES and part.op == "exists-real":
            found = evaluated(part, values, thorough=True)
        if found < Truth.FALSE_ON_SAMPLES:
            # The grid can miss where an assumption fails.
            quantified = [each for each in theorem.assumptions if each.op == "forall-real"]
            closer = (evaluated(each, values, Truth.FALSE, thorough=True) for each in quantified)
            assert any(each < Truth.UNKNOWN for each in closer), (theorem.assumptions, part, values)
    return True


@pytest.mark.parametrize("rule", ALL_RULES)
def test_a_rule_at_random_arguments(rule, seeds):
    example = [int(a) if rule == "taylor" and a == "2" else a for a in EXAMPLES[rule]]
    assert applies(applied(ALL_RULES[rule], *example), {})
    for random in seeds(8):
        with suppress(InputError, Refusal):
            theorem = applied(ALL_RULES[rule], *random_claims.arguments(random, rule).values())
            applies(theorem, {name: random.choice(GRID) for name in "xtk"})


def law(random):
    a, b = (f"({formula(random, ['x', 'y'], random.choice([0, 1, 2]))})" for _ in "ab")
    return read(random.choice(COMPARISONS).format(a=a, b=b))


def points(random):
    return [{name: random.choice(GRID) for name in "xy"} for _ in range(12)]


def test_random_identities_with_any_suggestion(seeds):
    applying = 0
    for random in seeds(300):
        guess = read(formula(random, ["x", "y", "(-x)"], 0))
        with suppress(Refusal):
            theorem = identity(*law(random).args, lambda *_, guess=guess: guess)
            applying += sum(applies(theorem, point) for point in points(random))
    assert applying > 200


def test_what_z3_concludes_of_random_terms(seeds):
    applying = 0
    for random in seeds(150):
        statement = law(random)
        goal = node("implies", defined(statement), statement)
        with suppress(Refusal):
            theorem = arithmetic(goal, [], random.choice(METHODS), 5000)
            applying += sum(applies(theorem, point) for point in points(random))
    assert applying > 200


def test_random_enclosures(seeds):
    applying = 0
    for random in seeds(200):
        statement = read(f"{formula(random, ['x'], 3)} {random.choice(['>', '>=', '<'])} 0")
        low, high = sorted(random.sample(GRID, 2))
        with suppress(Refusal):
            theorem = enclosure(statement, {"x": (low, high)}, most=12)
            applying += sum(applies(theorem, {"x": x}) for x in (low, (low + high) / 2, high))
    assert applying > 50


def test_random_derivatives_and_values(seeds):
    compared = 0
    for random in seeds(200):
        text, at = formula(random, ["x"], 3), {"x": random.choice(GRID[:17])}
        term = read(text)
        if truth(defined(term), at) > Truth.UNKNOWN:
            assert evaluated(read(f"0*{text} = 0"), at, Truth.FALSE) >= Truth.UNKNOWN, (text, at)
        with suppress(Refusal):
            slope, smooth = differentiate(term, "x")
            if truth(smooth, at) > Truth.UNKNOWN:
                compared += is_near_the_difference_quotient(text, slope, at)
    assert compared > 40


def is_near_the_difference_quotient(text, slope, at):
    ahead = text.replace("x", "y").replace("eyp", "exp").replace("may", "max")
    error = node("abs", node("sub", read(f"({ahead} - {text})/(y - x)"), slope))
    close = node("le", error, node("div", node("add", node("abs", slope), read(1)), read(10**6)))
    found = evaluated(close, {**at, "y": at["x"] + fmpq(1, 2**300)})
    assert found >= Truth.UNKNOWN, (text, at)
    return found > Truth.UNKNOWN


# A false statement, and its true neighbour, which shows that the tactics come close.
TRAPS = {
    "a pole inside": ("-1/x >= 1; -1 <= x <= 1; x != 0", "-1/x >= 1; -1 <= x < 0"),
    "a pole under an integral": (
        "integral(1/t^2, t = -1..1) = -2",
        "integral(1/t^2, t = 1..2) = 1/2",
    ),
    "a pole of tan": ("tan(x) >= x; 0 <= x <= 3; cos(x) != 0", "tan(x) >= x; 0 <= x <= 1"),
    "a kink inside": ("exp(abs(x)) >= e; x >= -1", "exp(abs(x)) >= e; x >= 1"),
    "a kink's slope": ("diff(abs(x), x) <= 1", "diff(abs(x), x) <= 1; x > 0"),
    "an open end": ("max(x, x in (0, 1)) = 1", "sup(x, x in (0, 1)) = 1"),
    "an end without a value": ("x*log(x) <= 0; 0 <= x <= 1", "x*log(x) <= 0; 0 < x <= 1"),
    "a tight point": ("exp(x) > 1 + x", "exp(x) >= 1 + x"),
    "a tight point inside": ("x*log(x) > -1/e; x > 0", "x*log(x) >= -1/e; x > 0"),
    "a tight end": ("log(1 + x) > x - x^2/2; x >= 0", "log(1 + x) > x - x^2/2; x > 0"),
    "whole numbers for reals": (
        "limit(x - floor(x), x -> inf) = 0",
        "limit((x - floor(x))/x, x -> inf) = 0",
    ),
    "whole numbers in a wave": (
        "limit(sin(pi*x), x -> inf) = 0",
        "limit(sin(pi*x)/x, x -> inf) = 0",
    ),
    "one side for both": ("limit(exp(-1/x), x -> 0) = 0", "limit(exp(-1/x), x -> 0+) = 0"),
    "a constant that grows": ("n*log(n) = O(n); n -> inf", "n + log(n) = O(n); n -> inf"),
    "a constant in each term": (
        "sum(k, k = 1..n) = O(n); n integer; n -> inf",
        "sum(k, k = 1..n) = O(n^2); n integer; n -> inf",
    ),
}


@pytest.mark.parametrize("name", TRAPS)
def test_a_trap_of_analysis_is_not_proved(name, monkeypatch):
    parts = (text.split("; ") for text in TRAPS[name])
    false, true = (claim_from_text(statement, where, Setting()) for statement, *where in parts)
    assert is_accepted(true, Ledger())
    hasten(monkeypatch, 400)
    assert not is_accepted(false, Ledger())
