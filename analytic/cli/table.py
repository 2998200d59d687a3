"""analytic table"""

import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

import click

from analytic.cli import common
from analytic.files import PICTURES, check_writable


@contextmanager
def _pool(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Ctrl-C is the parent's to handle; it then ends the workers.
    ignoring = signal.SIGINT, signal.SIG_IGN
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(jobs, context, signal.signal, ignoring) as pool:
        try:
            yield pool
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


@click.command(
    "table",
    epilog=common.examples(
        "table --gamma 2,3,5/2 --delta 0.05..0.35:0.01",
        "table --gamma 2 --delta 0.18 -n 10,1e6,inf",
        "table --gamma 2,3,5 --delta 0..0.4:0.05 --plot ratios.pdf",
    ),
)
@click.option("--gamma", required=True, metavar="LIST", help="Such as 2,3,5/2 or 2..4:0.5.")
@click.option("--delta", required=True, metavar="LIST", help="Such as 0.05..0.35:0.01.")
@click.option("-n", metavar="LIST", help="Sizes; inf is continuous time, the default.")
@common.digits
@click.option(
    "--format",
    "form",
    type=click.Choice(["csv", "json", "md", "latex"]),
    default="md",
    help="[default: md]",
)
@click.option(
    "--jobs", type=click.IntRange(1), default=1, metavar="J", help="Processes [default: 1]."
)
@click.option("--plot", metavar="FILE", help="Draw lambda against delta, as .png, .svg or .pdf.")
@common.as_json
def command(
    gamma: str,
    delta: str,
    n: str | None,
    digits: str | None,
    form: str,
    jobs: int,
    plot: str | None,
    as_json: bool,
) -> None:
    """Certified optimal ratios over a grid.

    An infeasible or refused cell is marked as such.
    """
    from analytic import table

    if plot is not None:
        check_writable(plot, PICTURES)
    with _pool(min(jobs, os.cpu_count() or 1)) as executor:
        found = table(gamma=gamma, delta=delta, n=n, digits=digits, executor=executor)
    print(found.text("json" if as_json else form), end="")
    if plot is not None:
        from analytic.display.plots import save

        save(found.plot(), plot)
    common.say_written(plot)
