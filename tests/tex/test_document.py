"""Structure, macros, files and marks. Nothing here reads a formula."""

import codecs

import pytest

from analytic import InputError, LimitError
from analytic.tex.document import displays_in


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(source, others=()):
        for name, text in {"main.tex": source, **dict(others)}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return displays_in((tmp_path / "main.tex").relative_to(tmp_path))

    return call


def bodies(displays):
    assert not [display.fault for display in displays if display.fault]
    return ["".join(d.text.split()).removeprefix(r"\[").removesuffix(r"\]") for d in displays]


@pytest.mark.parametrize(
    ("source", "found"),
    [
        (r"$a$$b$ \$ $$c$$ \\[2pt] \(d\) \[e\]", "c e"),
        (r"$a \text{ if $b$}$ $$c \text{ if $d$}$$", r"c\text{if$d$}"),
        ("% \\[a\\]\n100\\% \\[b % c\n\\]", "b"),
        (r"\verb|\[a\]| \begin{verbatim}$$\end{verbatim}\url{a%b}\[c\]", "c"),
        (r"\begin{comment}\[a\]\end{comment}\excludecomment{x}\begin{x}\[b\]\end{x}\[c\]", "c"),
        (r"\iffalse\[a\]\ifx ab\fi\[b\]\else\[c\]\fi\[d \iff e\]", r"c d\iffe"),
        (r"\newif\iflong\longtrue\iflong\[a\]\else\[b\]\fi", "a"),
        (r"\begin{document}\[a\]\end{document}\[b\]", "a"),
        ("a stray $ sign\n\n\\[a\\] and $ more \\[b\\]", "a b"),
        (r"\newcommand{\ignore}[1]{}\ignore{\[a\]}\[b\]", "b"),
        (r"\def\be{\begin{align}}\def\ee{\end{align}}\be a\ee", r"\begin{align}a\end{align}"),
        (r"\newenvironment{eq}{\[}{\]}\begin{eq}a\end{eq}\[b\]", "a b"),
        (r"\newenvironment{br}{(}{)}\[\begin{br}a\end{br}\]", "(a)"),
    ],
)
def test_what_counts_as_a_display(read, source, found):
    assert bodies(read(source)) == found.split()


@pytest.mark.parametrize(
    ("definitions", "use", "meaning"),
    [
        (r"\newcommand\a{x}\renewcommand*{\a}{y}\providecommand{\a}{z}", r"\a", "y"),
        (r"\newcommand{\p}[2][2]{#2^{#1}}", r"\p{x}+\p[3]y", "x^{2}+y^{3}"),
        (r"\newcommand{\p}[2]{#1/#2}", r"\p123", "1/23"),
        (r"\def\p(#1,#2){#2-#1}", r"\p(a,{b,c})", "{b,c}-a"),
        (r"\def\s{a+b}", r"\frac\s2", r"\frac{a+b}{2}"),
        (r"\def\m#1{\def\n##1{#1##1}}\m a", r"\n b", "ab"),
        (r"\DeclareMathOperator*{\opt}{OPT}", r"\opt", r"\operatorname{OPT}"),
        (r"\DeclarePairedDelimiter\abs||", r"\abs*{x}\abs[\big]y", r"\left|x\right|\left|y\right|"),
        (r"\def\a{\@ifstar{s}{p}}", r"\a*\a", "sp"),
        (r"\NewDocumentCommand\p{O{2}m}{#2^#1}", r"\p x\p[3]y", "x^2y^3"),
        (r"\let\t\phi\let\phi\varphi\let\varphi=\t", r"\phi\varphi", r"\varphi\phi"),
        (r"\let\old\ln\renewcommand{\ln}{2\old}", r"\ln", r"2\ln"),
        (r"\newcommand{\e}{\ensuremath{\epsilon}\xspace}", r"\e", r"\epsilon"),
        (r"\def\e{\ifmmode x\else$x$\fi}\e", r"\e", "x"),
        (r"\def\a{x}{\def\a{y}}\begin{lemma}\def\a{z}\end{lemma}", r"\a", "x"),
        (r"\def\a{x}{\gdef\a{y}}", r"\a", "y"),
        (r"\documentclass{a}\AtBeginDocument{\def\a{x}}\begin{document}", r"\a", "x"),
        (r"\renewcommand{\left}{\mathopen{}\mathclose\bgroup}", r"\left(", r"\left("),
    ],
)
def test_macros(read, definitions, use, meaning):
    assert bodies(read(rf"{definitions}\[{use}\]")) == [meaning]


