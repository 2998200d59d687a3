"""Section 4.4: Lemmas 13 to 15 and 17, Corollary 16, and equation (4).

They all follow from one identity: block j is the first block, raised by j delta and compressed
by gamma^j.
"""

from analytic import At, Cases, Claim, Definition, Have, Induction, Unfold, Use

from ..model import examples
from ..model.optimality import FOR_ONE_TAIL
from .first_block import NUMBERS, SECTION_4

SOURCE = "The later blocks"
ANY_DAY = SECTION_4.extend(
    integers="t",
    definitions=[
        # Day t of block j stands for the days after start(t), up to start(t + 1), of block 0.
        Definition("start(t)", "scale(j)*(t - ell(j))"),
        Definition("rising(t)", "t <= ell(j) + t_hat_j(j) - 1"),
        Definition("idle(t)", "t >= ell(j) + t_hat_j(j) + 1"),
    ],
)
IN_BLOCK = ANY_DAY.extend(given=["ell(j) <= t <= r(j)"])
RISING = ANY_DAY.extend(given=["ell(j) + 1 <= t <= ell(j) + t_hat_j(j) - 1"])
SIZES = [Use("first-block.sizes"), Use("blocks.shape")]
LEMMA_15 = (
    "(t = ell(j) implies f(t) = sum(first_mass(s), s = 1..scale(j))) "
    "and (ell(j) + 1 <= t and rising(t) implies "
    "f(t) = sum(first_mass(s), s = start(t) + 1..start(t + 1))) "
    "and (idle(t) implies f(t) = 0)"
)
DOUBLES = "f(t) = growth(gamma^j)*f(t - 1)"

