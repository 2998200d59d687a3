"""Runs a command, and turns whatever stops it into one message and an exit status."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress

import click

from analytic import __version__, progress
from analytic.cli import check, derive, evaluate, figure, solve, table, transitions, verify
from analytic.cli.common import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, UNEXPECTED, examples
from analytic.cli.usage import Commands, explained
from analytic.display.terminal import ProgressBars
from analytic.errors import AnalyticError, InfeasibleError, InputError, PrecisionError, shorten


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=examples("verify", "solve --tail 2:0.18 --digits 30", "check 'exp(x) >= 1 + x'"),
)
@click.version_option(__version__, prog_name="analytic", message="%(prog)s %(version)s")
def commands() -> None:
    """Derive, evaluate and check the mathematics of tail risk in online ski rental.

    Exit status: 0 as expected; 1 refuted, unexpected or infeasible; 2 bad input or past a limit;
    3 undecided; 4 an internal error. The unmarked displays of a .tex file do not count.
    """


for module in (verify, derive, evaluate, solve, check, table, transitions, figure):
    commands.add_command(module.command)


def _run(arguments: list[str]) -> int:
    bars = progress.listening(ProgressBars()) if sys.stderr.isatty() else nullcontext()
    try:
        with bars, commands.make_context("analytic", arguments or ["--help"]) as context:
            status = commands.invoke(context) or 0
    except click.exceptions.Exit as early:
        status = early.exit_code
    sys.stdout.flush()
    return int(status)


def _as_typed(argument: str) -> str:
    """In an ASCII locale, Greek letters arrive as undecoded bytes. A file name must stay so."""
    if os.path.splitext(argument)[1][1:].isalpha():
        return argument
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def _fail(message: str, status: int) -> int:
    with suppress(OSError):
        print(f"error: {message}", file=sys.stderr)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if arguments is None:
        # Unwinding, unlike the default, removes any half-written file.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        # Terms live long and form few cycles, so frequent collections, or a last one,
        # only cost time.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        # A worker stands idle while the thread that feeds it waits for its turn.
        sys.setswitchinterval(0.0005)
    try:
        return _run(list(map(_as_typed, sys.argv[1:] if arguments is None else arguments)))
    except click.UsageError as error:
        return _fail(explained(error), BAD_INPUT)
    except InfeasibleError as error:
        return _fail(str(error), UNEXPECTED)
    except (InputError, PrecisionError) as error:
        return _fail(str(error), BAD_INPUT)
    except MemoryError:
        return _fail("out of memory: ask for a smaller n or fewer digits", BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except OSError as error:
        # Python flushes standard output again at exit, which must not fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 128 + 13
        return _fail(f"{error.strerror}: check the disk and the output's destination", BAD_INPUT)
    except AnalyticError as error:
        return _fail(str(error), INTERNAL_ERROR)
    except Exception as error:
        return _fail(
            f"INTERNAL ERROR, please report it: {shorten(repr(error), 300)}", INTERNAL_ERROR
        )
