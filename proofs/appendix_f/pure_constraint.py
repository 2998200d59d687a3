"""Theorems 2, 25 and 26: one tail (gamma, 0). The derived formulas are held against them."""

from analytic import At, Claim, Definition, Have, Induction, Setting, Unfold, Use

from ..model import examples
from ..model.discrete import DAYS, ONE_TAIL
from ..model.witness import derived

PRINTED_RATIO = (
    "1 + (gamma - 1)/(1 + gamma/(n - 1)*(n*((n/(n - 1))^((n - 1)*(1 - 1/(gamma - 1))) - 1) + 1))"
)
PRINTED_LIMIT = "1 + (gamma - 1)/(1 + gamma*(exp(1 - 1/(gamma - 1)) - 1))"
FORMULAS = [
    Definition("printed_ratio", PRINTED_RATIO),
    Definition("printed_limit", PRINTED_LIMIT),
    Definition(
        "printed_mass(t)", "gamma*(lambda - 1)/((n - 1)*(gamma - 1))*(1 + 1/(n - 1))^(t - t_1 - 1)"
    ),
    derived("derived_ratio", "pure-ratio", "discrete"),
    derived("derived_limit", "pure-ratio", "continuous"),
    derived("first_day", "pure-ratio", "first_day"),
    derived("first_mass", "pure-ratio", "first_mass"),
    derived("later_mass(t)", "pure-ratio", "later_mass"),
]
PURE = ONE_TAIL.extend(
    reals="gamma delta lambda",
    sequences="f",
    given=["gamma >= 2 - 1/n", "gamma > 1", "delta = 0", "optimal(f, lambda)"],
    definitions=FORMULAS,
    instances=examples.pure_tails,
)
DIVIDES = "t_1 = (n - 1)/(gamma - 1)"
APPENDIX_F = PURE.extend(integers="t_1", given=[DIVIDES])
ROUNDED_UP = PURE.extend(integers="t_1", given=["t_1 = ceil((n - 1)/(gamma - 1))"])
NO_SOLVER = DAYS.extend(reals="gamma", definitions=FORMULAS)
ANY_GAMMA = Setting(reals="gamma", given=["gamma >= 2"], definitions=FORMULAS)
PRINTED_POWER = "(n/(n - 1))^((n - 1)*(1 - 1/(gamma - 1)))"
IN_RANGE = Have(
    "1 <= t_1 <= n",
    Have("0 < (n - 1)/(gamma - 1) <= n", because=["n >= 2", "gamma >= 2 - 1/n"]),
)
AS_PRINTED = (
    "for all t in 1..n: f(t) = if(t < t_1, 0, if(t = t_1, (lambda - 1)/gamma - 1, printed_mass(t)))"
)
AS_MENDED = AS_PRINTED.replace("/gamma - 1", "/(gamma - 1)")
NEGATIVE = (
    "The mass of day t_1 is printed as (lambda - 1)/gamma - 1, which is negative. The paper's own "
    "proof has (lambda - 1)/(gamma - 1), so this is a misplaced bracket."
)

