"""analytic verify"""

from typing import TYPE_CHECKING

import click

from analytic.cli import common
from analytic.cli.usage import with_minus_signs
from analytic.files import check_writable
from analytic.time_limits import CHECK_SECONDS, VERIFY_SECONDS

if TYPE_CHECKING:
    from analytic.claims.verdict import Verdict

_PLACE_AND_ADVICE = ("file", "line", "marked", "comment", "notes")


class _RecognisesStatements(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, with_minus_signs(args))


@click.command(
    "verify",
    cls=_RecognisesStatements,
    epilog=common.examples(
        "verify", "verify lemma-5", "verify paper.tex --report report.html", "verify my_claims.py"
    ),
)
@click.argument("targets", nargs=-1, metavar="[ID | FILE.tex | FILE.py | CERTIFICATE.json]...")
@click.option("--all", "everything", is_flag=True, help="List every claim, a row to each.")
@common.deep
@click.option("--report", metavar="FILE", help="Also write a report, as .html or .md.")
@click.option("--errata", metavar="FILE", help="Also write the errata, as .html or .md.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    help=f"For each claim [default: {VERIFY_SECONDS}; {CHECK_SECONDS} in a .tex file].",
)
@common.as_json
def command(
    targets: tuple[str, ...],
    everything: bool,
    deep: bool,
    report: str | None,
    errata: str | None,
    timeout: str | None,
    as_json: bool,
) -> int:
    """Verify the paper, a .tex file, claims or a certificate.

    In a .tex file, a comment such as '% analytic: where x > 0' marks the next display, or a lemma
    and its proof. TeX is never run. Only marked displays count towards the exit status: an
    unmarked one may be undecided, and the status still 0.

    A claim file is Python, and it is run: verify only files that you trust.
    """
    import contextlib
    import sys

    from analytic import verify
    from analytic.display import screens, verdicts
    from analytic.display.errata import write_errata
    from analytic.display.report import SUFFIXES

    for path in (path for path in (report, errata) if path is not None):
        check_writable(path, SUFFIXES)
    # Whatever a claim file prints must not end up inside the results.
    with contextlib.redirect_stdout(sys.stderr):
        found = verify(*targets, deep=deep, timeout=timeout)
    if report:
        found.write(report)
    if errata:
        write_errata(found, errata)
    if as_json:
        claims = list(map(_data, verdicts.in_reading_order(found.claims)))
        common.print_json({"as_expected": found.as_expected, "claims": claims})
    else:
        print(*screens.answer(found, targets, everything=everything), sep="\n")
    common.say_written(report, errata)
    return common.exit_status(found)


def _data(verdict: "Verdict") -> dict[str, object]:
    from analytic.tex.verdict import LinkVerdict

    data = {"id": verdict.id, **common.verdict_data(verdict)}
    data |= {"expected": verdict.expected, "rests_on": verdict.rests_on}
    if isinstance(verdict, LinkVerdict):
        data |= {key: getattr(verdict, key) for key in _PLACE_AND_ADVICE}
    return data
