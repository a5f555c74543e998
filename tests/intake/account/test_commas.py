import pytest

from tests.intake.reading import FLOWS, errors, read, rows


def test_ditto_marks_do_not_swallow_a_row():
    [(message,)] = errors(read(f'{FLOWS},note\nA,2023,food,D1,1,"\nA,2023,paper,D1,2,"'), "message")
    assert "line 2" in message


def test_semicolons_in_every_note_are_no_delimiter():
    for note in ("weighed; dry", '"a; b; c; d; e; f; g; h; i"'):
        assert len(rows(read(f"{FLOWS},note" + f"\nA,2023,food,D1,1,{note}" * 5), "waste_flows", "tonnes")) == 5


@pytest.mark.parametrize("delimiter", ";\t")
def test_commas_in_a_title_are_no_delimiter(delimiter):
    table = "Projekts;Platība, ha;Piezīmes (suga, vecums, cits)" + "\nW;1,5;egle, priede, bērzs" * 3
    text = "Rīga, Ogre, Cēsis, Talsi\n" + table.replace(";", delimiter)
    assert rows(read(text), "clearings", "area_ha") == [(1.5,)] * 3


def test_a_note_of_two_lines_may_have_as_many_commas_as_a_row():
    assert rows(read('project,area_ha,note\nW,1,"road\noak, ash, elm"'), "clearings", "area_ha") == [(1,)]


@pytest.mark.parametrize(
    ("column", "end", "found"),
    [
        ("note", ",", [("error", "E2")]),
        ("note", "", [("warning", "E2")]),
        ("trips", ",", [("warning", "E2")]),
        ("trips", "", [("warning", "E2")]),
    ],
)
def test_decimals_that_move_into_a_blank_column_are_reported(column, end, found):
    intake = read(f"{FLOWS},{column}\nA,2023,food,D1,12,5{end}\nA,2023,paper,D1,7,25{end}")
    assert intake.problems.select("severity", "cell").rows() == found
