"""The words and signs that formulas may use."""

from analytic.kernel.functions import TABLE

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξρστφχψωΓΔΘΛΦΩ",
        [
            *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota"),
            *("kappa", "lambda", "mu", "nu", "xi", "rho", "sigma", "tau", "phi", "chi", "psi"),
            *("omega", "Gamma", "Delta", "Theta", "Lambda", "Phi", "Omega"),
        ],
        strict=True,
    )
)
SPELLINGS = GREEK | {
    **{"ϵ": "epsilon", "ϕ": "phi", "ϑ": "theta", "ϱ": "rho", "µ": "mu", "ℓ": "ell", "π": "pi"},
    **{f"var{name}": name for name in ("epsilon", "phi", "theta", "rho", "sigma", "kappa")},
    **{f"var{name}": name for name in ("Gamma", "Delta", "Theta", "Lambda", "Phi", "Omega")},
    **{"Ψ": "Psi", "Ξ": "Xi", "υ": "upsilon", "∆": "Delta", "Ω": "Omega"},
    **dict.fromkeys(["∞", "infty", "infinity", "oo"], "inf"),
}
CONSTANTS = {"e", "pi", "inf"}
LETTER_COMMANDS = {*GREEK.values(), "Psi", "Xi", "Sigma", "Pi", "upsilon", "ell"}
PLAIN_VARIABLES = {*LETTER_COMMANDS, "eps", "lam", "opt", "OPT", "ALG", "Opt", "Alg", "alg"}
COSTS = {"opt", "alg", "cost", "val", "value", "profit", "regret", "sol", "lp", "gain", "loss"}
"""In any case of letters, these words name a quantity of the paper's own."""
COUNTERS = {*"ijklmn", "ell"}

FUNCTION_LETTERS = {*"fghFGO", "Gamma", "zeta", "Phi", "Theta", "Omega"}
"""Before a bracket, these would be taken for functions and not for factors."""

ACCENTS = {
    **{"hat": "hat", "widehat": "hat", "bar": "bar", "overline": "bar", "check": "check"},
    **{"tilde": "tilde", "widetilde": "tilde", "underline": "under", "mathcal": "cal"},
}
"""Each becomes part of a name, as in t_hat."""

FUNCTIONS = {
    **{word: op for op, entry in TABLE.items() for word in entry.spellings.split()},
    **{name: name for name in ("if", "sum", "product", "integral", "limit", "cbrt")},
    **{name: name for name in ("diff", "sup", "solution", "lg", "cot", "sec", "csc", "coth")},
    **{"Sum": "sum", "prod": "product", "Product": "product", "summation": "sum"},
    **{"int": "integral", "integrate": "integral", "Integral": "integral", "Derivative": "diff"},
    **{"lim": "limit", "Limit": "limit", "∑": "sum", "∏": "product", "∫": "integral", "√": "sqrt"},
    "∛": "cbrt",
}
"""Each spelling of a built-in function, with its own name."""

DERIVED = {
    **{"lg": "log(a, 2)", "log1p": "ln(1 + a)", "expm1": "exp(a) - 1", "exp2": "2^a"},
    **{"cot": "cos(a)/sin(a)", "sec": "1/cos(a)", "csc": "1/sin(a)", "coth": "cosh(a)/sinh(a)"},
    **{"cbrt": "root(a, 3)", "square": "a^2", "hypot": "sqrt(a^2 + b^2)", "erfc": "1 - erf(a)"},
    **dict.fromkeys(["asinh", "arcsinh", "arsinh"], "ln(a + sqrt(a^2 + 1))"),
    **dict.fromkeys(["acosh", "arccosh", "arcosh"], "ln(a + sqrt(a^2 - 1))"),
    **dict.fromkeys(["atanh", "arctanh", "artanh"], "ln((1 + a)/(1 - a))/2"),
    **dict.fromkeys(["sign", "sgn"], "if(a > 0, 1, if(a < 0, -1, 0))"),
    **dict.fromkeys(["pow", "power", "Pow"], "a^b"),
    **dict.fromkeys(["Rational", "Fraction"], "a/b"),
    **dict.fromkeys(["fabs", "absolute"], "abs(a)"),
    **dict.fromkeys(["comb", "binom"], "binomial(a, b)"),
    **{"maximum": "max(a, b)", "minimum": "min(a, b)", "Mod": "mod(a, b)", "Integer": "a"},
    **{"Eq": "a = b", "Ne": "a != b", "Lt": "a < b", "Le": "a <= b", "Gt": "a > b", "Ge": "a >= b"},
}
"""Functions that are read as a formula in their arguments a and b."""

