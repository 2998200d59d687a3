"""The cumulative form says what the paper's definitions say. All other proofs rest on this.

With F(x) = f(1) + ... + f(x) and G(x) = F(1) + ... + F(x), a ratio of at most 1 + mu on day x
is load(x) = (n - 1) F(x) - G(x - 1) <= mu x, and the bad interval holds F(x) - F(back(x)).
"""

from analytic import At, Claim, Have, Induction, Unfold, Use

from .discrete import ANY_SEQUENCE

SOURCE = "The cumulative form"
DAY = ANY_SEQUENCE.extend(integers="x", given=["x >= 1"])
PREFIX = ANY_SEQUENCE.extend(integers="m", given=["0 <= m <= n"])
BY_INDUCTION = [Induction("m", start=0)]

CLAIMS = [
    Claim(
        "cumulative.costs",
        "x*sum((n + t - 1)/x*f(t), t = 1..m) = (n + m - 1)*F(f, m) - G(f, m - 1)",
        PREFIX.extend(integers="x", given=["x >= 1"]),
        source=SOURCE,
        expect="proved",
        proof=BY_INDUCTION,
        twin=("G(f, m - 1)", "G(f, m)"),
    ),
    Claim(
        "cumulative.competitiveness",
        "x*(alpha(f, x) - 1) = load(f, x) "
        "and (alpha(f, x) <= 1 + mu iff load(f, x) <= mu*x) "
        "and (alpha(f, x) = 1 + mu iff load(f, x) = mu*x)",
        DAY.extend(reals="mu", given=["x <= n"]),
        source=SOURCE,
        expect="proved",
        proof=[
            Have("x*(alpha(f, x) - 1) = load(f, x)", Use("cumulative.costs", m="x")),
        ],
        twin=("x*(alpha(f, x) - 1)", "x*alpha(f, x)"),
    ),
    Claim(
        "cumulative.window",
        "sum(if(t > a, f(t), 0), t = 1..m) = if(a < m, F(f, m) - F(f, floor(a)), 0)",
        PREFIX.extend(reals="a"),
        source=SOURCE,
        expect="proved",
        proof=[
            *BY_INDUCTION,
            Have("(a < m iff floor(a) < m) and (a < m - 1 iff floor(a) < m - 1)"),
        ],
        twin=("t > a", "t >= a"),
    ),
    Claim(
        "cumulative.tail",
        "mass(f, gamma, x) = if(risky(gamma, x), F(f, x) - F(f, back(gamma, x)), 0)",
        DAY.extend(reals="gamma", given=["x <= n"]),
        source=SOURCE,
        expect="proved",
        proof=[Use("cumulative.window", m="x", a="gamma*x - n + 1")],
        twin=("back(gamma, x)", "back(gamma, x) + 1"),
    ),
    Claim(
        "cumulative.range",
        "sum(f(t), t = a..m) = F(f, m) - F(f, a - 1)",
        PREFIX.extend(integers="a", given=["1 <= a <= m + 1"]),
        source=SOURCE,
        expect="proved",
        proof=BY_INDUCTION,
        twin=("a - 1)", "a)"),
    ),
    Claim(
        "cumulative.monotone",
        "F(f, m) >= 0 and G(f, m) >= 0 and (a <= m implies 0 <= F(f, a) <= F(f, m))",
        PREFIX.extend(integers="a", given=["for all y in 1..m: f(y) >= 0"]),
        source=SOURCE,
        expect="proved",
        proof=[*BY_INDUCTION, At(y="m")],
        twin=("F(f, a) <= F", "F(f, a) < F"),
    ),
    Claim(
        "cumulative.agreement",
        "F(f, m) = F(g, m) and G(f, m) = G(g, m) and G(f, m - 1) = G(g, m - 1)",
        PREFIX.extend(sequences="g", given=["for all y in 1..m: f(y) = g(y)"]),
        source=SOURCE,
        expect="proved",
        proof=[*BY_INDUCTION, At(y="m")],
        twin=("1..m:", "2..m:"),
    ),
    Claim(
        "cumulative.scaling",
        "F(scaled(f, a), m) = a*F(f, m) and G(scaled(f, a), m) = a*G(f, m)",
        PREFIX.extend(reals="a"),
        source=SOURCE,
        expect="proved",
        proof=BY_INDUCTION,
        twin=("a*G(f, m)", "G(f, m)"),
    ),
    Claim(
        "cumulative.growth",
        "load(f, x) = mu*x and mu + F(f, x) = (mu + F(f, a - 1))*growth(x - a + 1) "
        "and (x >= a implies (n - 1)*f(x) = (mu + F(f, a - 1))*growth(x - a))",
        ANY_SEQUENCE.extend(
            integers="a x",
            reals="mu",
            given=[
                "1 <= a <= x + 1",
                "x <= n",
                "load(f, a - 1) = mu*(a - 1)",
                "for all y in a..x: "
                "load(f, y) = mu*y or (n - 1)*f(y) = (mu + F(f, a - 1))*growth(y - a)",
            ],
        ),
        source=SOURCE,
        expect="proved",
        note="A constant ratio and geometric growth are the same thing.",
        proof=[
            Induction("x", start=0),
            At(y="x"),
            Have(
                "x >= a implies load(f, x) = mu*x and (n - 1)*f(x) = mu + F(f, x - 1)",
                Unfold("F(f, x) + G(f, x - 1)"),
            ),
            Have(
                "x >= a implies mu + F(f, x) = (mu + F(f, a - 1))*growth(x - a + 1)",
                Unfold("F(f, x)"),
                because=[
                    "n >= 2 and F(f, x) = F(f, x - 1) + f(x)",
                    "(n - 1)*f(x) = mu + F(f, x - 1)",
                    "mu + F(f, x - 1) = (mu + F(f, a - 1))*growth(x - a)",
                    "(n - 1)*growth(x - a + 1) = n*growth(x - a)",
                ],
            ),
            Have(
                "x < a implies mu + F(f, x) = (mu + F(f, a - 1))*growth(x - a + 1)",
                because=["growth(x - a + 1) = 1", "F(f, x) = F(f, a - 1)"],
            ),
        ],
        twin=("growth(x - a + 1)", "growth(x - a)"),
    ),
]