@pytest.mark.parametrize(
    "definitions",
    [
        r"\def\a{\ifnum1>0 x\else\a\fi}",
        r"\def\a{\csname x\endcsname}",
        r"\ifdefined\long\def\a{1}\else\def\a{2}\fi",
        r"\documentclass{a}\ifthenelse{x}{\newcommand\a{1}}{\newcommand\a{2}}",
        r"\def\b{1}\edef\a{\b}\def\b{2}",
        r"\NewDocumentCommand\a{s}{x}",
    ],
)
def test_a_macro_that_needs_tex_is_not_guessed(read, definitions):
    first, second = read(rf"{definitions}\[\a\]\[b\]")
    assert (r"\a stands for" in first.fault, second.fault) == (True, "")


def test_an_unclosed_display_spoils_no_other(read):
    found = read("\\[a\n\\[b\\] $$c\n\nd \\begin{lemma}\\[e\\end{lemma} \\[f\\] \\[")
    assert ["never closed" in d.fault for d in found] == [True, False, True, True, False, True]


def test_each_line_keeps_its_place(read):
    source = (
        "\\def\\two{a\n+b}\n\\input{parts/one}\n\\begin{align}\n% note\n\\two\n\n=c\\end{align}"
    )
    others = {"parts/one.tex": "\n\\input two \\endinput\n\\[x\\]", "parts/two.tex": "\\[y\\]"}
    inner, outer = read(source, others)
    assert inner.places == (("parts/two.tex", 1),)
    lines = [text.strip() for text in outer.text.split("\n")]
    assert lines == [r"\begin{align}", "a +b", r"=c\end{align}"]
    assert [line for _, line in outer.places] == [4, 6, 8]


def test_the_authors_package_gives_macros_alone(read):
    package = r"\RequirePackage{own}\input{system.cfg}\def\a{x}\[y\]"
    source = r"\usepackage{amsmath, own}\input{glyphtounicode}\IfFileExists{no}{\input{no}}{}\[\a\]"
    assert bodies(read(source, {"own.sty": package})) == ["x"]


@pytest.mark.parametrize(
    "package",
    [
        r"\ifx\a\b\endinput\fi\def\a{x}",
        r"\def\a{x}\iffalse",
        r"\def\a{x}\ifnum1>0",
        r"\def\a{x}\def\b#1",
        r"\def\a{x}\def\cite{\@cite}\def\@cite{\cite}",
    ],
)
def test_a_packages_tricks_end_with_it(read, package):
    source = r"\usepackage{own}\newif\ifb\btrue\cite{key}\ifb\[\a\]\else\[y\]\fi"
    assert bodies(read(source, {"own.sty": package})) == ["x"]


def conditions(displays):
    return [" ".join(d.conditions) if d.marks else None for d in displays if d.text]


def in_environments(source):
    signs = {"<": "begin{lemma}", ">": "end{lemma}", "(": "begin{proof}", ")": "end{proof}"}
    return "".join(f"\\{signs[c]}" if c in signs else c for c in source)


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("% analytic: where a; b\ntext \\[1\\] \\[2\\]", ["a b", None]),
        ("%analytic:where a\n %% Analytic : let b\n\\[1\\]", ["a b"]),
        ("% analytic: where a\\% % b; c\n\\[1\\]", ["a\\%"]),
        ("% analytic:\n\\[1\\]\n% analytic: check\n\\[2\\]", ["", ""]),
        ("% % analytic: where a\n% analytic continuation\n\\[1\\]", [None]),
        ("\\def\\R{r}% analytic: where \\R\\;s\n\\[1\\]", ["r\\;s"]),
        ("\\begin{align} % analytic: where a\n1\\end{align}\\[2\\]", ["a", None]),
        ("<% analytic: where a\n\\[1\\]\\[2\\]>(\\[3\\])", ["a", None, None]),
        ("% analytic: where a\n<\\[1\\]> so (\\[2\\]\n% analytic: b\n\\[3\\])\\[4\\]",
         ["a", "a", "a b", None]),
        ("% analytic: where a\n<\\[1\\]><>(\\[2\\])", ["a", None]),
        ("% analytic: where a\n<\\[1\\]>()(\\[2\\])", ["a", None]),
        ("% analytic: where a\n<\\[1\\]>([Proof of Theorem 2]\\[2\\])", ["a", None]),
        ("% analytic: where a\n<\\label{l}>([\\ref{m}]\\[1\\])([\\cref{l}]\\[2\\])", [None, "a"]),
        ("% analytic: where a\n<\\[1\\]\n% analytic: skip, as it is assumed\n\\[2\\]>", ["a"]),
    ],
)  # fmt: skip
def test_what_a_comment_marks(read, source, found):
    assert conditions(read(in_environments(source))) == found


def gaps(displays):
    return [(display.places[0][1], display.fault) for display in displays if not display.text]


