"""The rest of a line, and of its file, is evidence about its amount."""

import pytest
from openpyxl.styles import Alignment

from tests.intake.reading import KWH, answer, by_month, codes, fuel_card, power_bill, read, rows, total, workbook

WEIGHED = "Organizācija: SIA A\nDatums;Auto;Atkritumu veids;Apstrādes veids;{}\n03.05.2023;AB-1230;garden;R3A;{}"


@pytest.mark.parametrize(
    ("header", "cells", "tonnes", "found"),
    [
        ("Bruto, kg;Tara, kg;Neto", "18420;11200;7220", 7.22, []),
        ("Bruto, kg;Tara, kg;Neto", "18420;11200;7,22", 7.22, []),
        ("Bruto, kg;Tara, kg;Neto", "1820;1120;700\n04.05.2023;AB-1;garden;R3A;;1120;300", 1, []),
        ("Neto;Cena, EUR/kg;Summa", "7220;0,05;361,00", 7.22, []),
        ("Bruto, kg;Tara, kg;Neto, t", "820;600;220", 220, ["unit_contradicted"]),
        ("Bruto;Tara;Neto", "18420;11200;7220", 7220, ["line_beyond_belief"]),
    ],
)
def test_other_figures_give_the_unit(header, cells, tonnes, found):
    intake = read(WEIGHED.format(header, cells))
    assert (total(intake, "waste_flows", "tonnes"), codes(intake)) == (tonnes, found)


@pytest.mark.parametrize(
    ("file", "right", "found"),
    [
        (fuel_card("Summa, EUR", "790;500", "537,20;340", "-537,20;340"), 500, []),
        (fuel_card("Summa, EUR", "-790;500", "-537,20;340"), 840, []),
        (fuel_card("Summa, EUR", "790;500", "-12;340"), 840, ["money_negative"]),
        (fuel_card("", "500", "60,00-", "(40)"), 400, []),
        (fuel_card("Zqa;Zqb;Zqc", "80;5200;110;5170", "35;2210;20;2225"), 7395, []),
        (power_bill("Skaitītājs", "Galvenais;1820", "Apakšskaitītājs 1;960"), 1820, ["row_marked_part"]),
        (power_bill("Veids", "No tīkla;1820", "Nodots tīklā;400"), 1820, ["row_marked_not_used"]),
        (fuel_card("Objekts", "Autoparks;12000", "   vedēji;7000"), 12000, ["row_indented"]),
        (fuel_card("Objekts", "Autoparks;12000", "- vedēji;7000"), 12000, ["row_indented"]),
        (power_bill("Mēnesis", *by_month(), "Vidēji mēnesī;981,75", "Max;1302"), sum(KWH), []),
        (power_bill("Mēnesis", *by_month(), "Zq;982"), sum(KWH) + 982, ["row_may_be_mean"]),
    ],
    ids=range(11),
)
def test_a_line_is_read_with_the_rest_of_it(file, right, found):
    intake = read(file)
    assert (total(intake), codes(intake)) == (right, found)


def test_a_part_that_a_cell_style_indents_is_a_question():
    def indent(sheet):
        sheet["A3"].alignment = Alignment(indent=2)

    lines = [line.split(";") for line in fuel_card("Objekts", "Autoparks;12000", "Vedēji;7000").splitlines()]
    intake = read({"a.xlsx": workbook({"Lapa": lines}, indent)})
    assert (total(intake), codes(intake)) == (12000, ["row_indented"])


def test_another_fuel_in_a_harmless_column_is_a_question():
    file = fuel_card("Marka", "B7;800", "HVO100;5000")
    assert codes(read(file)) == ["other_item_named"]
    assert rows(answer(file, "HVO"), "energy_use", "carrier", "amount") == [("diesel", 800), ("hvo", 5000)]


def test_a_title_stands_for_a_column_only_if_it_speaks_of_nothing_else():
    table = "Organizācija: SIA A\nDatums;Atkritumu veids;Daudzums, t\n03.05.2023;garden;7"
    assert rows(read(f"Kompostēšanas žurnāls\n{table}"), "waste_flows", "treatment") == [("composting",)]
    assert codes(read(f"Poligons Ezeri\n{table}")) == ["column_missing"]


def test_kilowatt_hours_of_nothing_named_are_electricity_with_a_question():
    intake = read("\n".join(["Organizācija: SIA A", "Gads: 2023", "Mēnesis;Patēriņš, kWh", *by_month()]))
    assert set(rows(intake, "energy_use", "carrier", "use")) == {("grid_electricity", "stationary")}
    assert codes(intake) == ["value_assumed"]
