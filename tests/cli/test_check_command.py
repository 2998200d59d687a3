import json

from analytic import check
from analytic.cli import main

CHAIN = r"(x+1)^2 = x^2 + 2x + 1 \ge 4x + 1"


def test_the_failing_link_is_pointed_at(capsys):
    assert main(["check", CHAIN]) == 1
    pointed = [line for line in capsys.readouterr().out.splitlines() if line.startswith("-->")]
    assert [line.split(maxsplit=4)[1:] for line in pointed] == [
        ["link", "2", "refuted", "x^2 + 2*x + 1 >= 4*x + 1"]
    ]


def test_json_has_notes_links_and_the_proof_of_what_is_proved(capsys):
    main(["check", CHAIN.replace("x", "E"), "--json"])
    data = json.loads(capsys.readouterr().out)
    assert [link["verdict"] for link in data["links"]] == ["proved", "refuted"]
    assert (len(data["notes"]), data["proof"]) == (1, [])
    main(["check", "0 <= x^2 < x^2 + 1", "--json"])
    steps = json.loads(capsys.readouterr().out)["proof"]
    assert [step["number"] for step in steps] == list(range(1, len(steps) + 1))
    assert sum(step["depth"] == 0 for step in steps) == 2


def test_the_proof_is_printed_on_request_only(capsys):
    arguments = ["check", "x^2 >= 0"]
    for flags, shown in (([], None), (["--proof"], "proof:"), (["--latex"], r"\begin{enumerate}")):
        assert main([*arguments, *flags]) == 0
        lines = capsys.readouterr().out.splitlines()
        assert {"proof:", r"\begin{enumerate}"} & set(lines) == {shown} - {None}


def test_latex_does_not_assert_what_is_refuted(capsys):
    main(["check", "x > 1", "--where", "x > 0", "--latex"])
    body = [line for line in capsys.readouterr().out.splitlines() if not line.startswith("%")]
    assert body == ["Assume $x > 0$.", "This statement is refuted:", r"\[ x > 1 \]"]


def test_a_notebook_shows_links_and_notes():
    page = check(CHAIN.replace("x", "E"))._repr_markdown_()
    assert all(word in page for word in ("Links", "refuted", "Euler"))


def test_an_equation_that_is_taken_as_a_definition_is_shown_as_one(capsys):
    main(["check", "f(2) = 4", "--where", "f(x) = x^2", "--latex"])
    lines = capsys.readouterr().out.splitlines()
    assert {"% where: f(x) := x^2", "Assume $f(x) := x^{2}$."} <= set(lines)


def test_a_condition_without_its_option_is_told_of_where(capsys):
    assert main(["check", "a/b > 0", "a, b > 0"]) == 2
    assert "--where" in capsys.readouterr().err


def test_a_chain_does_not_take_the_id_of_its_weakest_link():
    chain = check(CHAIN)
    assert chain._repr_markdown_().startswith("statement: **refuted**")
    assert [link.id for link in chain.links] == ["statement.1", "statement.2"]
