"""A claim file in format 1. Every later release must read it as it is."""

from fractions import Fraction

from analytic import At, Cases, Claim, Definition, Have, Induction, Setting, Unfold, Use

CLAIMS_FORMAT = 1

NUMBERS = Setting(
    integers="n",
    given=["n >= 0"],
    definitions=[
        Definition("T(x)", "if(x = 0, 0, T(x - 1) + x)"),
        Definition("half(x)", compute=lambda x: Fraction(x, 2)),
    ],
)

CLOSED = Claim(
    "closed",
    "2*T(n) = n*(n + 1)",
    NUMBERS,
    source="Folklore",
    proof=[Induction("n", start=0), Unfold("T(n)"), At(n="n - 1")],
    expect="proved",
    twin=("n + 1", "n - 1"),
)
OTHERS = [
    Claim(
        "grows",
        "T(n) >= n",
        NUMBERS,
        proof=[Use("closed"), Cases({"n = 0": [], "n >= 1": [Have("n*n >= n", because="n >= 1")]})],
        expect="proved",
    ),
    Claim("solver", "2*half(n) = n", NUMBERS, expect="checked", note="By a plugged-in solver."),
    Claim("wrong", "T(n) <= 2*n", NUMBERS, expect="refuted", erratum="It fails from n = 4."),
]
