import csv
import json
import os
import pty
import resource
import signal
import subprocess
import time
from fractions import Fraction

import pytest

from tests.helpers import COMMAND, DATA, run

NAMES = ["verify", "derive", "eval", "solve", "check", "table", "transitions", "figure"]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve --tail 2:1.5", "delta = 1.5"),
        ("solve --tail 1:0.5", "gamma = 1 "),
        ("solve -n 0", "n = 0"),
        ("solve --tail 2:0,31", "decimal point"),
        ("solve --tail 2", "2:0.18"),
        ("solve --exact", "-n"),
        ("solve -n 5 --exact --float", "choose one"),
        ("solve --csv a.csv", "-n"),
        ("solve -n 5 --csv no/such.csv", "folder"),
        ("solve -n 5 --plot a.gif", ".png"),
        ("solve -n 5 --at 6 --csv a.csv", "last day"),
        ("solve -n 1e9 --csv a.csv", "--at"),
        ("solve -n 3001 --certificate c.json", "--exact"),
        ("solve --digits 1e9", "limit"),
        ("solve --tial 2:0", "--tail"),
        ("eval pure-ration gamma=3", "'pure-ratio'"),
        ("eval t2 delta=0,31", "decimal point"),
        ("eval t2 detla=0.31", "'delta'"),
        ("derive t3", "unknown derivation"),
        ("verify lemma-99", "unknown claim"),
        ("verify missing.py", "no such file"),
        ("verify --report r.pdf", ".html"),
        ("table --gamma 2 --delta 0..1:1e-9", "cells"),
        ("table --gamma 2 --delta 0.3..0.1:0.1", "rising"),
        ("transitions --gamma 2 --delta 0.3", "range"),
        ("figure 3 --output f.png", "1 or 2"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(cli, tmp_path, command, cause):
    status, output, errors = cli(*command.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert cause in errors
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", NAMES)
def test_help_has_examples(cli, name):
    status, output, _ = cli(name, "--help")
    assert status == 0
    assert f"  analytic {name} " in output


def test_json(cli):
    def data(command, status=0):
        result = cli(*command.split(), "--json")
        assert result[0] == status
        return json.loads(result[1])

    solved = data("solve -n 5 --tail 3:0 --exact")
    assert (solved["exact"], solved["ratio"]) == ("375/247", "1.5182186234817813765")
    assert solved["pieces"][1] == {"start": 2, "end": 5, "binding": "competitiveness", "buys": True}
    low, high = map(Fraction, data("solve --tail 2:0.18 --digits 5")["enclosure"])
    assert low < Fraction("1.690925419536828") < high < low + Fraction(1, 10**8)
    assert data("solve -n 10 --tail 3/2:0.1", 1)["infeasible"]
    assert len(data("eval pure-ratio gamma=3 --digits 10000")["value"]) == 10001
    assert data("check x>0", 1)["counterexample"] == {"x": "0"}
    assert data("check x/x=1", 3)["read_as"] == "x/x = 1"
    assert data("check -x^2<=0")["verdict"] == "proved"
    assert (
        data("transitions --gamma 2 --delta 0.29..0.3 --digits 5")["transitions"][0]["delta"]
        == "0.29465"
    )
    assert data("derive t2")["derivations"][0]["steps"][-1]["latex"].count("W_{-1}") == 1
    assert data("table --gamma 2 --delta 0.18 --digits 3 --jobs 2")["cells"][0]["ratio"] == "1.69"
    claims = {c["id"]: c for c in data(f"verify {DATA / 'claims_v1.py'}")["claims"]}
    assert claims["wrong"]["counterexample"] == {"n": "4"}


def test_csv_is_the_same_in_every_mode(cli):
    tables = []
    for mode in (["--exact"], ["--float"], []):
        cli("solve", "-n", "250", "--tail", "5/2:0.1", "--tail", "2:0.3", "--csv", "out.csv", *mode)
        with open("out.csv") as file:
            header, *rows = csv.reader(file)
        assert header == ["day", "f", "F", "alpha", "risk_2.5", "risk_2"]
        tables.append([float(Fraction(cell)) for row in rows for cell in row])
    assert len(tables[0]) == 250 * 6
    assert tables[1] == pytest.approx(tables[0], abs=1e-12)
    assert tables[2] == pytest.approx(tables[0], abs=1e-15)


def test_an_infeasible_problem_still_gets_its_certificate(cli):
    assert cli("solve", "-n", "10", "--tail", "3/2:0.1", "--certificate", "c.json")[0] == 1
    assert cli("verify", "c.json")[0] == 0


@pytest.mark.parametrize(
    "command",
    [
        f"verify {DATA / 'optimal-v1.json'} --report out.md",
        "solve -n 5 --csv out.csv",
        "solve -n 10 --tail 3/2:0.1 --certificate out.json",
        "table --gamma 2 --delta 0.3 --plot out.svg",
    ],
    ids=["report", "csv", "infeasible", "plot"],
)
def test_a_written_file_is_named_beside_pure_json(cli, command):
    _, output, errors = cli(*command.split(), "--json")
    assert json.loads(output)
    assert errors.startswith(f"wrote {command.split()[-1]}\n")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_no_half_written_file(tmp_path, stop):
    (tmp_path / "out.csv").write_text("earlier")
    command = [*COMMAND, "solve", "-n", "1e6", "--tail", "2:0.18", "--csv", "out.csv"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_for(lambda: len(list(tmp_path.iterdir())) > 1)
        process.send_signal(stop)
        assert process.stderr.read() == "error: interrupted\n"
    assert process.returncode == 130
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.csv": "earlier"}


def test_a_closed_pipe_is_quiet():
    command = [*COMMAND, "solve", "--tail", "2:0.002", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "--tail", "2:0.18"],
        ["verify", "theorem-26.first-mass"],
        ["derive", "t2"],
        ["check", "λ² ≥ 0"],
        ["check", "λ² ≥≥ 0"],
        ["transitions", "--gamma", "2", "--delta", "0.3..0.4"],
    ],
    ids=" ".join,
)
def test_a_narrow_ascii_terminal(arguments):
    plain = {"COLUMNS": "60", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = run(*arguments, env=os.environ | plain)
    assert result.returncode == (2 if "≥≥" in arguments[1] else 0)
    assert (result.stdout + result.stderr).isascii()
    assert max(map(len, result.stdout.splitlines()), default=0) <= 60


def test_progress_goes_to_a_terminal_and_results_to_the_pipe():
    ours, theirs = pty.openpty()
    command = [
        *COMMAND,
        "table",
        "--gamma",
        "2",
        "--delta",
        "0.002..0.02:0.0005",
        "--format",
        "csv",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    ) as process:
        os.close(theirs)
        drawn = b""
        try:
            while chunk := os.read(ours, 4096):
                drawn += chunk
        except OSError:
            os.close(ours)
        output = process.stdout.read()
    assert b"Solving the grid" in drawn
    assert (output.count(b"\n"), b"\x1b" in output) == (38, False)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9 > 0",
        "(" * 4000 + "1" + ")" * 4000,
        "(" * 10**4,
        "x + " * 250_000,
        "-" * 9000 + "1 = 1",
    ],
    ids=len,
)
def test_monsters_are_refused_under_a_memory_cap(text):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    result = run("check", "-", input=text, preexec_fn=cap)
    assert result.returncode == 2
    assert "limit" in result.stderr
