"""Staff answer a question once, with the row that it shows."""

import json
import re

import pytest

from tests.intake.reading import FLOWS, answer, asks, codes, fuel_card, questions, read, rows, said, total

WORDS = "submitter,part,text,means"
BIOGAS = "organization;year;origin;recovered_m3;energy_m3;flared_m3;Gāzes kvalitāte"


def offered(intake):
    """The reference files that the questions themselves propose."""
    files = {}
    for message in questions(intake):
        name, header, row = re.search(r"reference/(\S+\.csv), under the header `(.*)`: `(.*)`$", message).groups()
        files[name] = f"{files.get(name, header)}\n{row}"
    assert files
    return files


@pytest.mark.parametrize(
    "file",
    [
        fuel_card("Maiņa X", "rīta;500", "vakara;320"),
        fuel_card("Rādītājs", "Fakts;12000", "Plāns;9000"),
        fuel_card("Objekts", "Autoparks;12000", "t.sk. vedēji;9000"),
        fuel_card("Periods", "Janvāris;1000", "Februāris;1100", "Marts;900", "I ceturksnis;3000"),
        fuel_card("Periods", "Janvāris;1000", "Februāris;1100", "Marts;900", "Ziema;3000"),
        fuel_card("Rēķins", "A-102;4876,10", "A-102;4876,10"),
        fuel_card("Datums", "03.05.2023;500", "17.06.2022;320"),
        f"Daudzumi sausnā, pēc laboratorijas\n{FLOWS}\nSIA A,2023,garden,composting,850",
        f"{FLOWS}\nSIA A,2023,garden,composting,850000",
        f"{BIOGAS}\nSIA A;2023;digestion;500;450;50;65",
    ],
)
def test_the_row_that_a_question_shows_settles_it_and_changes_no_figure(file):
    asked = read(file)
    answered = read(file, reference=offered(asked))
    assert said(answered) == []
    for name in ("energy_use", "waste_flows", "biogas"):
        assert answered.tables[name].equals(asked.tables[name])


def test_an_answer_for_one_submitter_holds_for_nobody_else():
    file = f"{BIOGAS}\nSIA A;2023;digestion;500;450;50;65\nSIA B;2023;digestion;700;650;50;61"
    intake = read(file, reference={"reading_words.csv": f"{WORDS}\nSIA A,column,Gāzes kvalitāte,ch4_percent"})
    assert sorted(rows(intake, "biogas", "organization", "ch4_percent")) == [("SIA A", 65), ("SIA B", None)]
    assert intake.problems["entity"].to_list() == ["SIA B"]


def test_an_answer_leaves_out_rows_with_a_value():
    file = fuel_card("Īpašums", "savs;500", "nomāts;320")
    assert asks(read(file), "Īpašums")
    intake = read(file, reference={"reading_words.csv": f"{WORDS}\n,value,Īpašums: nomāts,left_out"})
    assert (total(intake), said(intake)) == (500, [])
    assert intake.tables["readings"].filter(read_as="left_out")["decided_by"].to_list() == [
        "reference/reading_words.csv"
    ]


def test_an_answer_names_a_product():
    file = "organization;year;use;carrier;amount;unit\nSIA A;2023;transport;Zelta lāse;500;l"
    intake = read(file, reference={"reading_words.csv": f"{WORDS}\n,value,Zelta lāse,diesel"})
    assert rows(intake, "energy_use", "carrier") == [("diesel",)]


CARD = "Datums;Čeka Nr.;Produkts;Litri;Summa, EUR\n03.01.2023;1001;DD;500;790,00\n04.11.2023;1044;95;71;110,10"


def beside(submitter, **row):
    return json.dumps({"submitter": submitter, "answers": [{"seed": "reading_words", "answer": row}] if row else []})


def test_a_bare_card_in_a_submitters_folder_raises_one_question():
    files = {"a.csv": CARD, "_answers.json": beside("SIA A")}
    assert codes(read(files)) == ["value_assumed"]
    assert read(files).tables["answer_choices"]["label"].to_list() == ["Transport", "Stationary"]
    answered = answer(files, "Stationary")
    assert set(rows(answered, "energy_use", "organization", "year", "use")) == {("SIA A", 2023, "stationary")}
    assert codes(answered) == []


def test_a_folders_answer_holds_for_no_other_folder_and_staff_overrule_it():
    row = {"part": "value", "text": "Īpašums: nomāts", "means": "left_out"}
    file = fuel_card("Īpašums", "savs;500", "nomāts;320")
    files = {"a/1/x.csv": file, "a/_answers.json": beside(None, **row), "ab/x.csv": file.replace("Piemērs", "B")}
    assert rows(read(files), "energy_use", "organization", "amount") == [
        ("SIA B", 320),
        ("SIA B", 500),
        ("SIA Piemērs", 500),
    ]
    assert total(read(files, reference={"reading_words.csv": f"{WORDS}\n,value,Īpašums: nomāts,harmless"})) == 1640


def test_a_folders_answer_confirms_a_figure_beyond_belief():
    assert codes(answer(f"{FLOWS}\nSIA A,2023,garden,composting,850000", "right")) == []


@pytest.mark.parametrize("content", ["{", "[]", '{"submitter": 5}', '{"answers": [{"seed": "units", "answer": {}}]}'])
def test_damaged_answers_are_an_error_that_stops_nothing(content):
    intake = read({"a/_answers.json": content, "a/x.csv": fuel_card("", "5")})
    assert intake.problems.select("code", "fatal").rows() == [("answers_damaged", False)]
