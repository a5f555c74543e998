"""A method with no input is skipped, and that changes no table."""

import pytest

from pipelines.engine.memory import calculate
from pipelines.engine.plan import list_planned_tables, plan
from pipelines.engine.runner import PlannedStep
from pipelines.tables.shipped import shipped
from tests.support import sources

FAULTY = "farm,year,animal,head\nOzoli,2024,dairy_cows,many"
INBOXES = {"empty": {}, "others": {"stands.csv": shipped("data", "examples", "forest", "stands.csv"), "a.csv": FAULTY}}


@pytest.mark.parametrize("inbox", INBOXES)
def test_skipping_changes_nothing(inbox, monkeypatch):
    given = sources(INBOXES[inbox])
    quick = calculate(given)
    skipped = {step.method for step in plan() if step.is_idle(quick) and step.gated}
    assert "measures" in skipped and ("farm" in skipped) == (inbox == "empty")
    monkeypatch.setattr(PlannedStep, "is_idle", lambda step, tables: step.name == "draw")
    for name, rows in calculate(given).items():
        columns = list_planned_tables()[name].names
        assert quick[name].select(columns).equals(rows.select(columns)), name
