"""An open question keeps the figures of its own submission provisional, and no others."""

import polars as pl
import pytest

from pipelines.engine.memory import calculate
from pipelines.intake.problems import problem, problems_frame
from tests.support import sources

FLOWS = """
    organization,year,treatment,waste_type,tonnes
    A,2022,composting,food,10
    A,2023,composting,food,10
    B,2023,composting,food,10
"""


@pytest.mark.parametrize(
    ("whose", "provisional"),
    [
        ({"method": "waste", "entity": "A", "year": 2023}, {("A", 2023)}),
        ({"method": "waste", "entity": "A"}, {("A", 2022), ("A", 2023)}),
        ({"method": "waste"}, {("A", 2022), ("A", 2023), ("B", 2023)}),
        ({"method": "farm", "entity": "A"}, set()),
    ],
)
def test_a_question_marks_its_submission(whose, provisional):
    asked = problem(
        "What is it?", "Kas tas ir?", code="example", severity="warning", question=True, file="flows.csv", **whose
    )
    given = sources({"flows.csv": FLOWS}) | {"intake_problems": problems_frame([asked])}
    emitted = calculate(given)["emissions"].filter(method="waste", source="composting")
    assert set(emitted.filter(pl.col("provisional")).select("entity", "year").rows()) == provisional
