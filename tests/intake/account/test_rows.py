"""Rows that must not simply be added: subtotals, parts, plans, repeats and credits."""

import pytest
from openpyxl.styles import Font

from tests.intake.reading import ENERGY, asks, errors, fuel_card, read, rows, said, total, workbook

MONTHS = ("Janvāris;1000", "Februāris;1100", "Marts;900")
SAMPLES = "Kurināmais;Paraugs;Oglekļa saturs;Zemākais sadegšanas siltums;Sadegšanas siltuma vienība"


@pytest.mark.parametrize("name", ["I ceturksnis", "1. cet.", "Q1"])
@pytest.mark.parametrize("is_first", [False, True])
def test_a_quarter_is_not_added_to_its_months(name, is_first):
    lines = [f"{name};3000", *MONTHS] if is_first else [*MONTHS, f"{name};3000"]
    intake = read(fuel_card("Periods", *lines))
    assert total(intake) == 3000
    assert asks(intake, name)


@pytest.mark.parametrize("name", ["Ziema", "", "Rīgas filiāle"])
def test_a_sum_under_any_name_is_a_question(name):
    assert asks(read(fuel_card("Periods", *MONTHS, f"{name};3000")), "equals the sum of lines 2 to 4")


def test_a_subtotal_of_each_quarter_and_of_the_year():
    second = ("Aprīlis;700", "Maijs;810", "Jūnijs;650", "II ceturksnis;2160")
    assert total(read(fuel_card("Periods", *MONTHS, "I ceturksnis;3000", *second, "Pusgads;5160"))) == 5160


@pytest.mark.parametrize(
    "lines", [("Janvāris;500", "Februāris;500", "Marts;500"), ("I ceturksnis;300", "II ceturksnis;410")]
)
def test_equal_months_and_plain_quarters_are_ordinary(lines):
    intake = read(fuel_card("Periods", *lines))
    assert (total(intake), said(intake)) == (sum(int(line.split(";")[1]) for line in lines), [])


@pytest.mark.parametrize(
    ("header", "counted", "other"),
    [
        ("Objekts", "Autoparks", "t.sk. atkritumu vedēji"),
        ("Objekts", "Autoparks", "tai skaitā traktori"),
        ("Site", "Fleet", "of which lorries"),
        ("Rādītājs", "Fakts", "Plāns"),
        ("Veids", "Actual", "Budget"),
        ("Statuss", "Apstiprināts", "Anulēts"),
        ("Piezīmes", "", "anulēta"),
        ("Anulēts", "Nē", "Jā"),
    ],
)
def test_a_part_a_plan_or_a_cancelled_row_is_left_out_with_a_question(header, counted, other):
    intake = read(fuel_card(header, f"{counted};12000", f"{other};9000"))
    assert total(intake) == 12000
    assert asks(intake, other)


def test_a_row_that_is_struck_through_or_hidden_is_a_question():
    lines = [ENERGY, "SIA A,2023,transport,diesel,500,l", "SIA A,2023,transport,diesel,320,l"]

    def strike(sheet):
        for cell in sheet[3]:
            cell.font = Font(strike=True)

    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    assert asks(read({"a.xlsx": workbook({"Lapa": lines}, strike)}), "struck through")
    assert asks(read({"a.xlsx": workbook({"Lapa": lines}, hide)}), "hidden")


@pytest.mark.parametrize("header", ["Rēķina Nr.", "Pavadzīme", "Invoice", "Dokumenta numurs"])
def test_a_document_entered_twice_is_a_question(header):
    assert asks(read(fuel_card(header, "A-101;5123,45", "A-102;4876,10", "A-102;4876,10")), "A-102")
    assert said(read(fuel_card(header, "A-101;4876,10", "A-102;4876,10", "A-102;300"))) == []


def test_a_date_in_another_year_is_a_question():
    assert asks(read(fuel_card("Datums", "03.05.2023;500", "17.06.2022;320")), "17.06.2022")
    assert asks(read(fuel_card("Datums", "03.05.2023;500", "04.01.2024;320")), "04.01.2024")


@pytest.mark.parametrize("amounts", [("500", "60", "-60"), ("-60", "560"), ("300", "300,5", "−100,5")])
def test_a_credit_line_is_subtracted(amounts):
    intake = read(fuel_card("", *amounts))
    assert (total(intake), said(intake)) == (500, [])
    assert min(rows(intake, "energy_use", "amount")) >= (0,)


def test_a_credit_larger_than_the_year_is_an_error():
    assert errors(read(fuel_card("", "50", "-60")), "line", "field") == [(3, "amount")]


def test_a_sample_named_like_a_mean_counts_unless_it_is_one():
    def samples(last):
        lines = ("Kur;86,0;42,5", "Zem;86,2;42,7", "Lat;86,4;42,9", last)
        return rows(read("\n".join([SAMPLES, *(f"Dīzeļdegviela;{one};MJ/kg" for one in lines)])), "fuel_samples", "ncv")

    assert len(samples("Vid;87,0;42,3")) == 4
    assert len(samples("Vid;86,2;42,7")) == 3


def test_a_table_that_lacks_a_column_of_amounts_is_an_error():
    lines = "SIA A;2023;digestion;500;450\n" * 3
    assert errors(read(f"organization;year;origin;recovered_m3;energy_m3\n{lines}"), "field") == [("flared_m3",)]
