"""A column is read, harmless or open, and an open one that could change a figure is a question."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.intake.reading import FLOWS, asks, errors, fuel_card, read, rows, said, total

BIOGAS = "Organizācija;Gads;Izcelsme;Atgūts;Izmantots enerģijai;Sadedzināts lāpā"
RECOVERED = "SIA Piemērs;2023;digestion;500000;450000;50000"
# No word of either language, and so no header that the seeds know, begins like these.
UNKNOWN = st.text("abcdeghiklmnoprstuvz", min_size=2, max_size=8).map("Zq{}".format)
ADDED_UP = {
    "organization;year;use;carrier;unit;amount": "SIA A;2023;transport;diesel;l",
    "organization;year;waste_type;treatment;tonnes": "SIA A;2023;food;landfill",
    "farm;year;product;tonnes": "ZS A;2024;urea",
    "project;land_use;area_ha": "Parks;grassland",
}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    table=st.sampled_from(sorted(ADDED_UP)),
    header=UNKNOWN,
    marks=st.lists(UNKNOWN | st.sampled_from(["", "A", "B", "1", "2", "7,5", "jā", "nē"]), min_size=2, max_size=5),
    data=st.data(),
)
def test_an_unknown_column_that_tells_added_rows_apart_is_always_quoted(table, header, marks, data):
    marks = [*marks[:-1], "Zq"] if len(set(marks)) == 1 else marks
    at = data.draw(st.integers(0, table.count(";") + 1))
    amounts = data.draw(st.lists(st.integers(1, 90), min_size=len(marks), max_size=len(marks)))
    lines = [table.split(";"), *([*ADDED_UP[table].split(";"), str(amount)] for amount in amounts)]
    for line, cell in zip(lines, [header, *marks], strict=True):
        line.insert(at, cell)
    assert asks(read("\n".join(map(";".join, lines))), header)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Datums;Čeka Nr.;Auto Nr.;Cena, EUR;Piezīmes", "03.01.2023;1001;AA-0001;801,50;", "17.02.2023;1044;AA-2;5;x"),
        ("Nr. p. k.;Mēnesis;Piegādātājs;Summa bez PVN", "1;Janvāris;SIA A;700,10", "2;Februāris;SIA B;512,00"),
        ("Invoice no;Date;Vehicle;Driver;Site", "17;2023-01-03;Truck 1;JB;North", "18;2023-02-01;Truck 2;AK;South"),
        ("Objekta adrese;Odometra rādījums;Paraksts", "Rīga;120500;", "Ogre;98000;"),
    ],
)
def test_ordinary_extra_columns_bring_no_message(header, first, second):
    intake = read("Degvielas kartes pārskats\n" + fuel_card(header, f"{first};500", f"{second};320"))
    assert (total(intake), said(intake)) == (820, [])
    readings = dict(intake.tables["readings"].filter(part="column").select("text", "read_as").rows())
    assert {readings[one] for one in header.split(";")} == {"harmless"}
    assert readings["Apjoms"] == "energy_use.amount"


def test_an_unknown_column_that_changes_nothing_is_only_listed():
    intake = read(fuel_card("Zqaa", "tas pats;500", "tas pats;320"))
    assert said(intake) == []
    assert intake.tables["readings"].filter(text="Zqaa").select("read_as", "decided_by").rows() == [
        ("open", "no_effect")
    ]


@pytest.mark.parametrize("header", ["Metāna saturs, %", "CH4, %", "Methane content (%)", "Metāna īpatsvars biogāzē, %"])
def test_a_share_under_an_everyday_name_is_used_or_asked_of(header):
    intake = read(f"{BIOGAS};{header}\n{RECOVERED};65")
    assert rows(intake, "biogas", "ch4_percent") == [(65,)] or asks(intake, header)


def test_the_everyday_name_of_the_methane_share_needs_no_question():
    intake = read(f"{BIOGAS};Metāna saturs, %\n{RECOVERED};65")
    assert (rows(intake, "biogas", "ch4_percent"), said(intake)) == ([(65,)], [])


def test_an_unknown_column_beside_a_default_is_a_question():
    assert asks(read(f"{BIOGAS};Gāzes kvalitāte\n{RECOVERED};65"), "Gāzes kvalitāte")


@pytest.mark.parametrize("header", ["Alternatīva", "Variants", "Izvietojuma variants", "Option"])
def test_alternatives_under_an_everyday_name_are_not_added_up(header):
    intake = read(f"Projekts;{header};Platība;Zemes izmantošanas veids\nParks;A;2;grassland\nParks;B;1,5;grassland")
    assert rows(intake, "clearings", "scenario", "area_ha") == [("A", 2), ("B", 1.5)]


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Volume,Unit,Unit price,Amount,Currency", "12000,l,1.60,19200.00,EUR"),
        ("Amount,Currency,Quantity,Unit", "19200.00,EUR,12000,l"),
        ("Litres,Amount (EUR)", "12000,19200.00"),
        ("Daudzums,Vienība,Summa,Valūta", "12000,l,19200.00,EUR"),
    ],
)
def test_money_is_never_read_as_fuel(header, line):
    intake = read(f"Organisation,Year,Use,Energy carrier,{header}\nSIA Piemērs,2023,transport,diesel,{line}")
    assert (rows(intake, "energy_use", "amount", "unit"), said(intake)) == ([(12000, "l")], [])


def test_an_amount_that_may_be_money_is_a_question():
    header = "Organisation,Year,Use,Energy carrier,Filled,Unit,Amount,Currency"
    assert asks(read(f"{header}\nSIA Piemērs,2023,transport,diesel,12000,l,19200.00,EUR"), "Amount")


def test_a_file_like_no_table_is_not_told_that_it_resembles_one():
    [(message,)] = errors(read("Vārds;Uzvārds;Gads;Alga\nA;B;2023;1200"), "message")
    assert "No table has the headers" in message
    assert "would also need" not in message


def test_the_one_column_that_could_be_a_missing_one_is_taken_with_a_question():
    intake = read(f"{FLOWS.replace('tonnes', 'Zqaa')}\nSIA A,2023,food,landfill,100")
    assert (total(intake, "waste_flows", "tonnes"), asks(intake, "Zqaa")) == (100, True)


def test_a_missing_column_that_two_could_be_is_an_error():
    [(message,)] = errors(read(f"{FLOWS.replace('tonnes', 'Zqaa,Zqab')}\nSIA A,2023,food,landfill,100,90"), "message")
    assert "Zqaa" in message
