"""analytic check"""

import sys
from typing import TYPE_CHECKING

import click

from analytic.cli import common
from analytic.cli.usage import with_minus_signs
from analytic.errors import InputError, shorten
from analytic.time_limits import CHECK_SECONDS

if TYPE_CHECKING:
    from analytic.claims.verdict import Verdict


class _TakesOneStatement(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.allow_extra_args = True
        extra = super().parse_args(ctx, with_minus_signs(args))
        if extra:
            raise click.UsageError(
                f"'{shorten(extra[0].strip())}' is an extra argument: put --where before a "
                "condition, and quotes around the whole statement",
                ctx,
            )
        return extra


@click.command(
    "check",
    cls=_TakesOneStatement,
    epilog=common.examples(
        "check 'sqrt(x^2) = x' --where 'x >= 0'",
        "check '2^k > k' --where 'k integer'",
        "check 'lambda < 2' -n n --tail 2:delta",
    ),
)
@click.argument("statement")
@click.option(
    "--where",
    multiple=True,
    metavar="CONDITION",
    help="Such as 'x in (0, 1]', 'k integer' or 'h(x) := x^2'. May be repeated.",
)
@click.option("-n", metavar="N", help="A number or a symbol. Without it, time is continuous.")
@common.tails
@common.deep
@click.option(
    "--timeout",
    default=str(CHECK_SECONDS),
    metavar="SECONDS",
    help=f"For the proof, and for the instances beside it [default: {CHECK_SECONDS}].",
)
@click.option("--proof", is_flag=True, help="Print the proof, step by step.")
@click.option("--latex", is_flag=True, help="Print the statement and its proof as LaTeX.")
@common.as_json
def command(
    statement: str,
    where: tuple[str, ...],
    n: str | None,
    tails: tuple[str, ...],
    deep: bool,
    timeout: str,
    proof: bool,
    latex: bool,
    as_json: bool,
) -> int:
    """Prove, check or refute a typed or LaTeX statement.

    With -n or --tail, lambda, f(t), F(t), alpha(x) and risk(gamma, x) are those of the optimum.
    A STATEMENT of - is read from standard input.
    """
    from analytic.claims.sandbox import PROOFS

    PROOFS.start()  # It loads beside the rest.
    from analytic.checking import verdict_on
    from analytic.claims.advice import ON_COMMAND_LINE
    from analytic.display import checks
    from analytic.formulas.parser import MAX_LENGTH

    if statement == "-":
        data = sys.stdin.buffer.read(4 * MAX_LENGTH + 4)
        try:
            statement = data.decode("utf-8-sig")
        except UnicodeDecodeError as error:
            raise InputError(
                f"standard input is not UTF-8 ({shorten(error.reason)}): save it so"
            ) from None
    verdict = verdict_on(
        statement, where, ON_COMMAND_LINE, n=n, tails=tails, deep=deep, timeout=timeout
    )
    if as_json:
        common.print_json(_data(verdict))
    else:
        print(checks.as_latex(verdict) if latex else checks.as_text(verdict, proof=proof))
    return common.exit_status([verdict])


def _data(verdict: "Verdict") -> dict[str, object]:
    from analytic.display.checks import proof_lines
    from analytic.display.proofs import proof_data

    data = common.verdict_data(verdict)
    data |= {"notes": list(verdict.notes), "proof": proof_data(proof_lines(verdict))}
    return data | {"links": list(map(_data, verdict.links))} if verdict.links else data
