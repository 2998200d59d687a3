"""Options, exit statuses and output that the commands share."""

import json
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from analytic.errors import shorten

if TYPE_CHECKING:
    from analytic.claims.verdict import Verdict

OK, UNEXPECTED, BAD_INPUT, UNDECIDED, INTERNAL_ERROR, INTERRUPTED = 0, 1, 2, 3, 4, 130

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
digits = click.option("--digits", metavar="D", help="Certified significant digits [default: 20].")
deep = click.option("--deep", is_flag=True, help="Search much further for counterexamples.")
tails = click.option(
    "--tail",
    "tails",
    multiple=True,
    metavar="GAMMA:DELTA",
    help="The ratio may exceed GAMMA with probability at most DELTA. May be repeated.",
)


def examples(*commands: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  analytic {command}" for command in commands)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2))


def say_written(*paths: str | None) -> None:
    """On standard error, so that the results can still be piped."""
    sys.stdout.flush()
    for path in filter(None, paths):
        print(f"wrote {shorten(path, 200)}", file=sys.stderr)


def verdict_data(verdict: "Verdict") -> dict[str, object]:
    data: dict[str, object] = {
        "verdict": verdict.verdict,
        "read_as": verdict.read_as,
        "hypotheses": list(verdict.hypotheses),
        "reason": verdict.reason,
        "instances": verdict.instances,
    }
    if verdict.counterexample is not None:
        data["counterexample"] = verdict.counterexample
    return data


def exit_status(verdicts: Iterable["Verdict"]) -> int:
    surprises = {verdict.verdict for verdict in verdicts if not verdict.as_expected}
    return UNEXPECTED if surprises - {"undecided"} else UNDECIDED if surprises else OK