CLAIMS = [
    Claim(
        "later-blocks.room",
        "gamma*t_hat < n - 1 and gamma*t_hat <= 5/8*(n - 1)",
        SECTION_4.extend(given=["i >= 1"]),
        source=SOURCE,
        expect="proved",
        proof=[
            Use("first-block.sizes"),
        ],
        twin=("5/8", "1/8"),
    ),
    Claim(
        "later-blocks.tail-binds",
        "F(f, x) = delta + F(f, back(gamma, x))",
        SECTION_4.extend(
            integers="x",
            given=[
                "x <= n and gamma*(x - 1) >= n - 1 and risky(gamma, x)",
                "F(f, back(gamma, x)) <= j*delta",
            ],
        ),
        source=SOURCE,
        expect="proved",
        note="So little has been bought that competitiveness is slack.",
        proof=[
            Use("first-block.sizes"),
            Use("optimum.one-tail"),
            Have(
                "2*gamma*F(f, x) < 1",
                because=[
                    "gamma >= 2 and delta >= 0 and j <= i and F(f, x) <= delta + j*delta",
                    "2*gamma*(i + 1)*delta < 1",
                ],
            ),
        ],
        twin=("F(f, back(gamma, x)) <= j*delta", "F(f, back(gamma, x)) >= 0"),
    ),
    Claim(
        "later-blocks.step",
        "gamma*width(j) = width(j - 1) and scale(j) = gamma*scale(j - 1) "
        "and gamma*(ell(j) - 1) - n + 1 = ell(j - 1) - 1 and ell(j) = ell(j - 1) + width(j - 1)",
        SECTION_4.extend(given=["j >= 1"]),
        source=SOURCE,
        expect="proved",
        proof=[
            *SIZES,
            Use("blocks.shape", j="j - 1"),
        ],
        twin=("gamma*width(j)", "width(j)"),
    ),
    Claim(
        "later-blocks.echo",
        "for all u in 0..width(j): F(f, ell(j) - 1 + u) = j*delta + F(f, scale(j)*u)",
        SECTION_4,
        source=SOURCE,
        expect="proved",
        proof=[
            Induction("j", start=0),
            *SIZES,
            Have("(j - 1)*delta + delta = j*delta", because="j >= 0"),
            Cases(
                {
                    "j = 0": [
                        Have("scale(j)*u = u and j*delta = 0", because="scale(j) = 1 and j = 0")
                    ],
                    "j >= 1 and u = 0": [
                        Use("later-blocks.step"),
                        Use("later-blocks.room"),
                        Use("blocks.shape", j="j - 1"),
                        Have(
                            "scale(j - 1)*width(j - 1) > t_hat and scale(j)*u = 0",
                            because=[
                                "gamma >= 2 and u = 0 and gamma*t_hat < n - 1",
                                "gamma*scale(j - 1)*width(j - 1) = n - 1",
                            ],
                        ),
                        Use("first-block.cdf", x="scale(j - 1)*width(j - 1)"),
                        At(u="width(j - 1)"),
                    ],
                    "j >= 1 and u >= 1": [
                        Use("later-blocks.step"),
                        Have(
                            "0 <= gamma*u <= width(j - 1) and scale(j - 1)*(gamma*u) "
                            "= scale(j)*u >= 0 "
                            "and gamma*(scale(j)*u) <= n - 1 and risky(gamma, ell(j) - 1 + u) "
                            "and gamma*(ell(j) - 1 + u - 1) >= n - 1",
                            because=[
                                "gamma >= 2 and 1 <= u <= width(j) and scale(j) >= 1",
                                "gamma*width(j) = width(j - 1) and scale(j) = gamma*scale(j - 1)",
                                "gamma*scale(j)*width(j) = n - 1 and gamma*(ell(j) - 1) >= n - 1",
                                "gamma*(ell(j) - 1 + width(j)) - n + 1 = ell(j) - 1",
                            ],
                        ),
                        Have(
                            "F(f, back(gamma, ell(j) - 1 + u)) = (j - 1)*delta + F(f, scale(j)*u)",
                            At(u="gamma*u"),
                            because=[
                                "F(f, ell(j - 1) - 1 + gamma*u) "
                                "= (j - 1)*delta + F(f, scale(j - 1)*(gamma*u))",
                                "back(gamma, ell(j) - 1 + u) = ell(j - 1) - 1 + gamma*u",
                                "scale(j - 1)*(gamma*u) = scale(j)*u",
                            ],
                        ),
                        Have("F(f, scale(j)*u) <= delta", Use("first-block.cdf", x="scale(j)*u")),
                        Use("later-blocks.tail-binds", x="ell(j) - 1 + u"),
                    ],
                }
            ),
        ],
        twin=("j*delta", "i*delta"),
    ),
    Claim(
        "later-blocks.day",
        "F(f, t) = j*delta + F(f, start(t + 1)) and f(t) = F(f, start(t + 1)) - F(f, start(t)) "
        "and 0 <= start(t) and start(t + 1) = start(t) + scale(j) and scale(j) >= 1 "
        "and gamma*start(t + 1) <= n - 1 and start(t + 1) < n and 1 <= t < n "
        "and (rising(t) implies start(t + 1) <= t_hat) and (idle(t) implies start(t) > t_hat)",
        IN_BLOCK,
        source=SOURCE,
        expect="proved",
        proof=[
            *SIZES,
            Have(
                "F(f, t) = j*delta + F(f, start(t + 1)) and F(f, t - 1) = j*delta + F(f, start(t))",
                Use("later-blocks.echo"),
                At(u=["t - ell(j)", "t + 1 - ell(j)"]),
            ),
            Unfold("F(f, t)"),
        ],
        twin=("start(t + 1) <= t_hat", "start(t + 2) <= t_hat"),
    ),
    Claim(
        "later-blocks.masses",
        "(rising(t) implies f(t) = E(start(t + 1)) - E(start(t))) and (idle(t) implies f(t) = 0)",
        IN_BLOCK,
        source=SOURCE,
        expect="proved",
        proof=[
            Use("later-blocks.day"),
            Use("first-block.cdf", x="start(t)"),
            Use("first-block.cdf", x="start(t + 1)"),
        ],
        twin=("rising(t)", "rising(t - 1)"),
    ),
    Claim(
        "lemma-13",
        "mass(f, gamma, t) = delta",
        IN_BLOCK.extend(given=["t > t_hat"]),
        source="Section 4.4, Lemma 13",
        expect="proved",
        proof=[
            *SIZES,
            Use("cumulative.tail", x="t"),
            Have(
                "risky(gamma, t)",
                because=["gamma >= 2 and ell(j) <= t <= r(j)", "gamma*r(j) - n + 1 = ell(j) - 1"],
            ),
            Cases(
                {
                    "j = 0": [
                        Use("first-block.cdf", x="t"),
                    ],
                    "j >= 1": [Use("later-blocks.window", x="t")],
                }
            ),
        ],
        twin=("t > t_hat", "t >= t_hat"),
    ),
    Claim(
        "later-blocks.window",
        "F(f, x) = delta + F(f, gamma*x - n + 1) and gamma*x - n + 1 >= 0",
        SECTION_4.extend(integers="x", given=["j >= 1", "ell(j) - 1 <= x <= r(j)"]),
        source=SOURCE,
        expect="proved",
        proof=[
            *SIZES,
            Use("later-blocks.step"),
            Have(
                "0 <= gamma*(x + 1 - ell(j)) <= width(j - 1) and gamma*x - n + 1 >= 0 "
                "and scale(j - 1)*(gamma*(x + 1 - ell(j))) = scale(j)*(x + 1 - ell(j))",
                because=[
                    "gamma >= 2 and 0 <= x + 1 - ell(j) <= width(j) "
                    "and gamma*(ell(j) - 1) >= n - 1",
                    "gamma*width(j) = width(j - 1) and scale(j) = gamma*scale(j - 1)",
                ],
            ),
            Have(
                "F(f, x) = j*delta + F(f, scale(j)*(x + 1 - ell(j)))",
                Use("later-blocks.echo"),
                At(u="x + 1 - ell(j)"),
            ),
            Have(
                "F(f, gamma*x - n + 1) = (j - 1)*delta + F(f, scale(j)*(x + 1 - ell(j)))",
                Use("later-blocks.echo", j="j - 1"),
                At(u="gamma*(x + 1 - ell(j))"),
                because=[
                    "F(f, ell(j - 1) - 1 + gamma*(x + 1 - ell(j))) "
                    "= (j - 1)*delta + F(f, scale(j - 1)*(gamma*(x + 1 - ell(j))))",
                    "gamma*x - n + 1 = ell(j - 1) - 1 + gamma*(x + 1 - ell(j))",
                    "scale(j - 1)*(gamma*(x + 1 - ell(j))) = scale(j)*(x + 1 - ell(j))",
                ],
            ),
        ],
        twin=("x <= r(j)", "x <= n"),
    ),
    Claim(
        "equation-4",
        "f(t) = sum(f(s), s = gamma*t - (n - 1) - (gamma - 1)..gamma*t - (n - 1))",
        IN_BLOCK.extend(given=["j >= 1"]),
        source="Section 4.4, equation (4)",
        expect="proved",
        proof=[
            *SIZES,
            Use("later-blocks.window", x="t"),
            Use("later-blocks.window", x="t - 1"),
            Use("cumulative.range", a="gamma*t - (n - 1) - (gamma - 1)", m="gamma*t - (n - 1)"),
            Have(
                "gamma*(t - 1) = gamma*t - gamma and gamma*t <= gamma*r(j)",
                because="gamma >= 2 and t <= r(j)",
            ),
            Unfold("F(f, t)"),
        ],
        twin=("- (gamma - 1)..", "- gamma.."),
    ),
    Claim(
        "lemma-14",
        "(rising(t) implies f(t) = sum(f(s), s = 1 + start(t)..1 + start(t) + (scale(j) - 1))) "
        "and (idle(t) implies f(t) = 0)",
        IN_BLOCK.extend(given=["j >= 1"]),
        source="Section 4.4, Lemma 14",
        expect="proved",
        proof=[
            Use("later-blocks.day"),
            Use("later-blocks.masses"),
            Use("cumulative.range", a="1 + start(t)", m="start(t + 1)"),
        ],
        twin=("idle(t)", "idle(t + 1)"),
    ),
    Claim(
        "lemma-15",
        LEMMA_15,
        IN_BLOCK.extend(given=["delta > 0"]),
        source="Section 4.4, Lemma 15",
        expect="refuted",
        note="The paper also allows delta = 0. It is left out to show that the fault is not "
        "confined to it.",
        erratum="Section 4.2 assumes that n is large, and for a fixed delta > 0 the lemma then "
        "holds as printed: n >= 2 gamma^j/delta + 1 is enough (lemma-15.large-n). The explicit "
        "bound n >= 2 gamma^(i+1) + 1 is not. It allows t_hat_j = 0, and the block's first day "
        "then gets delta, which is less than the sum in the first case.",
    ),
    Claim(
        "later-blocks.sum",
        "sum(first_mass(s), s = a + 1..x) = E(x) - E(a)",
        NUMBERS.extend(integers="a", given=["0 <= a <= x"]),
        source=SOURCE,
        expect="proved",
        proof=[Induction("x", start=0)],
        twin=("a + 1..", "a.."),
    ),
    Claim(
        "lemma-15.repaired",
        LEMMA_15.replace("(t = ell(j) implies", "(t = ell(j) and t_hat_j(j) >= 1 implies"),
        IN_BLOCK,
        source="Section 4.4, Lemma 15",
        expect="proved",
        note="The first case needs t_hat_j >= 1.",
        slip="The proof, like equation (5), writes t_hat_j with a ceiling; it is defined with a "
        "floor.",
        proof=[
            Use("later-blocks.day"),
            Use("later-blocks.masses"),
            Have("t = ell(j) implies start(t) = 0", because="t = ell(j)"),
            Use("later-blocks.sum", a="start(t)", x="start(t + 1)"),
        ],
        twin=("t_hat_j(j) >= 1", "t_hat_j(j) >= 0"),
    ),
    Claim(
        "lemma-15.large-n",
        LEMMA_15,
        IN_BLOCK.extend(given=["delta*(n - 1) >= 2*gamma^j"], instances=examples.days_of_blocks),
        source="Section 4.4, Lemma 15, for large n",
        expect="proved",
        proof=[
            *SIZES,
            Use("lemma-15.repaired"),
            Have(
                "lambda <= 2",
                Use("lemma-5.witness", epsilon="0", **FOR_ONE_TAIL),
                because=["n >= 2", "lambda <= max(1, 2 - 1/n)"],
            ),
            Have(
                "E(scale(j)) <= delta",
                Use("first-block.powers", x="scale(j)"),
                because=[
                    "n >= 2 and 1 < lambda <= 2 and 1 <= scale(j) <= n",
                    "delta*(n - 1) >= 2*scale(j)",
                    "growth(scale(j))*(2*n - 1 - scale(j)) <= 2*n - 1 + scale(j)",
                ],
            ),
            Have(
                "scale(j) <= t_hat",
                Have("1 + 1/(n - 1) > 1", because="n >= 2"),
                Have(
                    "growth(scale(j)) < growth(t_hat + 1)",
                    because=["lambda > 1", "E(scale(j)) < E(t_hat + 1)"],
                ),
                because=["1 + 1/(n - 1) > 1", "growth(scale(j)) < growth(t_hat + 1)"],
            ),
            Have("t_hat/gamma^j >= 1", because="1 <= gamma^j <= t_hat"),
        ],
        twin=(">= 2*gamma^j", ">= gamma^j/4"),
    ),
    Claim(
        "corollary-16",
        DOUBLES,
        RISING,
        source="Section 4.4, Corollary 16",
        expect="proved",
        proof=[
            *SIZES,
            Have(
                "t <= r(j)",
                Use("lemma-11"),
                Have("gamma*t_hat < n", because=["gamma >= 2", "t_hat < n/gamma"]),
                because=[
                    "gamma >= 2 and scale(j) = gamma^j >= 1 and gamma*scale(j)*width(j) = n - 1",
                    "gamma*t_hat <= n - 1 and t <= ell(j) + t_hat_j(j) - 1",
                    "r(j) = ell(j) - 1 + width(j)",
                ],
            ),
            Use("later-blocks.masses"),
            Use("later-blocks.masses", t="t - 1"),
            Have(
                "E(start(t + 1)) - E(start(t)) "
                "= growth(scale(j))*(E(start(t - 1 + 1)) - E(start(t - 1)))",
                because="n >= 2 and gamma >= 2",
            ),
        ],
        twin=("gamma^j", "gamma^(j + 1)"),
    ),
    Claim(
        "lemma-17",
        DOUBLES,
        ANY_DAY.extend(given=["ell(j)/n + 1/n <= t/n <= ell(j)/n + t_hat_j(j)/n - 1/n"]),
        source="Section 4.5, Lemma 17",
        expect="proved",
        note="The paper's time is t/n here, so that f is still indexed by days.",
        slip="The interval's end is printed with ell_t for ell_j, and the earlier time as t - 1 "
        "where, after rescaling, t - 1/n is meant.",
        proof=[
            Use("corollary-16"),
        ],
        twin=("t_hat_j(j)/n - 1/n", "t_hat_j(j)/n"),
    ),
]
