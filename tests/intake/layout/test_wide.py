"""Tables with years, site types or waste types across the top."""

import pytest

from tests.intake.reading import errors, read, rows, warnings, workbook

COLUMNS = ("year", "site_type", "waste_type", "tonnes")
BY_SITE = [(2001, "managed", "mixed", 0), (2001, "unmanaged", "mixed", 1100), (2002, "managed", "mixed", 2500)]
BY_TYPE = [(2001, "unmanaged", "food", 1100), (2001, "unmanaged", "paper", 2500)]


@pytest.mark.parametrize(
    "table",
    [
        "Table 7.6 Disposed solid waste amounts (kt)\nYear,Managed,Unmanaged,Total\n2001,NO,1.1,1.1\n2002,2.5,,2.5",
        "Gads;Poligoni, tūkst. t;Izgāztuves, t\n2001;-;1 100\n2002;2,5;",
        "Year,Managed,Unmanaged\n,Gg,Gg\n2001,NO,1.1\n2002,2.5,",
        "Gads;Apglabātie atkritumi (tonnas);\n;Pārvaldīta;Nepārvaldīta\n2001;NO;1100\n2002;2500;",
        ",Managed,Unmanaged\n2001,NO,1.1\n2002,2.5,\n\nUnit: thousand tonnes",
        '"Apglabātie atkritumi, tonnas"\n\n"";"2001";"2002"\nPavisam;1100;2500\nPārvaldīta;-;2500\nNepārvaldīta;1100;',
    ],
)
def test_history_by_site_type(table):
    intake = read(table)
    assert (rows(intake, "landfill_history", *COLUMNS), warnings(intake)) == (BY_SITE, [])


@pytest.mark.parametrize(
    "table",
    [
        "Waste disposed in unmanaged sites (kt)\nYear,Food,Paper,Total\n2001,1.1,2.5,3.6",
        "Nepārvaldītajās vietās apglabātais, tūkst. t\nGads;Pārtika;Papīrs;KOPĀ\n2001;1,1;2,5;3,6",
        "year,site_type,food (t),paper (t)\n2001,unmanaged,1100,2500",
        "kt\nYear,Unmanaged,,Managed,\n,Food,Paper,Food,Paper\n2001,1.1,2.5,,",
        "kt\nYear,Food,Paper\nManaged\nUnmanaged\n2001,1.1,2.5",
    ],
)
def test_history_by_waste_type(table):
    assert rows(read(table), "landfill_history", *COLUMNS) == BY_TYPE


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("Year,Managed,Unmanaged\n2001,1,2", "ambiguous"),
        ("Year,Food,Paper\n2001,11,25", "ambiguous"),
        ("year,site_type,waste_type,DDOCm\n2001,managed,food,5", "ambiguous"),
        ("kt\nYear,Food,Paper\n2001,1,2", "site_type"),
        ("Managed and unmanaged sites (kt)\nYear,Food,Paper\n2001,1,2", "site_type"),
        ("kt\nYear,Managed,Uncategorised\n2001,1,2", "would be lost"),
        ("kt\nYear,Managed,Unmanaged\n2001,1,NE", "not known"),
        ("kt\nYear,Managed,Unmanaged\n2001,1,…", "not known"),
        ("kt\nYear,Managed,Unmanaged,Total\n2001,,,5", "has a total"),
        ("kt\nYear,Managed,Unmanaged\n1950-1960,1,2", "not a year"),
        ("kg per capita\nYear,Managed,Unmanaged\n2001,1,2", "cannot be converted"),
        ("Methane recovered (kt)\nYear,Managed,Unmanaged\n2001,1,2", "would be read as"),
        ("Methane recovered\nkt\nYear,Managed,Unmanaged\n2001,1,2", "would be read as"),
    ],
)
def test_a_doubtful_national_table_publishes_nothing(table, said):
    found = errors(read(table), "message", "fatal")
    assert found and all(said in message and fatal for message, fatal in found)


def test_included_elsewhere_warns():
    intake = read("t\nYear,Managed,Unmanaged\n2001,IE,2")
    assert rows(intake, "landfill_history", "tonnes", "cells")[0] == (0, "year=A3 site_type=B2 tonnes=B3")
    assert "included elsewhere" in warnings(intake)[0]


@pytest.mark.parametrize(
    "table", ["Year,Food,Paper\n2001,60,40", "Composition in managed sites (%)\nWaste type,2001\nFood,60\nPaper,40"]
)
def test_shares_are_the_composition(table):
    assert rows(read(table), "landfill_composition", "waste_type", "share_percent") == [("food", 60), ("paper", 40)]


def test_an_organisations_years_across():
    table = "Organizācija;Izmantošana;Energonesējs;Vienība;2022. g.;2023. g.;Piezīmes\nA;Transports;Dīzelis;l;5;6;labi"
    assert rows(read(table), "energy_use", "year", "amount", "unit") == [(2022, 5, "l"), (2023, 6, "l")]


def test_the_waste_models_accumulated_carbon_is_an_opening_stock():
    sheet = [
        ["Managed sites"],
        [
            "Year",
            "Amount deposited",
            "MCF",
            "DDOCm deposited",
            "DDOCm accumulated in SWDS end of year",
            "CH4 generated",
        ],
        [None, "W", "MCF", "D = W * DOC * DOCf * MCF", "H = B + (H last year * exp1)", "Q = E * 16/12 * F"],
        [None, "Gg", "fraction", "Gg", "Gg", "Gg"],
        [2022, 100, 1, 7.5, 48.25, 5],
    ]
    intake = read({"a.xlsx": workbook({"Food": sheet})})
    assert rows(intake, "landfill_opening_stock", *COLUMNS[:3], "ddocm_t") == [(2022, "managed", "food", 48250)]


def test_any_yearly_amount_may_have_years_across():
    assert rows(read("farm,animal,2023,2024\nA,dairy_cows,5,6"), "farm_animals", "year", "head") == [
        (2023, 5),
        (2024, 6),
    ]


def test_years_alone_do_not_make_a_national_table():
    assert errors(read("indicator,2023,2024\nturnover,5,6"), "fatal") == [(False,)]


def test_a_year_that_heads_two_columns_is_not_added_up():
    table = "organization,use,carrier,unit,Plāns,Fakts\n,,,,2023,2023\nA,transport,diesel,l,5,6"
    assert errors(read(table), "entity", "cell") == [("A", "F1")]


def test_two_halves_of_a_year_add_up():
    intake = read("organization,use,carrier,unit,I pusgads,II pusgads\n,,,,2023,2023\nA,transport,diesel,l,5,6")
    assert rows(intake, "energy_use", "amount") == [(5,), (6,)]
    assert warnings(intake) == []
