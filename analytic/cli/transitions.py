"""analytic transitions"""

import click

from analytic.cli import common
from analytic.display.terminal import wrapped
from analytic.files import PICTURES, check_writable


@click.command("transitions", epilog=common.examples("transitions --gamma 2 --delta 0.15..0.4"))
@click.option("--gamma", required=True, metavar="G", help="The tail's threshold.")
@click.option("--delta", required=True, metavar="LOW..HIGH", help="The range to scan.")
@common.digits
@click.option("--plot", metavar="FILE", help="Draw a map of the shapes, as .png, .svg or .pdf.")
@common.as_json
def command(gamma: str, delta: str, digits: str | None, plot: str | None, as_json: bool) -> None:
    """Find the deltas at which the optimum changes shape.

    Each change is described as delta rises through it.
    """
    from analytic import transitions

    if plot is not None:
        check_writable(plot, PICTURES)
    found = transitions(gamma=gamma, delta=delta, digits=digits)
    if plot is not None:
        from analytic import shape_map
        from analytic.display.plots import save

        save(shape_map(gamma=gamma, delta=delta), plot)
        common.say_written(plot)
    if as_json:
        common.print_json(
            {"transitions": [vars(each) | {"delta": str(each.delta)} for each in found]}
        )
        return
    for each in found:
        counts = "pieces {} -> {}, purchase intervals {} -> {}".format(
            *each.pieces, *each.purchase_intervals
        )
        print(f"delta = {each.delta}")
        print(wrapped(f"  {counts}: {each.change}"))
    if not found:
        print("The shape does not change in this range.")