KEYWORDS = {
    **{"and": "AND", "or": "OR", "not": "NOT", "implies": "IMPLIES", "iff": "IFF", "in": "IN"},
    **{"for": "FOR", "if": "IF", "then": "THEN", "as": "AS"},
    **dict.fromkeys(["otherwise", "else"], "OTHERWISE"),
    **dict.fromkeys(["where", "when", "whenever", "with", "provided", "assuming"], "WHERE"),
    **dict.fromkeys(["let", "suppose", "assume"], "WHERE"),
}
PHRASES = {
    "FORALL": r"for\s+(?:all|every|each|any)",
    "EXISTS": r"for\s+some|there\s+(?:exists?|is)(?:\s+an?(?=\s+[A-Za-z\\]{2}))?",
    "IFF": r"if\s+and\s+only\s+if",
    "IMPLIES": r"only\s+if|implies\s+that",
    "SUCH": r"such\s+that|s\.\s?t\.",
    "WHERE": r"(?:provided|assuming|suppose|assume)\s+that|as\s+long\s+as",
    "THEN": r"(?:then\s+)?we\s+have|it\s+holds\s+that",
    "OTHERWISE": r"o\.w\.|o/w",
    "NOT_IN": r"not\s+in",
}
PROPERTIES = (
    r"integers?|whole|reals?|naturals?|(?:non[-\s]?)?(?:positive|negative|zero)(?<!\bzero)|even|odd"
    r"|sequences?|functions?|strictly|(?:non[-\s]?)?(?:in|de)creasing"
)
"""What a condition may say of a variable in words."""

SIGNS = {
    "RELATION": {
        **dict.fromkeys(["<=", "≤", "⩽", "≦", r"\le", r"\leq", r"\leqslant", r"\leqq"], "le"),
        **dict.fromkeys([">=", "≥", "⩾", "≧", r"\ge", r"\geq", r"\geqslant", r"\geqq"], "ge"),
        **dict.fromkeys(["!=", "≠", r"\ne", r"\neq"], "ne"),
        **{"==": "eq", "=": "eq", "<": "lt", r"\lt": "lt", ">": "gt", r"\gt": "gt"},
        **{r"\nleq": "gt", r"\ngeq": "lt", r"\nless": "ge", r"\ngtr": "le"},
        **dict.fromkeys(["~", "∼", r"\sim", r"\thicksim"], "sim"),
        **dict.fromkeys(["≈", "≃", "≅", r"\approx", r"\simeq", r"\cong", r"\doteq"], "approx"),
        **dict.fromkeys([r"\thickapprox", r"\approxeq"], "approx"),
        **dict.fromkeys(["≡", r"\equiv"], "equiv"),
        **{r"\mid": "divides", "∣": "divides", r"\nmid": "indivisible", "∤": "indivisible"},
    },
    "NAMES": dict.fromkeys(["=:", "≕", r"\eqqcolon"], ""),
    "DEFINES": dict.fromkeys([":=", "≔", "≜", r"\coloneqq", r"\coloneq", r"\triangleq"], ""),
    "PLUS": {"+": "add"},
    "MINUS": dict.fromkeys("-−–‐", "sub"),
    "TIMES": dict.fromkeys([*"*·⋅×∗∙", r"\cdot", r"\times", r"\ast", r"\cdotp"], "mul"),
    "OVER": {**dict.fromkeys([*"/÷∕⁄", r"\div", r"\slash"], "div"), "//": "floor"},
    "MOD": {r"\bmod": "bmod", r"\mod": "mod", r"\pmod": "pmod"},
    "POWER": dict.fromkeys(["^", "**", "ˆ"], "pow"),
    "OPEN": {
        **{"(": "(", "[": "[", "{": "{", r"\{": r"\{", r"\lvert": "abs", r"\lvoid": "void"},
        **{"⌊": "floor", r"\lfloor": "floor", "⌈": "ceil", r"\lceil": "ceil"},
        **{r"\lbrace": r"\{", r"\lbrack": "[", r"\lcases": "cases"},
    },
    "CLOSE": {
        **{")": "(", "]": "[", "}": "{", r"\}": r"\{", r"\rvert": "abs", r"\rvoid": "void"},
        **{"⌋": "floor", r"\rfloor": "floor", "⌉": "ceil", r"\rceil": "ceil"},
        **{r"\rbrace": r"\{", r"\rbrack": "[", r"\rcases": "cases"},
    },
    "BAR": {"|": "", r"\vert": ""},
    "FRACTION": {
        **{f"\\{style}frac": "div" for style in ("", "d", "t", "c", "s", "nice")},
        **{f"\\{style}binom": "binomial" for style in ("", "d", "t")},
    },
    "STACKED": {r"\over": "div", r"\choose": "binomial"},
    "TO": {
        **dict.fromkeys(["->", "→", "⟶", r"\to", r"\rightarrow", r"\longrightarrow"], ""),
        **{r"\downarrow": "+", r"\searrow": "+", "↓": "+", r"\uparrow": "-", r"\nearrow": "-"},
        **{"↑": "-", r"\xrightarrow": "labelled"},
    },
    "AND": dict.fromkeys(["∧", "&", "&&", r"\land", r"\wedge"], ""),
    "OR": dict.fromkeys(["∨", r"\lor", r"\vee"], ""),
    "NOT": dict.fromkeys(["¬", r"\neg", r"\lnot"], ""),
    "IMPLIES": {
        **dict.fromkeys(["⇒", "⟹", "=>", "==>"], "arrow"),
        **dict.fromkeys([r"\implies", r"\Rightarrow", r"\Longrightarrow"], "arrow"),
        **dict.fromkeys(["⇐", "⟸", r"\impliedby", r"\Leftarrow", r"\Longleftarrow"], "back"),
    },
    "IFF": dict.fromkeys(
        ["⇔", "⟺", "<=>", r"\iff", r"\Leftrightarrow", r"\Longleftrightarrow"], "arrow"
    ),
    "FORALL": dict.fromkeys(["∀", r"\forall"], "sign"),
    "EXISTS": dict.fromkeys(["∃", r"\exists"], "sign"),
    "IN": dict.fromkeys(["∈", r"\in"], ""),
    "NOT_IN": dict.fromkeys(["∉", r"\notin"], ""),
    "HAS": dict.fromkeys(["∋", r"\ni"], ""),
    "MEET": dict.fromkeys(["∩", r"\cap"], ""),
    "UNION": dict.fromkeys(["∪", r"\cup"], ""),
    "WITHOUT": dict.fromkeys(["∖", r"\setminus", r"\backslash", r"\smallsetminus"], ""),
    "DOTS": dict.fromkeys(
        ["...", "…", "⋯", r"\dots", r"\ldots", r"\cdots", *(rf"\dots{end}" for end in "bcmo")], ""
    ),
    "SPAN": {"..": ""},
    "STOP": {".": "", ";": ""},
    "COMMA": {",": ""},
    "COLON": {":": "", r"\colon": ""},
    "SUB": {"_": ""},
    "BANG": {"!": ""},
    "MARK": {"'": "prime", "★": "star"},
    "PERCENT": {"%": "", r"\%": "escaped"},
    "ROW": {"\\\\": ""},
    "GAP": {r"\quad": "", r"\column": "column"},
}
"""For each kind of token, its spellings and what they mean. layout.py writes some of them."""
MISTYPED_SIGNS = {
    **{"=>": ">=", "> =": ">=", "= >": ">=", "=<": "<=", "< =": "<=", "= <": "<="},
    **{"<>": "!=", "=/=": "!=", "=!": "!=", "~=": "!="},
}

