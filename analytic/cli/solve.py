"""analytic solve"""

from typing import TYPE_CHECKING, Any

import click

from analytic.cli import common
from analytic.cli.usage import is_statement
from analytic.display.terminal import grid, wrapped
from analytic.errors import InfeasibleError, InputError
from analytic.files import PICTURES, check_writable

if TYPE_CHECKING:
    from analytic.ski.solution import Solution


def _check_outputs(
    n: str | None, floating: bool, csv: str | None, plot: str | None, certificate: str | None
) -> None:
    """Refuse before the work, and before any of the files is written."""
    from analytic.exact.rationals import to_whole
    from analytic.ski.certificates import writer
    from analytic.ski.discrete import methods, solution

    paths = [
        check_writable(path).resolve() for path in (csv, plot, certificate) if path is not None
    ]
    if len(set(paths)) < len(paths):
        raise InputError("two outputs name the same file: give each its own")
    if plot is not None:
        check_writable(plot, PICTURES)
    if n is None and (csv or certificate):
        raise InputError("--csv and --certificate describe days: give -n, or use --json")
    if certificate is not None:
        check_writable(certificate, (".json",))
        writer.check_size(to_whole(n, "n", 2))
    if csv is not None and not floating:
        methods.check_listable(to_whole(n, "n", 2), solution.MAX_LISTED_N)


def _print(solution: "Solution", data: dict[str, Any]) -> None:
    from analytic.display import solutions

    print(wrapped(f"problem: {solutions.problem_text(solution)}"))
    if "relative_error" in data:
        print(f"ratio: about {solution.ratio:.12g} (floating point)")
    else:
        print(f"ratio: {data['ratio']}")
    if "exact" in data:
        print(f"exact: {data['exact']}")
    print(f"purchase intervals: {solution.purchase_intervals}\n")
    print(grid(*solutions.pieces_table(solution)))
    for atom in solutions.atom_texts(solution):
        print(f"atom: {atom}")
    if len(masses := data.get("distribution", [])) in range(1, 13):
        print(wrapped(f"distribution: {', '.join(masses)}"))
    for at in data.get("at", []):
        values = {key: at[key] for key in ("f", "F", "alpha")}
        values |= {f"risk({gamma})": risk for gamma, risk in at["risk"].items()}
        print(
            f"\nat {at['x']}:", *(f"  {key} = {value}" for key, value in values.items()), sep="\n"
        )


class _TakesNoEquation(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and not args[0].startswith(("--", "-n")) and is_statement(args[0]):
            raise click.UsageError(
                "solve finds the ski-rental optimum: give its values as in --tail 2:0.31, or for "
                "an equation write analytic eval 'solution(x^2 = 2, x in [0, 2])'",
                ctx,
            )
        return super().parse_args(ctx, args)


@click.command(
    "solve",
    cls=_TakesNoEquation,
    epilog=common.examples(
        "solve -n 5 --tail 3:0 --exact",
        "solve --tail 2:0.18 --digits 50",
        "solve -n 1e18 --tail 2:0.18 --at 1e17",
        "solve -n 1000 --tail 2:0.31 --plot f.pdf",
    ),
)
@click.option("-n", metavar="N", help="The purchase price in days. Without it, time is continuous.")
@common.tails
@common.digits
@click.option("--exact", is_flag=True, help="Exact fractions.")
@click.option("--float", "floating", is_flag=True, help="Doubles, right to a relative 1e-12.")
@click.option(
    "--at", multiple=True, metavar="X", help="Also f, F, alpha and the risks at this day or time."
)
@click.option("--csv", metavar="FILE", help="Write day, f, F, alpha and each risk.")
@click.option("--plot", metavar="FILE", help="Draw the solution, as .png, .svg or .pdf.")
@click.option("--certificate", metavar="FILE", help="Write a .json proof of the answer.")
@common.as_json
def command(
    n: str | None,
    tails: tuple[str, ...],
    digits: str | None,
    exact: bool,
    floating: bool,
    at: tuple[str, ...],
    csv: str | None,
    plot: str | None,
    certificate: str | None,
    as_json: bool,
) -> None:
    """Find the optimal purchase distribution."""
    from analytic import solve, write_certificate
    from analytic.display import solutions
    from analytic.ski.discrete.solution import DiscreteSolution
    from analytic.ski.solution import number_text

    _check_outputs(n, floating, csv, plot, certificate)
    try:
        solution = solve(n, tails, digits=digits, exact=exact, float=floating)
    except InfeasibleError as error:
        if certificate and n:
            write_certificate(certificate, n=n, tails=tails)
        if as_json:
            common.print_json({"infeasible": True, "reason": str(error)})
        common.say_written(certificate)
        raise
    data = solutions.solution_data(solution)
    if at:
        data["at"] = [solutions.values_at(solution, x) for x in at]
    if certificate and n:
        write_certificate(certificate, n=n, tails=tails)
    if isinstance(solution, DiscreteSolution):
        if exact and solution.n <= 1000:
            data["distribution"] = [number_text(mass) for mass in solution.distribution]
        if csv:
            solution.write_csv(csv)
    if plot:
        from analytic.display.plots import save

        save(solution.plot(), plot)
    if as_json:
        common.print_json(data)
    else:
        _print(solution, data)
    common.say_written(certificate, csv, plot)
