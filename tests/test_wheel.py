"""The project as users install it: a built wheel, used outside the checkout."""

import os
import subprocess
import sys

from tests.support import ROOT


def test_the_demo_works_from_a_wheel(tmp_path):
    def python(*arguments, **options):
        answer = subprocess.run(
            [sys.executable, *arguments], capture_output=True, encoding="utf-8", check=False, **options
        )
        assert answer.returncode == 0, answer.stderr
        return answer.stdout

    python("-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=ROOT)
    site = tmp_path / "site"
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, *tmp_path.glob("*.whl"))
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert python("-c", "from pipelines.tables.shipped import *; print(shipped('seeds'))", **outside).startswith(
        str(site)
    )
    assert "Published release 1" in python("-m", "pipelines.cli", "demo", **outside)
    assert (tmp_path / "data" / "reports" / "release-1" / "index.html").exists()
    assert list(site.glob("*/lv-emissions*"))
