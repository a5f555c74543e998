import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.intake.reading import ENERGY, FLOWS, HISTORY, errors, read, rows, warnings, workbook

HEADERS = (FLOWS.split(","), ["Organizācija", "GADS", "Atkritumu veids", "Apstrades veids", "Daudzums, t"])
flows = st.lists(
    st.tuples(
        st.sampled_from(["SIA Ķēniņi", "Total Energies", 'AS "Getliņi, Eko"', "Project"]),
        st.integers(2020, 2023),
        st.sampled_from(["food", "191213", "other"]),
        st.sampled_from(["landfill", "composting"]),
        st.integers(0, 10**7).map(lambda hundredths: hundredths / 100),
    ),
    min_size=1,
    max_size=5,
)


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(flows, st.randoms(use_true_random=False))
def test_an_ordinary_file_gives_the_rows_of_a_clean_one(data, random):
    delimiter, mark = random.choice([(",", "."), (";", ","), ("\t", ","), (";", "."), (",", ",")])
    order = random.sample(range(6), 6)
    header = [*random.choice(HEADERS), "Piezīmes"]

    def amount(value):
        return f"{value:,.2f}".replace(",", random.choice(["", " ", "\u00a0"])).replace(".", mark)

    lines = [header]
    for *labels, tonnes in data:
        lines += [[*labels, amount(tonnes), random.choice(["", "kopā ar citiem; skat. 2"])]]
        lines += random.choice([[], [], [[""] * 6], [header]])
    lines += random.choice(
        [[], [[random.choice(["KOPĀ:", "Pavisam"]), "", "", "", amount(sum(r[4] for r in data)), ""]]]
    )
    lines = [[line[at] for at in order] for line in lines]
    lines = random.choice([[], [["Pārskats par atkritumiem"], []]]) + lines
    lines += random.choice([[], [[], ["* Provizoriski dati"], ["Sagatavoja:", "Bērziņa"]]])
    text = io.StringIO(newline="")
    end = random.choice(["\n", "\r\n", "\r"])
    text.write(random.choice(["", f"sep={delimiter}{end}"]))
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(lines)
    intake = read(text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1257"])))
    assert rows(intake, "waste_flows", *FLOWS.split(",")) == sorted(data)
    assert warnings(intake) == []


def test_a_row_knows_its_line_and_cells():
    intake = read(f'sep=,\nTitle\n{ENERGY},note\nA,2023,transport,diesel,5,l,"two\nlines"\nA,2023,transport,cng,6,l')
    assert rows(intake, "energy_use", "line", "cells")[0] == (
        6,
        "organization=A6 year=B6 use=C6 carrier=D6 amount=E6 unit=F6",
    )


def test_every_fault_is_listed_and_good_rows_stay():
    intake = read(f"{ENERGY}\nA,2023,transport,diesel,5,l\nA,2023,flying,diesel,x,l\nB,soon,transport,diesel,5,l")
    assert errors(intake, "method", "entity", "year", "cell", "field", "fatal") == [
        ("waste", "A", 2023, "C3", "use", False),
        ("waste", "A", 2023, "E3", "amount", False),
        ("waste", "B", None, "B4", "year", False),
    ]
    assert intake.tables["energy_use"]["line"].to_list() == [2]


def test_a_row_with_no_name_holds_back_its_whole_file():
    intake = read(f"{ENERGY}\nA,2023,transport,diesel,5,l\n,2023,transport,cng,5,l\nB,2022,transport,diesel,5,l")
    assert set(errors(intake, "entity", "line", "fatal")) == {(None, 3, False), ("A", 3, False), ("B", 3, False)}


def test_only_the_nations_faults_are_fatal():
    rows = {"a.csv": "2020,managed,food,x,A", "b.csv": "2020,managed,food,x,\n2021,managed,food,x,Latvija"}
    intake = read({name: f"{HISTORY},organization\n{lines}" for name, lines in rows.items()})
    assert errors(intake, "entity", "year", "fatal") == [("A", None, False), (None, None, True), (None, None, True)]


@pytest.mark.parametrize("amount", ["x", "", "NE", "Year", "2023"])
def test_a_row_of_codes_is_never_taken_for_a_header(amount):
    intake = read(f"{FLOWS}\nA,2023,food,D1,{amount}\nD,2023,paper,D1,1")
    assert {*intake.tables["waste_flows"]["line"], *intake.problems["line"]} == {2, 3}


def test_an_unquoted_decimal_comma_is_not_cut_short():
    assert errors(read(f"{FLOWS}\nA,2023,food,D1,12,5"), "entity", "cell") == [("A", "F2")]


def test_an_unclosed_quote_does_not_swallow_the_file():
    [(message,)] = errors(read(f'{FLOWS},note\nA,2023,food,D1,1,"oops\nB,2023,food,D1,2,'), "message")
    assert "line 2" in message


def test_a_cut_off_line_is_an_error_and_a_subheading_a_warning():
    intake = read(f"{FLOWS}\nA,2023,food,D1,1\nPārējie klienti\nA,2023,paper,D1,1\nA")
    assert {line for (line,) in errors(intake, "line")} == {5}
    assert len(warnings(intake)) == 1


def test_labels_above_a_table_fill_the_columns_that_it_lacks():
    table = "Organizācija:;A\nGads: 2022\nwaste_type;treatment;tonnes\nfood;D1;1\nGads;2023\nfood;D1;2"
    assert rows(read(table), "waste_flows", "organization", "year", "tonnes") == [("A", 2022, 1), ("A", 2023, 2)]


def test_two_tables_on_one_sheet():
    intake = read(f"{FLOWS}\nA,2023,food,D1,1\n\nDegviela\n{ENERGY}\nA,2023,transport,diesel,5,l")
    assert (rows(intake, "waste_flows", "tonnes"), rows(intake, "energy_use", "amount")) == ([(1,)], [(5,)])


@pytest.mark.parametrize("total", ["A,2023,Kopā,,3", "A kopā,,,,3", ",,,Grand total,3", ",,,,3"])
def test_a_total_is_not_data(total):
    intake = read(f"{FLOWS}\nA,2023,food,D1,1\nA,2023,paper,D1,2\n{total}")
    assert (rows(intake, "waste_flows", "tonnes"), warnings(intake)) == ([(1,), (2,)], [])


def test_a_total_that_holds_more_than_its_rows_is_reported():
    assert "add up to 1" in warnings(read(f"{FLOWS}\nA,2023,food,D1,1\nKOPĀ,,,,9"))[0]
    assert errors(read(f"{FLOWS}\nA,2023,Kopā,D1,9"), "entity", "cell") == [("A", "E2")]
    assert errors(read(f"{FLOWS}\nA,2023,food,D1,1\nB,2023,Kopā,D1,9"), "entity", "cell") == [("B", "E3")]


def test_merged_labels_hold_for_their_rows_but_merged_amounts_do_not():
    lines = [FLOWS, ["A", 2023, "food", "D1", 1], [None, None, "paper", "D1", 2], [None, None, "wood", "D1"]]
    intake = read({"a.xlsx": workbook({"S": lines}, lambda s: [s.merge_cells(r) for r in ("A2:A4", "B2:B4", "E3:E4")])})
    assert intake.tables["waste_flows"].select("organization", "year", "tonnes").rows() == [
        ("A", 2023, 1),
        ("A", 2023, 2),
    ]
    assert errors(intake, "entity", "sheet", "cell") == [("A", "S", "E4")]


def test_a_sheet_of_notes_is_at_most_a_warning():
    sheets = {"Notes": [["Year", "Category", "Comment"], [2023, 5, "checked"]], "Data": [FLOWS, "A,2023,food,D1,1"]}
    assert rows(read({"a.xlsx": workbook(sheets)}), "waste_flows", "tonnes") == [(1,)]


@pytest.mark.parametrize("data", [b"", b"%PDF-1.7\0\x01\x02", b"PK\x03\x04 cut off", b"\xd0\xcf\x11\xe0" + bytes(600)])
def test_a_file_that_is_no_table_is_an_error_that_stops_nothing_else(data):
    assert errors(read({"a.xlsx": data}), "file", "fatal") == [("a.xlsx", False)]


def test_another_code_page_is_flagged():
    assert "Windows-1257" in warnings(read(f"{FLOWS}\nРига,2023,food,D1,1".encode("cp1251")))[0]


def test_an_average_is_no_sample():
    table = "fuel,sample,carbon_percent,ncv (GJ/t)\ncoal,1,60,24\ncoal,2,62,26\ncoal,Vidēji,61,25"
    assert rows(read(table), "fuel_samples", "sample", "ncv") == [("1", 24), ("2", 26)]


def test_a_signature_under_the_table_is_no_row():
    intake = read(f"{ENERGY}\nA,2023,transport,diesel,5,l\nSagatavoja,J. Bērziņš,Tālr.,,67000000")
    assert (rows(intake, "energy_use", "amount"), warnings(intake)) == ([(5,)], [])


def test_a_table_beside_another_is_not_lost():
    [(message,)] = errors(
        read(f"{ENERGY},,waste_type,treatment,tonnes\nA,2023,transport,cng,5,l,,food,D1,4"), "message"
    )
    assert "both" in message


def test_a_subtotal_of_one_submitter_is_ordinary():
    assert read(f"{FLOWS}\nA,2023,food,D1,1\nB,2023,food,D1,2\nB,2023,Kopā,,2").problems.is_empty()


def test_a_row_of_names_without_its_figure_is_no_note():
    assert errors(read("project,unit,area_ha\nWind,T1,\nWind,T2,1"), "entity", "cell") == [("Wind", "C2")]


MONTHLY = "Organizācija: A\nGads: 2023\nMēnesis;Atkritumu veids;Darbība;Tonnas\n"


@pytest.mark.parametrize(
    "lines",
    [
        ["Jan;5", "Feb;6", "KOPĀ;11"],
        ["Pavisam;11", "Jan;5", "Feb;6"],
        ["Jan;5", "I cet. kopā;5", "Apr;6", "II cet. kopā;6", "Kopā gadā;11"],
        ["Jan;5", "Feb, kopā ar martu;6"],
    ],
)
def test_a_total_that_repeats_its_rows_labels_is_not_data(lines):
    intake = read(MONTHLY + "\n".join(line.replace(";", ";food;D1;") for line in lines))
    assert (rows(intake, "waste_flows", "tonnes"), warnings(intake)) == ([(5,), (6,)], [])


def test_a_yearly_total_is_data_only_where_it_has_no_months():
    intake = read(f"{MONTHLY}Jan;food;D1;5\nKopā;food;D1;9\nKopā;paper;D1;2")
    assert rows(intake, "waste_flows", "tonnes") == [(5,), (2,)]
    assert ["add up to" in message for message in warnings(intake)] == [True]


def test_a_shortened_average_is_no_sample():
    table = "fuel,sample,carbon_percent,ncv (GJ/t)\ncoal,1,60,24\ncoal,2,62,26\ncoal,Vid.,61,25"
    assert rows(read(table), "fuel_samples", "sample") == [("1",), ("2",)]


def test_a_total_is_no_turbine():
    table = "project,unit,area_ha,land_use\nW,T1,1,grassland\nW,T2,2,grassland\nW,Kopā,3,grassland"
    assert rows(read(table), "clearings", "unit") == [("T1",), ("T2",)]


def test_a_label_holds_with_other_words_in_its_row():
    table = "waste_type;treatment;tonnes\nfood;D1;"
    text = f"Gads: 2023\nOrganizācija: A\nScenārijs:;X;plānots\n{table}1\nOrganizācija: B;Reģ. Nr. 4\n{table}2"
    assert rows(read(text), "waste_flows", "organization", "scenario", "tonnes") == [("A", "X", 1), ("B", "X", 2)]
    sheets = {"Cover": ["Gads,2023", "Scenārijs:,X,plānots"], "Data": [FLOWS, "A,2023,food,D1,1"]}
    assert rows(read({"a.xlsx": workbook(sheets)}), "waste_flows", "scenario") == [("X",)]


def test_a_label_among_other_words_does_not_overrule_one_that_stands_alone():
    text = "Organizācija: A\nSagatavoja: B;Uzņēmums: C\nGads:;Datums:\nyear;waste_type;treatment;tonnes\n2023;food;D1;1"
    assert rows(read(text), "waste_flows", "organization") == [("A",)]


def test_a_second_table_of_the_same_things_is_reported():
    intake = read(f"Fakts\n{FLOWS}\nA,2023,food,D1,1\nPlāns\n{FLOWS}\nA,2023,food,D1,2")
    assert intake.problems.select("severity", "line").rows() == [("warning", 5)]
    assert read(f"Pārtika\n{FLOWS}\nA,2023,food,D1,1\nPapīrs\n{FLOWS}\nA,2023,paper,D1,2").problems.is_empty()


def test_a_label_left_blank_does_not_keep_the_last_answer():
    table = "waste_type;treatment;tonnes\nfood;D1;1"
    intake = read(f"Gads: 2023\nOrganizācija: A\n{table}\nOrganizācija:\n{table}")
    assert set(errors(intake, "cell")) == {("B5",)}


def test_a_table_that_begins_lower_beside_another_is_not_lost():
    lines = [
        f"Atkritumi,,,,,,{ENERGY}",
        f"{FLOWS},,A,2023,transport,cng,5,l",
        "A,2023,food,D1,1,,A,2023,transport,lpg,5,l",
    ]
    [(message,)] = errors(read("\n".join(lines)), "message")
    assert "both" in message


def test_an_unknown_table_under_labels_is_no_cover():
    sheets = {"Data": [FLOWS, "A,2023,food,D1,1"], "Fuel": ["Gads:,2023", "Kas,Kur,Cik", ["dīzelis", "auto", 500]]}
    assert ["not read" in message for message in warnings(read({"a.xlsx": workbook(sheets)}))] == [True]


@pytest.mark.parametrize("note", ["kopā ar dārza atkritumiem", "estimated from total", "Total Energies"])
def test_a_remark_on_an_equal_amount_is_no_total(note):
    after = read(f"{FLOWS},note\nA,2023,food,D1,5,svērts\nA,2023,food,D1,5,{note}")
    assert (rows(after, "waste_flows", "tonnes"), warnings(after)) == ([(5,), (5,)], [])


@pytest.mark.parametrize("label", ["Feb (kopā ar martu)", "Total Energies"])
def test_a_label_of_an_equal_amount_is_no_total(label):
    assert rows(read(f"{MONTHLY}Jan;food;D1;5\n{label};food;D1;5"), "waste_flows", "tonnes") == [(5,), (5,)]


@pytest.mark.parametrize(
    "table",
    [
        f"{FLOWS},supplier\nA,2023,food,D1,5,Neste\nA,2023,food,D1,8,Total",
        f"Objekts,Mēnesis,{FLOWS}\nRīga,Jan,A,2023,food,D1,5\nOgre,Kopā,A,2023,food,D1,8",
    ],
)
def test_a_row_that_says_total_of_something_else_is_read_with_a_warning(table):
    intake = read(table)
    assert rows(intake, "waste_flows", "tonnes") == [(5,), (8,)]
    assert ["read as data" in message for message in warnings(intake)] == [True]


def test_the_least_and_the_greatest_are_no_samples():
    table = "fuel,sample,carbon_percent,ncv (GJ/t)\ncoal,1,60,24\ncoal,2,62,26\ncoal,Min,60,24\nMaks.,,62,26"
    assert rows(read(table), "fuel_samples", "sample") == [("1",), ("2",)]


def test_a_submitter_may_be_named_like_a_statistic():
    table = "farm,year,animal,head" + "".join(f"\n{name},2024,dairy_cows,5" for name in ("A", "B", "Maks", "VID"))
    assert len(rows(read(table), "farm_animals", "farm")) == 4


def test_a_summary_beside_a_table_is_a_warning():
    intake = read("project,unit,area_ha\nW,T1,1,,Projekts,Platība\nW,T2,2,,W,3".replace(",", ";"))
    assert (rows(intake, "clearings", "area_ha"), len(warnings(intake))) == ([(1,), (2,)], 1)


def test_the_firm_or_year_of_an_author_or_source_is_no_label():
    flows, credit = "waste_type;treatment;tonnes\nfood;D1;1", "Sagatavoja: J. Bērziņš;Uzņēmums: C"
    energy = "use;carrier;amount;unit\ntransport;diesel;5;l"
    text = f"Organizācija: A\nGads: 2023\n{flows}\n{credit}\nAvots: VVD;Gads: 2021\n{energy}"
    assert rows(read(text), "energy_use", "organization", "year") == [("A", 2023)]
    cover = ["Organizācija:,A", "Gads:,2023", "Pārvadātājs,Uzņēmums:,D"]
    sheets = {"Info": cover, "Dati": f"{credit}\n{flows}".replace(";", ",").splitlines()}
    assert rows(read({"a.xlsx": workbook(sheets)}), "waste_flows", "organization") == [("A",)]


def test_a_label_that_repeats_its_answer_does_not_split_a_table():
    intake = read(f"{MONTHLY}Jan;food;D1;5\nGads: 2023;pārbaudīts\nFeb;food;D1;2\nKopā;;;7")
    assert not any("add up" in message for message in warnings(intake))


def test_an_organisation_in_the_letterhead_owns_the_rows_with_a_warning():
    intake = read(f"Organizācija: LVĢMC,Datums: 01.02.2024\n{HISTORY}\n2020,managed,food,5")
    assert (rows(intake, "landfill_history", "organization"), len(warnings(intake))) == ([("LVĢMC",)], 1)


def test_a_scenario_label_holds_for_a_blank_column():
    table = f"Scenārijs: B\n{FLOWS},scenario\nA,2023,food,D1,1,\nA,2023,paper,D1,2,"
    blank, mixed = read(table), read(f"{table}C")
    assert (rows(blank, "waste_flows", "scenario"), warnings(blank)) == ([("B",), ("B",)], [])
    assert rows(mixed, "waste_flows", "scenario") == [("actual",), ("C",)]
    assert mixed.problems.select("severity", "cell").rows() == [("warning", "A1")]


@pytest.mark.parametrize(
    ("end", "lines"),
    [("V,T2,", [3]), ("V,,\nX,,", [3, 4]), ("Sagatavoja,J. Bērziņš", []), ("* Aplēse", []), ("\nJ. Bērziņš", [])],
)
def test_a_last_row_with_a_new_name_and_no_figure_is_reported(end, lines):
    intake = read(f"project,unit,area_ha\nW,T1,1\n{end}")
    assert (rows(intake, "clearings", "project"), intake.problems["line"].to_list()) == ([("W",)], lines)
