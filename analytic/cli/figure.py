"""analytic figure"""

import click

from analytic.cli import common
from analytic.files import PICTURES, check_writable


@click.command("figure", epilog=common.examples("figure 2 --output figure-2.pdf"))
@click.argument("number", metavar="1|2")
@click.option("--output", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
def command(number: str, output: str) -> None:
    """Rebuild one of the paper's figures."""
    from analytic import figure
    from analytic.display.plots import save

    check_writable(output, PICTURES)
    save(figure(number), output)
    common.say_written(output)
