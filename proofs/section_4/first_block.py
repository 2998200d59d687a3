"""Section 4.3: equation (3) and Lemmas 11 and 12, on the first block."""

from analytic import Claim, Definition, Have, Induction, Unfold, Use

from ..model.discrete import DAYS
from ..model.optimality import ONE_OPTIMUM
from ..model.witness import derived
from .blocks import BLOCKS

SUMS = [
    Definition("first_mass(t)", "(lambda - 1)/(n - 1)*(1 + 1/(n - 1))^(t - 1)"),
    Definition("gathered(x)", "sum(first_mass(t), t = 1..x)"),
    Definition("E(x)", "(lambda - 1)*(growth(x) - 1)"),
]
IS_T_HAT = ["t_hat >= 0", "gathered(t_hat) <= delta < gathered(t_hat + 1)"]
SECTION_4 = BLOCKS.extend(
    integers="i t_hat",
    reals="lambda",
    given=[
        "0 <= j <= i",
        "0 <= delta < 1/(2*gamma*(i + 1))",
        "n >= 2*gamma^(i + 1) + 1",
        "optimal(f, lambda)",
        *IS_T_HAT,
    ],
    definitions=[*SUMS, Definition("t_hat_j(j)", "floor(t_hat/gamma^j)")],
)
"""The standing assumptions of Sections 4.3 and 4.4, with the paper's own bound on n."""

NUMBERS = DAYS.extend(integers="x", reals="lambda", given=["x >= 0"], definitions=SUMS)
ANY_DAY = ONE_OPTIMUM.extend(integers="x", given=["0 <= x <= n"], definitions=SUMS)
SOURCE = "The first block"
STEP = "(n - 1)*E(x + 1) = n*E(x) + lambda - 1"

