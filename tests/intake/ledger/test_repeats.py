"""Two lines are the same only if when, where and document agree, as well as the amount."""

import json
import tempfile

import pytest

from pipelines.intake import read_inbox
from tests.intake.reading import MONTHS, answer, by_month, codes, fuel_card, power_bill, read, seeds, total, workbook
from tests.support import write_files

LINES = ("03.01.2023;A1;500", "14.02.2023;A2;320", "20.06.2023;A3;410", "05.12.2023;A4;75")
CARD = fuel_card("Datums;Čeks", *LINES)
TOTAL = fuel_card("", "1305")


def card(*lines):
    return fuel_card("Datums;Čeks", *lines)


def without_documents(*lines):
    return fuel_card("Datums", *(";".join(line.split(";")[::2]) for line in lines))


@pytest.mark.parametrize(
    ("earlier", "later", "litres", "found", "replaces"),
    [
        (card("06.03.2023;11;5000"), card("17.10.2023;52;5000"), 10000, [], False),
        (CARD, card("03.01.2023;B7;500", "09.03.2023;B8;60"), 1865, [], False),
        (CARD, CARD, 1305, [], True),
        (card(*LINES[:3]), CARD, 1305, [], True),
        (card(*LINES[:3]), card(*LINES[1:]), 1305, [], False),
        (CARD, card(*LINES[:2], LINES[3]), 1305, ["lists_differ"], True),
        (CARD, CARD.replace(";410", ";140"), None, ["files_disagree"] * 2, True),
        (
            without_documents(*LINES),
            without_documents(*LINES).replace(";410", ";140"),
            None,
            ["files_disagree"] * 2,
            True,
        ),
        (without_documents(*LINES), without_documents("03.01.2023;;40", "08.05.2023;;60"), 1405, [], False),
        (CARD, without_documents(*LINES), 2610, ["period_twice"], False),
        (fuel_card("Objekts", "Rīga;500"), fuel_card("Objekts", "Ogre;500"), 1000, [], False),
        (fuel_card("Objekts", "Rīga;500"), fuel_card("Objekts", "Rīga;520"), None, ["files_disagree"] * 2, True),
        (fuel_card("Sagatavoja", "Ilze;500"), fuel_card("Sagatavoja", "Anna;520"), None, ["files_disagree"] * 2, True),
        (TOTAL, CARD, 2610, ["period_twice"], False),
        (fuel_card("", "2000"), CARD, 3305, ["period_twice"], False),
        (TOTAL, fuel_card("", "1400"), None, ["files_disagree"] * 2, True),
        (fuel_card("Mēnesis", "Maijs;500"), fuel_card("Mēnesis", "Maijs;520"), 1020, ["period_twice"], True),
    ],
    ids=range(17),
)
def test_two_files_of_one_submitter(earlier, later, litres, found, replaces):
    with tempfile.TemporaryDirectory() as folder:
        intake = read_inbox(write_files(folder, {"a.csv": earlier, "b.csv": later}), seeds(), newest={"b.csv"})
    assert (codes(intake), [one.replaces for one in intake.meetings]) == (found, [replaces])
    assert litres is None or total(intake) == litres


def test_a_file_that_its_sender_adds_is_no_revision():
    files = {"a.csv": TOTAL, "2/b.csv": TOTAL, "2/_answers.json": json.dumps({"adding": ["b.csv"]})}
    assert (total(read(files)), codes(read(files))) == (2610, [])


def test_a_sheet_that_sums_up_the_others_is_left_out():
    sheets = {name: [line.split(";") for line in text.splitlines()] for name, text in (("Gads", TOTAL), ("Čeki", CARD))}
    intake = read({"a.xlsx": workbook(sheets)})
    assert (total(intake), codes(intake)) == (1305, [])


def test_a_month_or_a_vehicle_on_a_line_of_its_own_heads_the_rows_below():
    header, *lines = fuel_card("Datums", "03.01.2023;50", "03.01.2023;50").splitlines()
    intake = read("\n".join([header, "Auto: AB-1001", lines[0], "CD-2002", lines[1]]))
    assert (total(intake), codes(intake)) == (100, [])
    header, line = power_bill("", "100").splitlines()
    assert codes(read("\n".join([header, *(f"{month}\n{line}" for month in MONTHS)]))) == []
    assert codes(read("\n".join([header, *(f"{month}\n{line}" for month in MONTHS[:5])]))) == ["months_missing"]


def test_totals_on_a_sheet_a_month_add_up():
    sheets = {month: [line.split(";") for line in fuel_card("", "100").splitlines()] for month in MONTHS}
    intake = read({"a.xlsx": workbook(sheets)})
    assert (total(intake), codes(intake)) == (1200, [])


@pytest.mark.parametrize(
    ("name", "found"), [("Ogre", []), ("Rīga labots", ["period_twice"]), ("Lapa2", ["period_twice"])]
)
def test_a_sheets_name_is_a_place_unless_it_names_a_version(name, found):
    bills = {"Rīga": by_month(), name: by_month([700, 650, 600, 500, 420, 400, 380, 410, 480, 560, 640, 690])}
    sheets = {sheet: [one.split(";") for one in power_bill("Mēnesis", *bills[sheet]).splitlines()] for sheet in bills}
    assert codes(read({"a.xlsx": workbook(sheets)})) == found


def test_two_equal_fills_of_one_day_are_ordinary_but_a_pasted_block_is_not():
    assert codes(read(without_documents(LINES[0], *LINES))) == []
    pasted = without_documents(*LINES, *LINES)
    assert codes(read(pasted)) == ["line_repeated"]
    assert total(answer(pasted, "once")) == 1305


def test_a_credit_is_subtracted_from_another_files_line():
    intake = read({"a.csv": CARD, "b.csv": card("20.12.2023;K1;-105")})
    assert (total(intake), codes(intake)) == (1200, [])


def test_cached_lines_give_the_same_ledger(tmp_path):
    files = {"a.csv": CARD, "b.csv": without_documents(*LINES)}
    first, again = read(files, tmp_path), read(files, tmp_path)
    assert again.problems.equals(first.problems) and all(
        again.tables[one].equals(first.tables[one]) for one in first.tables
    )
