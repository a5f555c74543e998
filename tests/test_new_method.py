"""The manual's example of a method works as it stands, with no other file edited."""

import os
import re
import shutil
import subprocess

import pytest

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from tests.support import COMMAND, ROOT, query, write_files


def test_the_manuals_method_is_read_gated_calculated_and_reported(tmp_path):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    files = dict(re.findall(r"^`((?:pipelines|seeds)/\S+)` [^\n]*(?:\n[^\n]+)*\n\n```\w+\n(.*?)```", page, re.M | re.S))
    assert len(files) == 4
    for name in ("pipelines", "seeds", "sql"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "dagster.yaml", tmp_path)
    write_files(tmp_path, files | {"data/inbox/a.csv": "Grower,Year,Urea\nA,2024,30\nB,2024,0\nC,2024,-1"})

    line, environment = [*COMMAND, "run", "--reports"], os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, check=False)
    assert done.returncode == 3, done.stderr

    release = Releases(DataFolder.at(tmp_path / "data")).get()
    totals = "select entity, co2e_t, provisional from emission_totals where method = 'urea' order by 1"
    assert query(release, totals) == [("A", pytest.approx(22), False), ("B", 0, True)]  # 30 t × 0.2 × 44/12.
    assert query(release, "select co2e_t from inventory_totals where category = '3.H'") == [(pytest.approx(22),)]
    assert "Urea spreading" in (tmp_path / "data/reports/latest/index.html").read_text(encoding="utf-8")
