import site
import sys
import tomllib

import pytest

import bootstrap
from tests.support import ROOT


@pytest.mark.parametrize("version", [(3, 10, 9), (3, 15, 0)])
def test_a_python_out_of_range_is_named_before_anything_is_installed(version, monkeypatch):
    monkeypatch.setattr(bootstrap, "install", pytest.fail)
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as refusal:
        patch.setattr(sys, "version_info", version)
        bootstrap.main(["demo"])
    assert f"needs Python 3.11 to 3.14, and this is 3.{version[1]}" in str(refusal.value)


@pytest.mark.parametrize("packages", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_a_checkout_with_latvian_letters_is_found_in_any_code_page(packages, tmp_path, monkeypatch):
    checkout, path = tmp_path / "Jānis Bērziņš", tmp_path / packages / "_editable_impl_lv_emissions.pth"
    path.parent.mkdir(parents=True)
    path.write_text(str(checkout), encoding="utf-8")
    monkeypatch.setattr(bootstrap, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])
    for _ in range(2):
        bootstrap.rewrite_path_file()
    assert path.read_bytes().isascii()
    site.addsitedir(str(path.parent))
    assert sys.path[-1] == str(checkout)


def test_the_range_is_the_declared_one():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["requires-python"]
    assert declared == f">=3.{bootstrap.OLDEST_PYTHON[1]},<3.{bootstrap.NEWEST_PYTHON[1] + 1}"