CLAIMS = [
    Claim(
        "pure.waits",
        "F(f, x) = 0 and G(f, x) = 0",
        ROUNDED_UP.extend(integers="x", given=["0 <= x < t_1"]),
        source="The pure constraint",
        expect="proved",
        proof=[
            Induction("x", start=0),
            IN_RANGE,
            Use("optimum.one-tail"),
            Use("cumulative.monotone", a="back(gamma, x)", m="x - 1"),
            Unfold("G(f, x)"),
        ],
        twin=("x < t_1", "x <= t_1"),
    ),
    Claim(
        "pure.masses",
        "(x < t_1 implies f(x) = 0) and (x = t_1 implies (n - 1)*f(x) = (lambda - 1)*t_1) "
        "and (x > t_1 implies (n - 1)*f(x) = (lambda - 1)*(1 + t_1/(n - 1))*growth(x - t_1 - 1)) "
        "and (lambda - 1)*((1 + t_1/(n - 1))*growth(n - t_1) - 1) = 1",
        ROUNDED_UP.extend(integers="x", given=["1 <= x <= n"]),
        source="The pure constraint",
        expect="proved",
        proof=[
            IN_RANGE,
            Have(
                "for all y in t_1..n: load(f, y) = (lambda - 1)*y",
                Use("optimum.one-tail", x="y"),
            ),
            Have(
                "(n - 1)*F(f, t_1) = (lambda - 1)*t_1 and F(f, t_1) = f(t_1) "
                "and load(f, t_1) = (lambda - 1)*t_1",
                Use("pure.waits", x="t_1 - 1"),
                At(y="t_1"),
            ),
            Have(
                "lambda - 1 + F(f, t_1) = (lambda - 1)*(1 + t_1/(n - 1))",
                because=["n >= 2", "(n - 1)*F(f, t_1) = (lambda - 1)*t_1"],
            ),
            Have(
                "x < t_1 implies f(x) = 0",
                Use("pure.waits"),
                Use("pure.waits", x="x - 1"),
                Unfold("F(f, x)"),
            ),
            Have(
                "x > t_1 implies (n - 1)*f(x) = (lambda - 1)*(1 + t_1/(n - 1))*growth(x - t_1 - 1)",
                Use("cumulative.growth", a="t_1 + 1", mu="lambda - 1"),
                because=[
                    "(n - 1)*f(x) = (lambda - 1 + F(f, t_1))*growth(x - t_1 - 1)",
                    "lambda - 1 + F(f, t_1) = (lambda - 1)*(1 + t_1/(n - 1))",
                ],
            ),
            Have(
                "(lambda - 1)*((1 + t_1/(n - 1))*growth(n - t_1) - 1) = 1",
                Use("cumulative.growth", a="t_1 + 1", x="n", mu="lambda - 1"),
                because=[
                    "lambda = (lambda - 1 + F(f, t_1))*growth(n - t_1)",
                    "lambda - 1 + F(f, t_1) = (lambda - 1)*(1 + t_1/(n - 1))",
                ],
            ),
        ],
        twin=("growth(n - t_1)", "growth(n - t_1 - 1)"),
    ),
    Claim(
        "pure-ratio",
        "lambda = derived_ratio",
        ROUNDED_UP,
        source="The derivation pure-ratio, which also covers a gamma - 1 that does not "
        "divide n - 1",
        expect="proved",
        proof=[
            Use("pure.masses", x="1"),
            Have(
                "lambda = derived_ratio",
                because=[
                    "n >= 2 and first_day = t_1 and (n/(n - 1))^(n - first_day) = growth(n - t_1)",
                    "(lambda - 1)*((1 + t_1/(n - 1))*growth(n - t_1) - 1) = 1",
                ],
            ),
        ],
        twin=("derived_ratio", "derived_ratio + 10^-30"),
    ),
    Claim(
        "pure-ratio.masses",
        "for all t in 1..n: "
        "f(t) = if(t < first_day, 0, if(t = first_day, first_mass, later_mass(t)))",
        ROUNDED_UP,
        source="The derivation pure-ratio",
        expect="proved",
        proof=[
            Use("pure.masses", x="t"),
            Have(
                "t = t_1 implies f(t) = first_mass",
                because=["n >= 2", "(n - 1)*f(t) = (lambda - 1)*first_day"],
            ),
            Have(
                "(n - 1)*later_mass(t) "
                "= (lambda - 1)*(1 + first_day/(n - 1))*growth(t - first_day - 1)"
            ),
            Have(
                "t > t_1 implies f(t) = later_mass(t)",
                because=["n >= 2", "(n - 1)*f(t) = (n - 1)*later_mass(t)"],
            ),
        ],
        twin=("later_mass(t)", "later_mass(t + 1)"),
    ),
    Claim(
        "theorem-25",
        "lambda = printed_ratio",
        APPENDIX_F,
        source="Appendix F, Theorem 25",
        expect="proved",
        proof=[
            IN_RANGE,
            Have("gamma = 1 + (n - 1)/t_1", because=["n >= 2 and gamma > 1", DIVIDES]),
            Have(
                f"n/(n - 1)*{PRINTED_POWER} >= 1",
                Have(f"n/(n - 1)*{PRINTED_POWER} = (n/(n - 1))^(n - (n - 1)/(gamma - 1))"),
            ),
            Have(
                f"n*({PRINTED_POWER} - 1) + 1 >= 0",
                because=["n >= 2", f"n/(n - 1)*{PRINTED_POWER} >= 1"],
            ),
            Have(
                f"1 + gamma/(n - 1)*(n*({PRINTED_POWER} - 1) + 1) != 0",
                because=["n >= 2 and gamma > 1", f"n*({PRINTED_POWER} - 1) + 1 >= 0"],
            ),
            Use("pure-ratio"),
            Use("theorem-25.derived"),
        ],
        twin=("printed_ratio", "printed_limit"),
    ),
    Claim(
        "theorem-25.derived",
        "printed_ratio = derived_ratio",
        NO_SOLVER.extend(
            integers="t_1", given=["1 <= t_1 <= n", "gamma > 1", "gamma = 1 + (n - 1)/t_1"]
        ),
        source="Appendix F, Theorem 25, against the derivation pure-ratio",
        expect="proved",
        proof=[
            Have("first_day = t_1"),
        ],
        twin=("gamma = 1 + (n - 1)/t_1", "gamma = 1 + n/t_1"),
    ),
    Claim(
        "theorem-25.limit",
        "printed_limit = derived_limit",
        ANY_GAMMA,
        source="Appendix F, the limit after Theorem 25, against the derivation pure-ratio",
        expect="proved",
        twin=("derived_limit", "derived_limit + 10^-30"),
    ),
    Claim(
        "theorem-26",
        AS_PRINTED,
        APPENDIX_F,
        source="Appendix F, Theorem 26",
        expect="refuted",
        erratum=NEGATIVE,
    ),
    Claim(
        "theorem-26.repaired",
        AS_MENDED,
        APPENDIX_F,
        source="Appendix F, Theorem 26",
        expect="proved",
        note="The mass of day t_1 is (lambda - 1)/(gamma - 1).",
        slip="The proof takes alpha(t) = lambda from Theorem 7, whose tail case always holds when "
        "delta = 0. It needs the form in optimum.tight, where only a bad day's tail counts.",
        proof=[
            Use("pure.masses", x="t"),
            Have(
                "t = t_1 implies f(t) = (lambda - 1)/(gamma - 1)",
                because=["n >= 2 and gamma > 1", DIVIDES, "(n - 1)*f(t) = (lambda - 1)*t_1"],
            ),
            Have(
                "t > t_1 implies f(t) = printed_mass(t)",
                because=[
                    "n >= 2 and gamma > 1",
                    DIVIDES,
                    "(n - 1)*f(t) = (lambda - 1)*(1 + t_1/(n - 1))*growth(t - t_1 - 1)",
                ],
            ),
        ],
        twin=("printed_mass(t)", "printed_mass(t - 1)"),
    ),
    Claim(
        "theorem-26.first-mass",
        "f(t_1) = (lambda - 1)/gamma - 1",
        APPENDIX_F,
        source="Appendix F, Theorem 26, second case",
        expect="refuted",
    ),
    Claim(
        "theorem-26.first-mass.repaired",
        "f(t_1) = (lambda - 1)/(gamma - 1)",
        APPENDIX_F,
        source="Appendix F, Theorem 26, second case",
        expect="proved",
        proof=[IN_RANGE, Use("theorem-26.repaired"), At(t="t_1")],
        twin=("(gamma - 1)", "gamma"),
    ),
    Claim(
        "theorem-2",
        AS_PRINTED,
        APPENDIX_F,
        source="Section 1.1, Theorem 2",
        expect="refuted",
        erratum="It repeats Theorem 26, with the same misplaced bracket in the first mass.",
    ),
    Claim(
        "theorem-2.repaired",
        AS_MENDED,
        APPENDIX_F,
        source="Section 1.1, Theorem 2",
        expect="proved",
        note="As for Theorem 26. Its limit is theorem-2.limit.",
        slip="The text before it has no purchase before day n/(gamma - 1). The first purchase is "
        "just earlier, on day (n - 1)/(gamma - 1), as the theorem has it.",
        proof=[Use("theorem-26.repaired")],
        twin=("t < t_1, 0", "t <= t_1, 0"),
    ),
    Claim(
        "theorem-2.limit",
        f"limit({PRINTED_RATIO}, n -> inf) = printed_limit",
        ANY_GAMMA.extend(instances=lambda _: ({"gamma": gamma} for gamma in (2, 3, "5/2", 10))),
        source="Section 1.1, Theorem 2, last line",
        expect="proved",
        proof=[
            Have(
                f"limit({PRINTED_POWER}, n -> inf) = exp(1 - 1/(gamma - 1)) "
                f"and limit({PRINTED_RATIO}, n -> inf) = printed_limit"
            )
        ],
        twin=("= printed_limit", "= printed_limit + 10^-30"),
    ),
    Claim(
        "theorem-2.ends",
        "at(2) = 2 = at_two and limit(at(gamma), gamma -> inf) = e/(e - 1) = at_infinity",
        Setting(
            definitions=[
                *FORMULAS,
                Definition("at(gamma)", PRINTED_LIMIT),
                derived("at_two", "pure-ratio", "at_two"),
                derived("at_infinity", "pure-ratio", "at_infinity"),
            ]
        ),
        source="Section 1.1, after Theorem 2",
        expect="proved",
        twin=("at(2) = 2", "at(3) = 2"),
    ),
]
