import errno

import pytest

from pipelines.intake import inbox
from tests.intake.reading import FLOWS, HISTORY, errors, read

FILES = {"good.csv": f"{FLOWS}\nGood,2023,food,D1,5", "other.csv": f"{FLOWS}\nOther,2023,food,D1,7"}


@pytest.fixture
def break_at(monkeypatch):
    """Make a function of the intake fail whenever its first argument mentions `odd.csv`."""

    def patch(name, error=None):
        real = getattr(inbox, name)

        def failing(*arguments, **named):
            if "odd.csv" in repr(arguments[0]):
                raise error or TypeError("a slip of ours")
            return real(*arguments, **named)

        monkeypatch.setattr(inbox, name, failing)

    return patch


@pytest.mark.parametrize("function", ["parse_file", "unify_names"])
@pytest.mark.parametrize(
    "odd", [f"{FLOWS}\nOdd,2023,food,D1,1", "Organizācija: Odd\nyear,waste_type,treatment,tonnes\n2023,food,D1,1"]
)
def test_a_fault_of_ours_rejects_the_files_submitter_alone(break_at, caplog, function, odd):
    break_at(function)
    intake = read(FILES | {"odd.csv": odd})
    assert errors(intake, "code", "file", "method", "entity", "fatal") == [
        ("our_fault", "odd.csv", "waste", "Odd", False)
    ]
    assert intake.tables["waste_flows"]["organization"].to_list() == ["Good", "Other"]
    assert "Traceback" in caplog.text and "a slip of ours" in caplog.text


def test_one_in_a_file_that_names_nobody_goes_to_staff_and_is_not_cached(break_at, tmp_path, caplog):
    break_at("parse_file")
    assert errors(read({"odd.csv": "some,words"}, tmp_path), "code", "entity") == [("our_fault", None)]
    assert list(tmp_path.rglob("*.json")) == []


@pytest.mark.parametrize("function", ["parse_file", "unify_names"])
def test_one_in_a_national_table_stops_the_release(break_at, function):
    break_at(function)
    with pytest.raises(TypeError):
        read(FILES | {"odd.csv": f"{HISTORY}\n2020,managed,food,5"})


def test_so_does_a_failing_disk(break_at):
    break_at("parse_file", OSError(errno.EIO, "Input/output error"))
    with pytest.raises(OSError, match="Input/output"):
        read({"odd.csv": FILES["good.csv"]})
