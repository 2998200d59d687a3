import csv
import io

import pytest

from analytic import Claim, Setting, check, derive, figure, shape_map, solve, table, verify
from analytic.display.plots import save

HOSTILE = "<script>alert(1)</script> | *a* $x$ [l](u) `c`"


@pytest.mark.parametrize("name", ["report.html", "report.md"])
def test_a_users_text_stays_text(tmp_path, name):
    claim = Claim("c", "x < 1", Setting(reals="x"), source=HOSTILE, note=HOSTILE, erratum=HOSTILE)
    verify(claim).write(tmp_path / name)
    text = (tmp_path / name).read_text(encoding="utf-8")
    assert "<script" not in text
    assert text.count("&lt;script") == 3
    assert name.endswith("html") or r"\| \*a\* \$x\$ \[l\](u) \`c\`" in text


def test_rich_display():
    assert "W_{-1}" in derive("t2")._repr_markdown_()
    assert "x = -1" in check("sqrt(x^2) = x")._repr_markdown_()
    assert "| competitiveness |" in solve(tails=["2:0.31"])._repr_markdown_()
    assert solve(5).plot()._repr_png_().startswith(b"\x89PNG")


def test_table_formats():
    grid = table(gamma="2,4/3", delta=0.1, digits=4)
    rows = list(csv.DictReader(io.StringIO(grid.text("csv"))))
    assert [(row["gamma"], row["ratio"], row["status"]) for row in rows] == [
        ("2", "1.812", "ok"),
        ("4/3", "", "infeasible"),
    ]
    assert r"4/3 & 0.1 & $\infty$ & infeasible \\" in grid.text("latex")


@pytest.mark.parametrize(
    ("n", "tails", "options", "name", "start"),
    [
        (None, ["2:0.2", "4:0"], {}, "a.png", b"\x89PNG"),
        (None, ["2:0"], {}, "a.svg", b"<?xml"),
        (None, ["2:0.01"], {}, "a.pdf", b"%PDF"),
        (12, [], {"exact": True}, "a.png", b"\x89PNG"),
        (10**5, ["5/2:0.07"], {"float": True}, "a.png", b"\x89PNG"),
        ("1e400", ["2:0.18"], {}, "a.png", b"\x89PNG"),
    ],
)
def test_plots(tmp_path, n, tails, options, name, start):
    save(solve(n, tails, **options).plot(), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_narrow_pieces_get_a_panel_of_their_own():
    solution = solve(tails=["2:0.02"])
    marked = sum(len(line.get_xdata()) for line in solution.plot().axes[3].get_lines())
    assert marked == sum(piece.buys for piece in solution.pieces)


def test_the_papers_figures():
    assert [axes.get_title()[-20:] for axes in figure(1).axes[1:]] == [
        "6 purchase intervals",
        "5 purchase intervals",
    ]
    labels = [(text.get_text(), text.xy[0]) for text in figure(2).axes[0].texts]
    assert [label for label, _ in labels] == [
        "$e^{t}$",
        "$e^{2t}$",
        "$e^{t}$",
        "$e^{4t}$",
        "$e^{t}$",
    ]
    assert labels[0][1] < 500 < labels[1][1] < labels[2][1] < 750 < labels[3][1]


def test_the_map_marks_the_transitions():
    lines = shape_map(delta="0.28..0.4").axes[0].get_lines()
    assert sorted(round(line.get_ydata()[0], 4) for line in lines) == [0.2947, 0.3244, 0.3775]
