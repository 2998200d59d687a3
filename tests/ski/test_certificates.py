import json
from fractions import Fraction
from random import Random

import pytest

from analytic import InputError, verify, write_certificate
from tests.helpers import DATA, random_tails


def verdict_of(path):
    return verify(path).claims[0]


def test_random_problems_have_certificates(tmp_path):
    random, claims = Random(8), set()
    for _ in range(150):
        write_certificate(tmp_path / "c.json", n=random.randint(2, 30), tails=random_tails(random))
        assert verdict_of(tmp_path / "c.json").verdict == "proved"
        claims.add(json.loads((tmp_path / "c.json").read_text())["claim"])
    assert claims == {"optimal", "infeasible"}


@pytest.mark.parametrize("name", ["optimal-v1.json", "infeasible-v1.json"])
def test_stored_certificates_still_verify(name):
    assert verdict_of(DATA / name).verdict == "proved"


def places(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(value, dict | list):
            yield from places(value)
        elif key not in ("format", "version", "claim"):
            yield node, key


def proves_its_claim(data):
    """The slow way, from the definitions."""
    n, dual = data["n"], data["dual"]
    tails = [(Fraction(t["gamma"]), Fraction(t["delta"])) for t in data["tails"]]
    z = [list(map(Fraction, row)) for row in dual["tails"]]
    y, f = (
        list(map(Fraction, row))
        for row in (dual.get("competitiveness", [0] * n), data.get("primal", []))
    )
    if len(z[0]) != n or min(*y, *f, *(w for row in z for w in row)) < 0:
        return False
    if not all(gamma > 1 and 0 <= delta <= 1 for gamma, delta in tails):
        return False
    a = [[Fraction(n + t, x + 1) if t <= x else 1 for t in range(n)] for x in range(n)]
    price = min(
        sum(
            y[x] * a[x][t]
            + sum(w[x] * ((a[x][t] > g) - d) for w, (g, d) in zip(z, tails, strict=True))
            for x in range(n)
        )
        for t in range(n)
    )
    if not f:
        return price > 0
    worst = max(sum(a[x][t] * f[t] for t in range(n)) for x in range(n))
    safe = all(sum(f[t] for t in range(n) if a[x][t] > g) <= d for g, d in tails for x in range(n))
    return safe and sum(f) == sum(y) == 1 and worst <= Fraction(data["ratio"]) <= price


@pytest.mark.parametrize("tails", [["2:0.2", "4:0"], ["3/2:0.1"]])
def test_changing_any_one_number(tmp_path, tails):
    path, faults = tmp_path / "c.json", set()
    write_certificate(path, n=7, tails=tails)
    data = json.loads(path.read_text())
    for parent, key in list(places(data)):
        original = parent[key]
        for change in (1, -1) if key == "n" else (Fraction(1, 10**30), Fraction(-1, 10**30), 2):
            parent[key] = original + change if key == "n" else str(Fraction(original) + change)
            path.write_text(json.dumps(data))
            verdict = verdict_of(path)
            assert verdict.accepted == proves_its_claim(data), (key, change)
            if not verdict.accepted:
                faults.add(verdict.counterexample["constraint"].split()[0])
        parent[key] = original
    assert faults >= {
        "size:",
        "dual",
        *(["tail", "competitiveness", "total", "primal"] * (len(tails) > 1)),
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_saved_again_by_an_editor(tmp_path, encoding):
    data = json.loads((DATA / "optimal-v1.json").read_text())
    text = json.dumps(data, indent=4, sort_keys=True).replace("\n", "\r\n")
    (tmp_path / "c.json").write_bytes(text.encode(encoding))
    assert verdict_of(tmp_path / "c.json").verdict == "proved"


def test_a_broken_file_gets_a_clear_error(tmp_path):
    whole = (DATA / "optimal-v1.json").read_bytes().strip()
    broken = [whole[:length] for length in range(0, len(whole), 7)]
    broken += [b"[" * 10**5, b"\xff\x00\xfe", b"[]", whole.replace(b'"n": 5', b'"n": 5, "n": 6')]
    broken += [whole.replace(b"64/247", text) for text in (b"1/0", b"1e999999999", b"nan")]
    for content in broken:
        (tmp_path / "c.json").write_bytes(content)
        with pytest.raises(InputError, match="not a readable certificate"):
            verify(tmp_path / "c.json")
    (tmp_path / "c.json").write_bytes(whole.replace(b'"version": 1', b'"version": 2'))
    with pytest.raises(InputError, match="upgrade"):
        verify(tmp_path / "c.json")