CLAIMS = [
    Claim(
        "equation-3",
        "gathered(x) = E(x)",
        NUMBERS,
        source="Section 4.3, the left side of equation (3)",
        expect="proved",
        proof=[Induction("x", start=0)],
        twin=("E(x)", "E(x + 1)"),
    ),
    Claim(
        "t-hat",
        "t_hat = derived_day",
        DAYS.extend(
            integers="t_hat",
            reals="lambda delta",
            given=["lambda > 1", "0 <= delta <= 1", *IS_T_HAT],
            definitions=[
                *SUMS,
                derived("derived_day", "t-hat", "discrete"),
                Definition("rate", "log(n/(n - 1))"),
                Definition("level", "log(1 + delta/(lambda - 1))"),
            ],
            instances=SECTION_4.instances,
        ),
        source="The derivation t-hat, against equation (3)",
        expect="proved",
        proof=[
            Use("equation-3", x="t_hat"),
            Use("equation-3", x="t_hat + 1"),
            Have(
                "exp(t_hat*rate) <= 1 + delta/(lambda - 1) < exp((t_hat + 1)*rate)",
                because=[
                    "lambda > 1 and E(t_hat) <= delta < E(t_hat + 1)",
                    "growth(t_hat) = exp(t_hat*rate) and growth(t_hat + 1) = exp((t_hat + 1)*rate)",
                ],
            ),
            Have("t_hat = derived_day", because="t_hat <= level/rate < t_hat + 1"),
        ],
        twin=("derived_day", "derived_day + 1"),
    ),
    Claim(
        "first-block.powers",
        "(n - 1)*growth(x) >= n - 1 + x and (x <= n "
        "implies growth(x)*(2*n - 1 - x) <= 2*n - 1 + x)",
        DAYS.extend(integers="x", given=["x >= 0"]),
        source=SOURCE,
        expect="proved",
        proof=[Induction("x", start=0)],
        twin=("<= 2*n - 1 + x", "<= 2*n - 2 + x"),
    ),
    Claim(
        "first-block.ceiling",
        "F(f, x) <= E(x) and (lambda - 1)*(x + 1) + G(f, x) <= (n - 1)*E(x + 1)",
        ANY_DAY,
        source=SOURCE,
        expect="proved",
        proof=[
            Induction("x", start=0),
            Use("optimum.one-tail"),
            Have(f"{STEP} and E(0) = 0"),
            Have(
                "x >= 1 implies F(f, x) <= E(x)",
                because=["n >= 2", "(n - 1)*F(f, x) <= (n - 1)*E(x)"],
            ),
        ],
        twin=("F(f, x) <= E(x)", "F(f, x) >= E(x)"),
    ),
    Claim(
        "first-block.ratio",
        "2*n*(lambda - 1) >= n - 1",
        ONE_OPTIMUM.extend(definitions=SUMS),
        source=SOURCE,
        expect="proved",
        note="This stands in for the paper's lambda >= e/(e - 1), which can fail at finite n.",
        proof=[
            Use("first-block.ceiling", x="n"),
            Use("first-block.powers", x="n"),
            Use("optimum.one-tail", x="n"),
        ],
        twin=(">= n - 1", ">= n"),
    ),
    Claim(
        "first-block.rises",
        "F(f, x) = E(x) and (lambda - 1)*(x + 1) + G(f, x) = (n - 1)*E(x + 1)",
        ANY_DAY.extend(given=["E(x) <= delta"]),
        source=SOURCE,
        expect="proved",
        proof=[
            Induction("x", start=0),
            Use("optimum.one-tail"),
            Use("first-block.ceiling"),
            Have(f"{STEP} and E(0) = 0"),
            Have(
                "x >= 1 implies E(x - 1) <= E(x)",
                because=["n >= 2 and lambda > 1", "growth(x - 1) <= growth(x)"],
            ),
            Have(
                "x >= 1 implies F(f, x) = E(x)",
                because=["n >= 2", "(n - 1)*F(f, x) = (n - 1)*E(x) or F(f, x) = E(x)"],
            ),
            Have("x = 0 implies E(x) = 0"),
            Unfold("G(f, x)"),
        ],
        twin=("E(x) <= delta", "E(x - 1) <= delta"),
    ),
    Claim(
        "lemma-11",
        "t_hat < n/gamma",
        SECTION_4,
        source="Section 4.3, Lemma 11",
        expect="proved",
        note="Here n is large enough once n >= 2 gamma^(i+1) + 1, the bound of Section 4.3.",
        slip="The proof uses lambda >= e/(e - 1), which can fail at finite n "
        "(classic.below-limit); a weaker bound is enough (first-block.ratio). Also t_hat is 0, and "
        "so just outside P_0, when delta < (lambda - 1)/(n - 1).",
        proof=[
            Use("first-block.sizes"),
        ],
        twin=("n/gamma", "n/(2*gamma)"),
    ),
    Claim(
        "first-block.sizes",
        "i < m and n >= 2*gamma + 1 and gamma >= 2 - 1/n and delta < 1 and lambda > 1 "
        "and 2*gamma*(i + 1)*delta < 1 and 2*gamma*delta < 1 and 2*n*(lambda - 1) >= n - 1 "
        "and E(t_hat) <= delta < E(t_hat + 1) and (lambda - 1)*t_hat <= (n - 1)*delta",
        SECTION_4,
        source=SOURCE,
        expect="proved",
        proof=[
            Have("lambda > 1", Use("optimum.one-tail", x="1")),
            Use("first-block.ratio"),
            Use("equation-3", x="t_hat"),
            Use("equation-3", x="t_hat + 1"),
            Have(
                "(lambda - 1)*t_hat <= (n - 1)*delta",
                Use("first-block.powers", x="t_hat"),
                because=[
                    "n >= 2 and lambda > 1 and E(t_hat) <= delta",
                    "(n - 1)*growth(t_hat) >= n - 1 + t_hat",
                ],
            ),
        ],
        twin=("2*gamma*delta < 1", "4*gamma*delta < 1"),
    ),
    Claim(
        "first-block.cdf",
        "F(f, x) <= delta and (x <= t_hat implies F(f, x) = E(x)) "
        "and (x > t_hat implies F(f, x) = delta)",
        SECTION_4.extend(integers="x", given=["x >= 0", "gamma*x <= n - 1"]),
        source=SOURCE,
        expect="proved",
        proof=[
            Use("first-block.sizes"),
            Have("x < n", because=["gamma >= 2 and x >= 0", "gamma*x <= n - 1"]),
            Have("F(f, x) <= delta", Use("optimum.one-tail")),
            Have(
                "x <= t_hat implies F(f, x) = E(x)",
                Use("first-block.rises"),
            ),
            Have(
                "x > t_hat implies F(f, x) = delta",
                Use("first-block.rises", x="t_hat"),
                Use("optimum.one-tail", x="t_hat + 1"),
                Use("cumulative.monotone", a="t_hat + 1", m="x"),
                Have(
                    "load(f, t_hat + 1) != (lambda - 1)*(t_hat + 1)",
                    because=[
                        "n >= 2 and F(f, t_hat + 1) < E(t_hat + 1)",
                        "(lambda - 1)*(t_hat + 1) + G(f, t_hat + 1 - 1) = (n - 1)*E(t_hat + 1)",
                    ],
                ),
            ),
        ],
        twin=("x > t_hat", "x >= t_hat"),
    ),
    Claim(
        "lemma-12",
        "(for all t in 1..t_hat: f(t) = first_mass(t)) "
        "and for all t in t_hat + 2..(n - 1)/gamma: f(t) = 0",
        SECTION_4,
        source="Section 4.3, Lemma 12",
        expect="proved",
        slip="The proof writes I_2 for I_gamma.",
        proof=[
            Use("lemma-11"),
            Have(
                "for all t in 1..t_hat: f(t) = first_mass(t)",
                Use("first-block.cdf", x="t"),
                Use("first-block.cdf", x="t - 1"),
                Have("E(t) - E(t - 1) = first_mass(t)", because="n >= 2"),
                Unfold("F(f, t)"),
            ),
            Have(
                "for all t in t_hat + 2..(n - 1)/gamma: f(t) = 0",
                Use("first-block.cdf", x="t"),
                Use("first-block.cdf", x="t - 1"),
                Unfold("F(f, t)"),
            ),
        ],
        twin=("t_hat + 2", "t_hat + 1"),
    ),
]
