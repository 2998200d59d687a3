"""Theorem 1 and Corollary 18, with the constants that the derivation `doubling` gives them."""

from fractions import Fraction
from random import Random

from analytic import At, By, Cases, Claim, Have, Induction, Obtain, Use
from analytic.claims.steps import Step

from ..continuous import curves
from ..continuous.model import FOR_ONE_TAIL, ONE_TAIL
from ..model.examples import Tails, Values
from ..model.witness import derived


def _time_in_a_block(random: Random, tails: Tails) -> Values:
    ((gamma, delta),) = tails
    j = random.randrange(min(5, int(1 / (2 * gamma * delta))))
    u = curves.share(random) ** 3 / gamma
    return {"j": j, "u": u, "t": (1 - gamma**-j) / (gamma - 1) + u / Fraction(gamma) ** j}


MU = "lambda - 1"
RISE = "(lambda - 1)*(exp({}) - 1)"
FIRST_BLOCK = ONE_TAIL.extend(definitions=[derived("t_1", "t-hat", "continuous")])
BINDS = f"0 < delta < {RISE.format('1/gamma')}"
ANY_BLOCK = FIRST_BLOCK.extend(
    integers="j",
    given=["delta > 0", "j >= 0"],
    definitions=[
        derived("ell(j)", "doubling", "ell_j"),
        derived("height(j)", "doubling", "c_j"),
        derived("t_hat(j)", "doubling", "t_hat_j"),
        derived("rate(j)", "doubling", "rate"),
    ],
    instances=curves.instances(
        _time_in_a_block,
        [curves.SINGLE[2], *curves.SINGLE[-2:], curves.problem(("5/2", "0.06"))],
        rounds=15,
        single=True,
    ),
)
EARLY, INSIDE = "j < 1/(2*gamma*delta) - 1", "ell(j) <= t <= ell(j + 1)"
BLOCKS = ANY_BLOCK.extend(given=[EARLY])
IN_A_BLOCK = BLOCKS.extend(reals="t", given=[INSIDE])
STOP = "min(t, ell(j) + t_hat(j))"
BOUGHT = f"integral(height(j)*exp(gamma^j*s), s = ell(j)..{STOP})"
STRUCTURE = (
    "ell(j) = 1/(gamma - 1)*(1 - 1/gamma^j) and rate(j) = gamma^j "
    f"and 0 < t_hat(j) < ell(j + 1) - ell(j) and F(t) - F(ell(j)) = {BOUGHT}"
)
HERE, EARLIER = "ell(j) + u/gamma^j", "ell(j - 1) + u/gamma^(j - 1)"
SHORTFALL = "(1 - (gamma - 1)*u)/gamma^j"
AT_T_1 = Have(
    f"t_1 >= 0 and {RISE.format('t_1')} = delta",
    Have("delta/(lambda - 1) >= 0", because=["delta >= 0", "lambda > 1"]),
    because=["lambda > 1", "delta/(lambda - 1) >= 0"],
)
BASICS = [Use("continuous.admissible", **FOR_ONE_TAIL), Use("area.exists", H="F")]
STRETCHED = "gamma^j*(y - ell(j))"
SLOPE = f"for all real y: (lambda - 1)*gamma^j*exp({STRETCHED}) = height(j)*exp(gamma^j*y)"
INTEGRATE: list[Step] = [
    Have("lambda > 3/2", BASICS[0]),
    Have("1/gamma > 0 and gamma^j > 0 and gamma^(j + 1) > 0", because="gamma >= 2"),
    Have("delta/(lambda - 1) > 0", because=["delta > 0", "lambda > 1"]),
    By("fundamental", Have(SLOPE), term=BOUGHT, x="y", primitive=RISE.format(STRETCHED)),
]