@pytest.mark.parametrize(
    ("source", "lines"),
    [
        ("% analytic: a\n<$x$>(\\[1\\])", [2]),
        ("<\n% analytic: a\n$x$>(\\[1\\])", [1]),
        ("% analytic: a\n<\\label{l}>\\[1\\]([\\ref{l}]\\[2\\])", [2]),
        ("% analytic: a\n<\\[1\\]>(\\[2\\])", []),
        ("% analytic: a\n<\n% analytic: skip\n\\[1\\]>(\\[2\\])", []),
        ("<$x$>\n% analytic: a\n(\\[1\\])", []),
        ("% analytic: a\ntext <$x$> \\[1\\]", []),
        ("% analytic: skip\n<$x$>(\\[1\\])\\[2\\]", []),
    ],
)
def test_a_marked_statement_with_no_display_is_a_gap(read, source, lines):
    found = gaps(read(in_environments(source)))
    assert [line for line, _ in found] == lines
    assert all("statement has no display" in fault for _, fault in found)


@pytest.mark.parametrize(
    "comment",
    [
        *("analytic where x > 0", "Analytic; let g(t) := t", "analytic - where n integer"),
        *("analytics: where x \\in [0, 1]", "anlaytic: check", "analytic skip, as it is assumed"),
        *("analytic 0 < \\eps < 1", "analytic n integer", "analytic format 1"),
    ],
)
def test_a_mistyped_comment_is_a_gap_and_marks_nothing(read, comment):
    found = read(f"\n% {comment}\n\\[1\\]")
    ((line, fault),) = gaps(found)
    assert (line, "with the colon" in fault, conditions(found)) == (2, True, [None])


@pytest.mark.parametrize(
    "comment",
    [
        *("analytic continuation of f", "analytic for |z| < 1", "analytic where it converges"),
        *("analytic check of the bound", "analysis: where x > 0", "analytical solution: x = 1"),
        *("% analytic: where x > 0", "analytic", "analytic in (0, 1)"),
    ],
)
def test_a_remark_is_no_mistyped_comment(read, comment):
    assert gaps(read(f"% {comment}\n\\[1\\]")) == []


SAVED = "Café\n% analytic: where x ± 1\n\\[ a × b\n= c² \\]\n"


@pytest.mark.parametrize(
    "data",
    [
        SAVED.encode("utf-8-sig"),
        SAVED.replace("\n", "\r\n").encode(),
        SAVED.replace("\n", "\r").encode(),
        SAVED.encode("latin-1"),
        SAVED.encode("utf-16"),
        SAVED.encode("utf-16-le"),
        SAVED.encode("utf-32"),
        codecs.BOM_UTF16_BE + SAVED.encode("utf-16-be"),
        SAVED[:5].encode("latin-1") + SAVED[5:].encode(),
    ],
    ids=range(9),
)
def test_a_file_as_editors_save_it(read, data):
    assert read(data) == read(SAVED)


@pytest.mark.parametrize(
    ("source", "others", "cause"),
    [
        ("\\def\\a{\\a}\n\\[\\a\\]", {}, r"main.tex:2: the macro \\a expands for ever"),
        (r"\def\a{\b x}\def\b{\a\a}\a", {}, "expands for ever"),
        (r"\def\a#1{\a{#1#1}}\[\a x\]", {}, "expands for ever"),
        (r"\newenvironment{a}{\begin{a}}{}\begin{a}", {}, "expands for ever"),
        (r"\input{a}", {"a.tex": r"\input main"}, "a.tex:1: .*main.tex -> a.tex -> main.tex"),
        ("\n\\include{gone}", {}, "main.tex:2: cannot read 'gone': no such file"),
        (r"\def\a{\input{\a}}\a", {}, "expands for ever"),
        (r"\frac{" * 2000, {}, "never closed"),
        (r"\input{../other}", {}, "outside the paper's folder"),
        (b"%PDF-1.5", {}, "not text"),
        ("only $x$", {}, "no displayed formula"),
        ("% analytic: where a\n$x$", {}, "no displayed formula"),
        ("\\[1\\] % analytic: where a\n\\[2\\]", {}, "line above"),
        ("% analytic: where x^{2\n\\[1\\]", {}, "braces"),
        ("% analytic: format 2\n\\[1\\]", {}, "upgrade"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input(read, source, others, cause):
    with pytest.raises(InputError, match=cause):
        read(source, others)


def test_a_link_out_of_the_folder_is_not_followed(tmp_path):
    (tmp_path / "paper").mkdir()
    (tmp_path / "private.tex").write_text(r"\[1\]")
    (tmp_path / "paper" / "part.tex").symlink_to(tmp_path / "private.tex")
    (tmp_path / "paper" / "main.tex").write_text(r"\input{part.tex}")
    with pytest.raises(InputError, match="outside"):
        displays_in(tmp_path / "paper" / "main.tex")


def test_a_huge_file_is_refused(tmp_path):
    with (tmp_path / "huge.tex").open("wb") as file:
        file.truncate(10**8)
    with pytest.raises(LimitError, match="5 MB"):
        displays_in(tmp_path / "huge.tex")
