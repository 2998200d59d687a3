"""Section 4.4, equation (5): each block is long enough to end in a gap."""

from itertools import islice

from analytic import Claim, Have, Induction, Use

from ..model import examples
from ..model.discrete import DAYS
from .blocks import POWERS
from .first_block import NUMBERS, SECTION_4
from .later_blocks import SIZES

SOURCE = "Towards equation (5)"
EQUATION_5 = "ell(j) + ceil(t_hat/gamma^j) + 1 <= r(j)"
FEW_SIZES = SECTION_4.extend(instances=lambda random: islice(examples.blocks(random), 50))

CLAIMS = [
    Claim(
        "equation-5",
        EQUATION_5,
        SECTION_4,
        source="Section 4.4, equation (5)",
        expect="refuted",
        erratum="It is said to hold once n >= 2 gamma^(i+1) + 1, but the sufficient condition "
        "displayed after it simplifies to 2 <= 0 (equation-5.condition). The lemmas do not need "
        "it: they hold with an empty third case.",
    ),
    Claim(
        "equation-5.condition",
        "left_end(j) + (n - 1)/gamma^(j + 1) + 1 = right_end(j) + 2",
        POWERS.extend(given=["j >= 0"]),
        source="Section 4.4, the two sides of the condition after equation (5)",
        expect="proved",
        twin=("+ 2", "+ 0"),
    ),
    Claim(
        "equation-5.powers",
        "2*(n - 1)^2*(growth(x) - 1) >= 2*(n - 1)*x + x*(x - 1)",
        NUMBERS,
        source=SOURCE,
        expect="proved",
        proof=[Induction("x", start=0)],
        twin=("x*(x - 1)", "x*x"),
    ),
    Claim(
        "equation-5.euler",
        "(n - 1)*growth(n) <= 11/4*n",
        DAYS,
        source=SOURCE,
        expect="proved",
        proof=[
            Have("growth(n - 1) = exp((n - 1)*log(1 + 1/(n - 1)))"),
            Have(
                "exp((n - 1)*log(1 + 1/(n - 1))) <= exp(1) <= 11/4",
                because="(n - 1)*log(1 + 1/(n - 1)) <= 1",
            ),
        ],
        twin=("11/4", "5/2"),
    ),
    Claim(
        "equation-5.first-block",
        "t_hat + 2 <= width(0)",
        FEW_SIZES.extend(given=["n >= 8*gamma + 1"]),
        source=SOURCE,
        expect="proved",
        proof=[
            Use("first-block.sizes"),
            Have(
                "gamma*width(0) = n - 1",
                Use("blocks.shape", j="0"),
                because="gamma*scale(0)*width(0) = n - 1 and scale(0) = 1",
            ),
            Have("1 <= E(n)", Use("first-block.ceiling", x="n"), Use("optimum.one-tail", x="n")),
            Have(
                "4*(n - 1) <= (lambda - 1)*(7*(n - 1) + 11)",
                Use("equation-5.euler"),
                because="n >= 2 and lambda > 1 and 1 <= E(n) and (n - 1)*growth(n) <= 11/4*n",
            ),
            Have(
                "gamma*(2*(n - 1)*t_hat + t_hat*(t_hat - 1))*(lambda - 1) < (n - 1)^2",
                Use("equation-5.powers", x="t_hat"),
                Have(
                    "2*gamma*E(t_hat) < 1",
                    because="gamma >= 2 and E(t_hat) <= delta and 2*gamma*delta < 1",
                ),
                because=[
                    "n >= 2 and gamma >= 2 and lambda > 1 and 2*gamma*E(t_hat) < 1",
                    "2*(n - 1)^2*(growth(t_hat) - 1) >= 2*(n - 1)*t_hat + t_hat*(t_hat - 1)",
                ],
            ),
            Have("width(0) >= 8", because="gamma >= 2 and gamma*width(0) >= 8*gamma"),
            Have(
                "t_hat + 1 < width(0)",
                because=[
                    "gamma >= 2 and width(0) >= 8 and gamma*width(0) = n - 1 and lambda > 1",
                    "4*(n - 1) <= (lambda - 1)*(7*(n - 1) + 11)",
                    "gamma*(2*(n - 1)*t_hat + t_hat*(t_hat - 1))*(lambda - 1) < (n - 1)^2",
                ],
            ),
        ],
        twin=("8*gamma", "2*gamma"),
    ),
    Claim(
        "equation-5.repaired",
        EQUATION_5,
        FEW_SIZES.extend(given=["n >= 8*gamma^(i + 1) + 1"]),
        source="Section 4.4, equation (5)",
        expect="proved",
        note="It holds for n >= 8 gamma^(i+1) + 1.",
        proof=[
            *SIZES,
            Use("later-blocks.room"),
            Have(
                "i >= 1 implies ceil(t_hat/gamma^j) + 2 <= width(j)",
                because=[
                    "gamma >= 2 and scale(j) = gamma^j >= 1 and gamma*scale(j)*width(j) = n - 1",
                    "gamma*t_hat <= 5/8*(n - 1) and n - 1 >= 8*gamma*gamma^j",
                ],
            ),
            Have(
                "i = 0 implies ceil(t_hat/gamma^j) + 2 <= width(j)",
                Use("equation-5.first-block"),
                because=["gamma^j = 1", "t_hat + 2 <= width(j)"],
            ),
        ],
        twin=("8*gamma", "2*gamma"),
    ),
]