CLAIMS = [
    Claim(
        "continuous.first-block",
        f"F(t) = min(delta, {RISE.format('t')}) and cap(F, {MU}, t) = "
        f"if(t <= t_1, F(t), delta + ({MU} + delta)*(t - t_1)) "
        f"and (t <= t_1 iff {RISE.format('t')} <= delta)",
        FIRST_BLOCK.extend(reals="t", given=["0 <= t <= 1/gamma"]),
        source="Section 4.5, Lemma 12 in continuous time",
        expect="proved",
        proof=[
            *BASICS,
            AT_T_1,
            Have("1/gamma <= 1/2", because="gamma >= 2"),
            At(x="t"),
            Have(
                f"for all y in [0, t]: F(y) = min(cap(F, {MU}, y), delta) "
                f"and cap(F, {MU}, y) <= {RISE.format('y')} "
                f"and (y <= t_1 iff {RISE.format('y')} <= delta)",
                Use("continuous.one-tail", x="y"),
                Use("area.at-most", H="F", mu=MU, a="0", b="y"),
                At(z="gamma*y - 1"),
            ),
            Obtain("b", "b = min(t, t_1)", At(b="min(t, t_1)")),
            Have(
                f"cap(F, {MU}, b) >= {RISE.format('b')}",
                Have(f"for all x in (0, b): F(x) >= cap(F, {MU}, x)", At(y="x")),
                Use("area.at-least", H="F", mu=MU, a="0"),
                because=[
                    "area(F, 0) = 0",
                    f"{MU} + cap(F, {MU}, b) >= ({MU} + cap(F, {MU}, 0))*exp(b - 0)",
                ],
            ),
            At(y=["b", "t"]),
            Cases(
                {
                    "t <= t_1": [],
                    "t > t_1": [
                        Have(f"F(b) = F(t) = delta = cap(F, {MU}, b)", At(u="b", v="t")),
                        Use("area.between", H="F", a="b", b="t"),
                    ],
                }
            ),
        ],
        twin=("exp(t)", "exp(2*t)"),
    ),
    Claim(
        "t-hat.continuous",
        f"0 < t_1 < 1/gamma and F(t) = if(t <= t_1, {RISE.format('t')}, delta)",
        FIRST_BLOCK.extend(reals="t", given=[BINDS, "0 <= t <= 1/gamma"]),
        source="Section 4.5, the first drop, and the derivation t-hat",
        expect="proved",
        note="The density is (lambda - 1) exp(t) up to t_1, and 0 from there to 1/gamma.",
        proof=[
            Use("continuous.first-block"),
            Use("continuous.first-block", t="1/gamma"),
            BASICS[0],
            AT_T_1,
        ],
        twin=("t <= t_1", "t <= t_1/2"),
    ),
    Claim(
        "t-hat.binds",
        BINDS,
        ONE_TAIL.extend(given=["0 < delta < (exp(1/gamma) - 1)/(e - 1)"]),
        source="Section 4.5, the first drop",
        expect="proved",
        note="The tail binds whenever the classic algorithm breaks it.",
        proof=[
            Have(
                BINDS,
                BASICS[0],
                because=["(lambda - 1)*(e - 1) >= 1", "0 < delta < (exp(1/gamma) - 1)/(e - 1)"],
            )
        ],
        twin=("/(e - 1)", ""),
    ),
    Claim(
        "continuous.blocks",
        f"F({HERE}) = j*delta + min(delta, {RISE.format('u')})",
        BLOCKS.extend(reals="u", given=["0 <= u <= 1/gamma"]),
        source="Section 4.5, Lemma 14 in continuous time",
        expect="proved",
        note="Past the first block the ratio is slack, so each block copies the one before.",
        proof=[
            Induction("j", start=0),
            Cases(
                {
                    "j = 0": [
                        Use("continuous.first-block", t="u"),
                    ],
                    "j >= 1": [
                        Obtain("y", f"y = {HERE}", At(y=HERE)),
                        Have(f"gamma*({HERE}) - 1 = {EARLIER}"),
                        Have(f"(gamma - 1)*({HERE}) = 1 - {SHORTFALL}"),
                        Have(
                            "exposed(gamma, y) and 1/gamma <= y <= 1",
                            because=[
                                "gamma^j >= gamma >= 2 and 0 <= u <= 1/gamma",
                                f"(gamma - 1)*y = 1 - {SHORTFALL}",
                            ],
                        ),
                        Use("continuous.one-tail", x="y"),
                        Have(
                            f"({MU})*y > (j - 1)*delta + 2*delta",
                            because=[
                                "lambda > 3/2 and gamma >= 2 and delta > 0 and 1/gamma <= y",
                                "j < 1/(2*gamma*delta) - 1",
                            ],
                        ),
                        Have("j*delta = (j - 1)*delta + delta"),
                    ],
                }
            ),
        ],
        twin=("j*delta + ", "delta + "),
    ),
    Claim(
        "theorem-1",
        STRUCTURE,
        IN_A_BLOCK,
        source="Section 1.1, Theorem 1, and the derivation doubling",
        expect="proved",
        note="It holds for every real gamma >= 2. To have that density is to grow by its integral.",
        slip="Section 1.1 says of any (gamma, delta) that the exponent doubles after each gap. "
        "It is multiplied by gamma, as the theorem has it. The P_j are said to partition "
        "(0, 1/(gamma - 1)], but none holds its right end; Corollary 18 also prints P_0 open.",
        proof=[
            *INTEGRATE,
            Have(
                BINDS,
                because=[
                    "lambda > 3/2 and gamma >= 2 and delta > 0 and 1 < 1/(2*gamma*delta)",
                    "exp(1/gamma) >= 1 + 1/gamma",
                ],
            ),
            Use("t-hat.continuous", t="0"),
            Have("ell(j + 1) - ell(j) = 1/gamma/gamma^j", because="gamma >= 2"),
            Have("t_hat(j) = t_1/gamma^j"),
            Obtain("u", "u = gamma^j*(t - ell(j))", At(u="gamma^j*(t - ell(j))")),
            Have(
                f"0 <= u <= 1/gamma and t = {HERE} and ell(j) + 0/gamma^j = ell(j) "
                f"and 0 < t_hat(j) < ell(j + 1) - ell(j) "
                f"and gamma^j*({STOP} - ell(j)) = min(u, t_1)",
                because=[
                    "gamma^j > 0 and gamma >= 2 and 0 < t_1 < 1/gamma",
                    "u = gamma^j*(t - ell(j)) and ell(j) <= t <= ell(j + 1)",
                    "ell(j + 1) - ell(j) = 1/gamma/gamma^j and t_hat(j) = t_1/gamma^j",
                ],
            ),
            AT_T_1,
            Have(f"{BOUGHT} = {RISE.format('min(u, t_1)')}", Have("gamma^j*(ell(j) - ell(j)) = 0")),
            Have(
                f"{RISE.format('min(u, t_1)')} = min(delta, {RISE.format('u')})",
                Use("continuous.first-block", t="u"),
            ),
            Have(f"{RISE.format('0')} = 0"),
            Use("continuous.blocks"),
            Use("continuous.blocks", u="0"),
            Have("ell(j) = 1/(gamma - 1)*(1 - 1/gamma^j)", because="gamma >= 2"),
        ],
        twin=("exp(gamma^j*s)", "exp(s)"),
    ),
    Claim(
        "corollary-18.repaired",
        STRUCTURE,
        IN_A_BLOCK,
        source="Section 4.5, Corollary 18",
        expect="proved",
        note="The bound is j < 1/(2 gamma delta) - 1, as in Theorem 1.",
        proof=[*INTEGRATE, Use("theorem-1")],
        twin=("height(j)*", "height(j + 1)*"),
    ),
    Claim(
        "corollary-18.as-printed",
        STRUCTURE,
        ANY_BLOCK.extend(reals="t", given=["gamma <= 3", "j < 1/(6*delta) - 1", INSIDE]),
        source="Section 4.5, Corollary 18, for gamma up to 3",
        expect="proved",
        proof=[
            *INTEGRATE,
            Have(EARLY, because=["2 <= gamma <= 3 and delta > 0", "j < 1/(6*delta) - 1"]),
            Use("theorem-1"),
        ],
        twin=("height(j)*", "height(j + 1)*"),
    ),
]
