"""What to say about a command line that does not parse: the name that was probably meant."""

from typing import Any

import click

from analytic.errors import shorten
from analytic.files import is_input_name

_COMMANDS = {
    "check": "prove proof disprove refute decide test show assert falsify counterexample",
    "verify": "validate referee review audit lint run report errata paper tex",
    "eval": "evaluate calc calculate compute value digits approx integrate sum limit root",
    "solve": "optimise optimize optimum optimal minimise minimize ratio",
    "derive": "derivation formula formulas",
    "table": "grid sweep tabulate",
    "figure": "plot draw graph fig",
    "--help": "help usage man",
    "--version": "version",
}
_OPTIONS = {
    "--where": "assume assuming assumption assumptions given if when for with let suppose "
    "condition conditions hypothesis hypotheses domain constraint",
    "--digits": "precision prec dps places decimals accuracy",
    "--proof": "steps prove explain why verbose",
    "--all": "verbose list",
    "--timeout": "time time-limit seconds limit",
    "--report": "output out html markdown save",
    "--output": "out save file",
    "--plot": "figure draw graph",
    "--tail": "gamma delta constraint",
    "--latex": "tex",
    "--json": "format",
    "--jobs": "workers threads parallel",
    "-n": "n days",
}
_WITHOUT_WHERE = {
    "verify": "Use check for a formula, or a '% analytic: where ...' comment in a .tex file",
    "eval": "Give a value like x=0.5",
}


def is_statement(argument: str) -> bool:
    return any(sign in argument for sign in "<>=≤≥≠≈\\")


def with_minus_signs(arguments: list[str]) -> list[str]:
    """Lets a statement start with a minus sign, which would otherwise read as an option."""
    return [
        f" {each}" if each[:1] == "-" and each[1:2] != "-" and is_statement(each) else each
        for each in arguments
    ]


def _meant(word: str, table: dict[str, str]) -> list[str]:
    word = word.lstrip("-").lower()
    return [name for name, others in table.items() if word in (name.lstrip("-"), *others.split())]


class Commands(click.Group):
    """Suggests a command by meaning before spelling, by which 'prove' is nearest to 'solve'."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        if word not in self.commands:
            if is_input_name(word):
                raise click.UsageError(
                    f"'{shorten(word)}' is no command: put verify before it", ctx
                )
            if is_statement(word):
                raise click.UsageError(f"'{shorten(word)}' is no command: put check before it", ctx)
            for name in _meant(word, _COMMANDS):
                raise click.UsageError(f"No such command '{word}'. Did you mean '{name}'?", ctx)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            # Click's parser does not always say whose arguments it refused.
            if error.ctx is None and (name := ctx.invoked_subcommand):
                error.ctx = click.Context(self.commands[name], ctx, name)
            raise


def _flags(command: click.Command) -> set[str]:
    return {flag for parameter in command.params for flag in parameter.opts}


def _about_option(typed: str, context: click.Context) -> str:
    meant = _meant(typed, _OPTIONS)
    if offered := [flag for flag in meant if flag in _flags(context.command)]:
        return f"Did you mean '{offered[0]}'?"
    name, key = context.command.name or "", typed.lstrip("-")
    if isinstance(context.command, Commands):
        others = context.command.commands.values()
        return "Put it after the command" * any(typed in _flags(other) for other in others)
    if name == "eval" and key in ("gamma", "delta", "lambda", "n"):
        return f"Write {key}=VALUE, with no dashes"
    return _WITHOUT_WHERE.get(name, "") if "--where" in meant else ""


def explained(error: click.UsageError) -> str:
    message, context = error.format_message(), error.ctx
    typed = error.option_name if isinstance(error, click.NoSuchOption) else ""
    if context and (remedy := _about_option(typed, context)):
        message = f"No such option '{shorten(typed)}'. {remedy}"
    stop = "." * (not message.rstrip(")").endswith((".", "?")))
    command = context.command_path if context else "analytic"
    return f"{shorten(message, 300)}{stop} See '{command} --help'."