_REFUSED = {
    "E Ex Exp Pr P Prob Var Cov mathbb 𝔼 ℙ": "belongs to probability or to sets, which are not "
    "read: write a variable or a sum in its place",
    "pm mp ± ∓": "stands for two statements: check each sign on its own",
    "ll gg lesssim gtrsim lessapprox gtrapprox asymp propto ≪ ≫ ≲ ≳ ∝": "hides a constant: write "
    "the constant, or use O(...) with a condition such as n -> inf",
    "| Vert lVert ‖ langle ⟨ vec top nabla ∇ det dim tr otimes": "belongs to vectors and matrices, "
    "which are not read: state it for real numbers",
    "cup ∪ setminus": "belongs to sets, which are read only as ranges: write a variable for a size",
    "circ °": "is a degree or a composition: write radians, or f(g(x))",
    "limsup liminf": "is not read: use lim, or bound each term",
    "arg argmax argmin": "is not read: compare the value at the point with max or min",
    "dot ddot partial ∂": "is a derivative that names no formula: write diff(formula, x)",
    "subset subseteq cap emptyset ⊂ ⊆ ∩ ∅ #": "belongs to sets, which are read only as ranges: "
    "write a variable for a size",
    "gcd lcm deg poly polylog": "is not a known function: write out its formula, or for check "
    "define it with := in a condition",
    "begin": "opens an environment that holds no single formula: write its entries one by one",
}
REFUSALS = {name: cause for names, cause in _REFUSED.items() for name in names.split()}
"""What a command or sign is, and how else to write it."""
WRITE_OUT = "write out its formula"
"""The remedy for an unknown function, where no condition can define it."""
