"""analytic eval"""

import sys

import click

from analytic.cli import common
from analytic.errors import InputError, shorten


@click.command(
    "eval",
    epilog=common.examples(
        "eval pure-ratio gamma=3 --digits 50", "eval t-hat delta=0.31 gamma=2", "eval t2 delta=0.31"
    ),
)
@click.argument("name")
@click.argument("pairs", nargs=-1, metavar="[KEY=VALUE]...")
@common.digits
@common.as_json
def command(name: str, pairs: tuple[str, ...], digits: str | None, as_json: bool) -> None:
    """Evaluate a derived formula to certified digits.

    \b
    classic-ratio [n=N]
    classic-risk gamma=G
    pure-ratio gamma=G [n=N]
    t-hat delta=D (lambda=L | gamma=G) [n=N]
    t2 delta=D [lambda=L]

    Without lambda, the optimal ratio is computed. Without n, time is continuous.
    """
    from analytic.ski.evaluate import evaluate_with_note

    values: dict[str, str] = {}
    for pair in pairs:
        key, sign, value = pair.partition("=")
        if not sign or key in values:
            cause = "gives its key a second time" if sign else "is not KEY=VALUE"
            raise InputError(f"'{shorten(pair)}' {cause}: write each value once, like delta=0.31")
        values[key] = value
    number, note = evaluate_with_note(name, values, digits)
    if as_json:
        common.print_json({"name": name, "inputs": values, "value": str(number), "note": note})
        return
    print(number)
    if note:
        print(f"note: {note}", file=sys.stderr)
