"""A wrong command line is told the right one."""

import pytest


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("prove x>0", "Did you mean 'check'? See 'analytic --help'."),
        ("Check x>0", "Did you mean 'check'?"),
        ("compute pi", "Did you mean 'eval'?"),
        ("referee a.tex", "Did you mean 'verify'?"),
        ("plot", "Did you mean 'figure'?"),
        ("help", "Did you mean '--help'?"),
        ("paper.tex", "put verify before it. See"),
        ("x^2>=0", "put check before it. See"),
        ("frobnicate", "No such command 'frobnicate'. See"),
        ("check x>0 --assume x>1", "Did you mean '--where'? See 'analytic check --help'."),
        ("check x>0 --given=x>1", "Did you mean '--where'?"),
        ("check x>0 --verbose", "Did you mean '--proof'?"),
        ("verify --verbose", "Did you mean '--all'?"),
        ("eval pi --precision 9", "Did you mean '--digits'?"),
        ("solve --gamma 2", "Did you mean '--tail'?"),
        ("eval x --where x=1", "Give a value like x=0.5. See"),
        ("verify a.tex --assume x>0", "'% analytic: where ...' comment"),
        ("--json check x>0", "Put it after the command. See"),
        ("verify --report", "See 'analytic verify --help'."),
        ("eval optimal-ratio --gamma 2", "Write gamma=VALUE"),
        ("solve x^2=2", "analytic eval 'solution("),
        ("check lemma-5", "use verify for it"),
        ("check x>0 y>0", "the whole statement. See 'analytic check --help'."),
        ("figure 1 2 --output f.png", "(2). See"),
    ],
)
def test_the_right_name_is_given(cli, command, message):
    status, output, errors = cli(*command.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_a_flag_that_the_command_lacks_is_not_suggested(cli):
    assert "--digits" not in cli("check", "x > 0", "--precision", "9")[2]


@pytest.mark.parametrize(
    ("command", "argument", "other"),
    [
        ("check", "ski.tex", "verify"),
        ("check", "my claims/lemma.py", "verify"),
        ("eval", "ski.tex", "verify"),
        ("verify", "x^2 >= 0", "check"),
        ("verify", "-x^2 <= 0", "check"),
        ("verify", r"\ln x \le x", "check"),
    ],
)
def test_an_argument_for_another_command_is_sent_there(cli, command, argument, other):
    status, _, errors = cli(command, argument)
    assert status == 2
    assert errors.startswith(f"error: '{argument}' is a f")
    assert errors.endswith(f": use {other} for it\n")


def test_values_inside_the_quotes_of_a_name(cli):
    assert "inside its quotes" in cli("eval", "optimal-ratio gamma=2 delta=0.31")[2]
