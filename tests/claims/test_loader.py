import pytest

from analytic import verify
from analytic.claims import loader

FILES = {
    "__init__.py": "",
    "model.py": "from analytic import Claim\nBASE = Claim('base', '1 = 1')",
    "first/early.py": "from ..second.deep.late import LATE, Claim\nEARLY = Claim('early', '2 = 2')",
    "second/__init__.py": "",
    "second/deep/late.py": "from ...model import BASE, Claim\nLATE = Claim('late', '3 = 3')",
}


@pytest.fixture
def folder(tmp_path):
    for name, source in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(source)
    return tmp_path


def test_nested_folders_give_each_claim_once(folder):
    assert [claim.id for claim in loader.load_folder(folder)] == ["late", "early", "base"]


def test_one_file_imports_from_the_rest_of_its_package(folder):
    claims = loader.load([folder / "second" / "deep" / "late.py"])
    assert [claim.id for claim in claims] == ["base", "late"]


def test_a_claim_file_of_a_user_is_run_once(tmp_path):
    log = tmp_path / "log"
    (tmp_path / "many.py").write_text(
        "from pathlib import Path\n"
        "from analytic import Claim, Setting\n"
        f"with Path({str(log)!r}).open('a') as log:\n    log.write('run')\n"
        "S = Setting(integers='n', instances=lambda _: ({'n': n} for n in range(99)))\n"
        "CLAIMS = [Claim(f'c{k}', f'n + {k} >= n', S) for k in range(30)]"
    )
    assert verify(tmp_path / "many.py").as_expected
    assert log.read_text() == "run"
