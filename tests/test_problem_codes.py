"""Every problem has a code, however it is raised."""

import ast
import inspect
import re

import pytest

from pipelines.intake.contract import Unreadable
from pipelines.intake.problems import problem
from pipelines.methods.kit import errors, questions, warnings
from pipelines.resources.database import read_queries
from tests.support import ROOT, run

SNAKE_CASE = re.compile("[a-z][a-z0-9]*(_[a-z0-9]+)+")
ENERGY = "organization,year,use,carrier,amount,unit\n"


@pytest.mark.parametrize("maker", [problem, Unreadable, errors, warnings, questions])
def test_no_problem_can_be_made_without_a_code(maker):
    assert inspect.signature(maker).parameters["code"].default is inspect.Parameter.empty


def test_every_message_in_the_source_is_given_a_code_in_snake_case():
    """A call that forgets its code would fail only when its rule is first broken."""
    makers, faults = {"problem", "error", "errors", "warning", "warnings", "question", "questions", "Unreadable"}, []
    for path in (ROOT / "pipelines").rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if (
                isinstance(call, ast.Call)
                and getattr(call.func, "id", "") in makers
                and "reports" not in path.parts[len(ROOT.parts) :]
            ):
                given = {keyword.arg: keyword.value for keyword in call.keywords}
                if call.func.id == "Unreadable" and (len(call.args) == 3 or isinstance(call.args[0], ast.Starred)):
                    given["code"] = call.args[-1]
                code = given.get("code")
                if code is None or (isinstance(code, ast.Constant) and not SNAKE_CASE.fullmatch(code.value)):
                    faults.append(f"{path.relative_to(ROOT)}:{call.lineno}")
    assert faults == []


def test_every_warning_that_sql_writes_has_its_files_name_as_its_code():
    assert all(f"'{name}' as code" in query for name, query in read_queries("warnings").items())


def test_faults_of_files_cells_and_rules_all_arrive_with_their_codes():
    inbox = {
        "damaged.xlsx": b"not a workbook",
        "damaged.zip": b"PK\x03\x04",
        "empty.csv": "",
        "unknown.csv": "a,b\n1,2",
        "cell.csv": ENERGY + "A,2023,transport,diesel,much,l",
        "rule.csv": ENERGY + "B,2023,transport,cng,5,m3",
    }
    problems = run(inbox, only=["waste"])["problems"]
    assert set(problems["file"]) == set(inbox) and problems["code"].null_count() == 0
    assert problems.filter(file="rule.csv")["code"].to_list() == ["ambiguous_cubic_metres"]
