import unicodedata
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.intake.cells.codes import Vocabulary, label
from pipelines.intake.formats.grid import Row
from pipelines.intake.layout.labels import header_of
from pipelines.intake.layout.recognition import Recogniser
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from tests.intake.reading import ENERGY, FLOWS, HISTORY, asks, errors, filled_tables, read, rows, seeds, warnings

TABLES = [table for table in tables_of(InputTable).values() if not table.bulk and not table.rows_of]
SPELLINGS = (
    str,
    str.upper,
    str.title,
    lambda text: f"  {text}\u00a0",
    lambda text: unicodedata.normalize("NFD", text),
    lambda text: "".join(one for one in unicodedata.normalize("NFD", text) if not unicodedata.combining(one)),
    lambda text: text.replace(" ", "\n", 1),
)


@cache
def recogniser():
    return Recogniser(TABLES, Vocabulary(seeds()))


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.sampled_from(TABLES), st.randoms(use_true_random=False))
def test_any_table_is_recognised_in_any_spelling_and_order(table, random):
    columns = [one for one in table.columns if not one.optional or random.random() < 0.5 or one is table.columns[-1]]
    random.shuffle(columns)
    texts = [random.choice(SPELLINGS)(random.choice((one.name, one.en, one.lv, header_of(one)))) for one in columns]
    match = recogniser().best([Row(1, dict(enumerate([*texts, "Piezīmes"])))], [], [])
    assert (match.table.name, match.missing) == (table.name, ())
    assert list(match.layout.columns.values()) == columns


def test_every_code_is_found_by_its_label():
    for column in (one for table in TABLES for one in table.columns if one.kind == "code"):
        codes = recogniser().vocabulary.codes(column)
        lost = [one.code for one in codes.options if {codes.find(one.code), codes.find(label(one))} != {one.code}]
        assert lost == [], column.name


@pytest.mark.parametrize(
    "table",
    [
        'organization,year,waste_type,treatment,"Daudzums, kt"\nA,2023,food,D1,0.0011',
        "organization,year,waste_type,treatment,tonnes (kg)\nA,2023,food,D1,1100",
        "organization,year,waste_type,treatment,amount_kg\nA,2023,food,D1,1100",
        "organization,year,waste_type,treatment,kg\nA,2023,food,D1,1100",
        "organization,year,waste_type,treatment,Daudzums [t/gadā]\nA,2023,food,D1,1.1",
        "organization,year,waste_type,treatment,Daudzums\n,,,,kg\nA,2023,food,D1,1100",
        "Atkritumi kilogramos\norganization,year,waste_type,treatment,Daudzums\nA,2023,food,D1,1100",
        f"Dati par 2023. g. (t. sk. no Rīgas)\n{FLOWS}\n1,2,3,4,5\nA,2023,food,D1,1.1",
        f"{FLOWS},Mērvienība\nA,2023,food,D1,1100,KG",
        f"{FLOWS}\nA,2023,food,D1,1100 kg",
    ],
)
def test_a_stated_unit_is_converted(table):
    assert rows(read(table), "waste_flows", "tonnes") == [(1.1,)]


@pytest.mark.parametrize(
    "table",
    [
        f"{FLOWS} (m3)\nA,2023,food,D1,5",
        f"{FLOWS} (lb)\nA,2023,food,D1,5",
        f"{FLOWS},unit\nA,2023,food,D1,5,m3",
        f"{FLOWS},unit\nA,2023,food,D1,5,",
        f"{FLOWS} (t),unit\nA,2023,food,D1,5,kg",
        f"Waste in kt\n{FLOWS}\nA,2023,food,D1,5",
        "Waste in million tonnes\norganization,year,waste_type,treatment,amount\nA,2023,food,D1,5",
        "organization,year,waste_type,treatment,amount\n,,,,milj. t\nA,2023,food,D1,5",
        "organization,year,use,carrier,amount (kg),unit\nA,2023,transport,diesel,5,l",
    ],
)
def test_a_unit_that_does_not_fit_is_refused(table):
    intake = read(table)
    assert errors(intake, "entity", "year", "fatal") == [("A", 2023, False)]
    assert not filled_tables(intake)


def test_a_header_gives_the_unit_of_a_table_that_keeps_one():
    table = "organization,year,use,carrier,Apjoms (litri)\nA,2023,transport,diesel,5"
    assert rows(read(table), "energy_use", "amount", "unit") == [(5, "l")]


@pytest.mark.parametrize(("header", "field"), [("scenaro", "scenario"), ("bio_precent", "bio_percent")])
def test_a_misspelt_optional_column_is_a_question(header, field):
    intake = read(f"{ENERGY},{header}\nA,2023,transport,diesel,5,l,7")
    assert intake.problems.select("question", "entity", "cell", "field").rows() == [(True, "A", "G1", field)]


def test_a_missing_column_rejects_everyone_in_the_file():
    intake = read("organization,year,waste_type,tonnes\nA,2023,food,1\nB,2022,food,1")
    assert errors(intake, "entity", "year", "field", "fatal") == [
        ("A", 2023, "treatment", False),
        ("B", 2022, "treatment", False),
    ]


def test_a_missing_column_of_a_national_table_is_fatal():
    assert errors(read("year,site_type,tonnes\n2001,managed,1\n2002,managed,1"), "field", "fatal") == [
        ("waste_type", True)
    ]


def test_a_smaller_table_does_not_swallow_a_larger_one():
    intake = read("organization,region,year,use,carrier,amount\nA,Latgale,2023,transport,diesel,5")
    assert errors(intake, "field") == [("unit",)]
    assert intake.tables["organization_regions"].is_empty()


@pytest.mark.parametrize(
    "table",
    [
        "organization,year,waste_type,share_percent\nA,2020,food,100",
        f"{HISTORY},scenario\n2020,managed,food,1,plan",
        "Organizācija:,A\nyear,waste_type,share_percent\n2020,food,100",
        f"{HISTORY},Organisation name\n2020,managed,food,1,A",
    ],
)
def test_somebody_elses_rows_never_become_the_nations(table):
    intake = read(table)
    assert len(errors(intake, "message")) == 1
    assert not filled_tables(intake)


def test_a_file_that_is_not_understood_names_the_closest_table():
    [(message, fatal)] = errors(read("date,flared_m3,comment\n1,2,3"), "message", "fatal")
    assert "Biogas" in message and "recovered_m3" in message and not fatal


def test_a_waste_code_outranks_the_description_beside_it():
    table = "Organizācija;Gads;Atkritumu kods;Atkritumu veids;Darbība;Tonnas\nA;2023;20 03 01;mūsu apraksts;D1;5"
    intake = read(table)
    assert (rows(intake, "waste_flows", "waste_type"), warnings(intake)) == ([("200301",)], [])


def test_two_columns_for_one_figure_must_agree():
    assert errors(read(f"{FLOWS},Daudzums (kg)\nA,2023,food,D1,1,1000\nB,2023,food,D1,1,5"), "entity") == [("B",)]


@pytest.mark.parametrize("amount", ["Jā", "50%"])
def test_yes_and_percent_are_no_hectares(amount):
    intake = read(f"farm,year,measure,amount\nA,2024,closed_store,{amount}\nB,2024,precision_mineral,{amount}")
    assert errors(intake, "entity", "cell") == [("B", "D3")]
    assert intake.tables["farm_measures"]["amount"].to_list() == [100 if amount == "Jā" else 50]


def test_a_name_alone_is_no_table():
    [(message,)] = errors(read("project,manager\nWind farm,Anna"), "message")
    assert "not understood" in message


def test_a_row_number_beside_the_stands_identifier_is_ignored():
    assert rows(read("id,project,objectid,area_ha\n1,Project,1001,2"), "clearings", "objectid") == [("1001",)]


UNSTATED = "organization,year,waste_type,treatment,Daudzums"


@pytest.mark.parametrize(
    "table",
    [
        f"Atkritumi (kg)\nI pusgads\n{UNSTATED}\nA,2023,food,D1,5\nII pusgads\n{UNSTATED}\nA,2023,food,D1,5",
        "Atkritumi (kg)\n" + "Rekvizīti\n" * 10 + f"{UNSTATED}\nA,2023,food,D1,5",
        f"{UNSTATED}*\nA,2023,food,D1,5\n* kilogramos",
        f"{UNSTATED},Mērvien.\nA,2023,food,D1,5,kg",
        f"{UNSTATED},\nA,2023,food,D1,5,m3",
        f"Atkritumi (m3)\n{UNSTATED}\nA,2023,food,D1,5",
        f"Atkritumi 500 kg maisos\n{UNSTATED}\nA,2023,food,D1,5",
        f"{UNSTATED} (t)\n,,,,kg\nA,2023,food,D1,5",
        f"{UNSTATED} (tūkst.)\n,,,,t\nA,2023,food,D1,5",
    ],
)
def test_a_unit_that_may_be_the_figures_is_not_passed_over(table):
    assert errors(read(table), "entity", "field") == [("A", "tonnes")]


@pytest.mark.parametrize(
    "table",
    [
        f"Mērvienība,kg\n{UNSTATED}\nA,2023,food,D1,5000",
        f"Atkritumi 2023 kg\n{UNSTATED}\nA,2023,food,D1,5000",
        f"Konteineri 7 m3\n{UNSTATED}\nA,2023,food,D1,5\n* 200 kg no tiem ir slapji",
        f"{UNSTATED} (t),Mērvien.\nA,2023,food,D1,5,kg\n* pārrēķināts no kg",
        f"{UNSTATED} (t)\n,,,,tonnas\nA,2023,food,D1,5",
        f"{UNSTATED}\nA,2023,food,D1,5\nDegviela (kg)\n{ENERGY}\nA,2023,transport,cng,5,kg",
    ],
)
def test_other_units_nearby_are_ordinary(table):
    assert rows(read(table), "waste_flows", "tonnes") == [(5,)]


def test_consumption_per_100_km_is_not_per_km():
    header = "project,measure,year,state,kind,item,amount,unit,consumption_per_km (l/100 km)"
    assert errors(read(f"{header}\nP,m,2023,before,vehicle,diesel,1000,km,7"), "field") == [("consumption_per_km",)]


@pytest.mark.parametrize(
    "table",
    [
        f"{UNSTATED}\nA,2023,food,D1,5\n* Pārrēķināts no m3",
        f"{UNSTATED}\nA,2023,food,D1,5\nNote: converted from kg to tonnes",
        f"Atkritumi pēc pārrēķina no m3\n{UNSTATED}\nA,2023,food,D1,5",
        f"{UNSTATED},Tilpums,Tilpuma mērv.\nA,2023,food,D1,5,20,m3",
        f"{UNSTATED},Konteinera izmērs\nA,2023,food,D1,5,L",
        f"Atkritumi (tūkst.)\n{UNSTATED} (t)\nA,2023,food,D1,5",
    ],
)
def test_a_unit_that_is_only_mentioned_is_a_warning(table):
    intake = read(table)
    assert rows(intake, "waste_flows", "tonnes") == [(5,)]
    assert ["not applied" in message for message in warnings(intake)] == [True]


@pytest.mark.parametrize("title", ["Atkritumi (tūkst.)", "Waste in thousands", "Atkritumi,Mt", "Dati tūkstošos"])
def test_a_title_that_scales_with_no_known_unit_is_an_error(title):
    assert errors(read(f"{title}\n{UNSTATED}\nA,2023,food,D1,5"), "entity", "field") == [("A", "tonnes")]


def test_a_title_in_euros_is_a_question_unless_the_amount_names_its_own_unit():
    title = "Izmaksas (tūkst. EUR)"
    bare, stated = (read(f"{title}\n{header}\nA,2023,food,D1,5") for header in (UNSTATED, f"{UNSTATED} (t)"))
    assert rows(bare, "waste_flows", "tonnes") == rows(stated, "waste_flows", "tonnes") == [(5,)]
    assert asks(bare, title)
    assert warnings(stated) == []


@pytest.mark.parametrize("title", ["Iedzīvotāji: 45 tūkst.", "Mt Pleasant", "SIA MT", "Tabula 3 t", "Miljas"])
def test_a_title_may_scale_other_things(title):
    intake = read(f"{title}\n{UNSTATED}\nA,2023,food,D1,5")
    assert (rows(intake, "waste_flows", "tonnes"), warnings(intake)) == ([(5,)], [])


@pytest.mark.parametrize("title", ["Tabula 7.2 kg", "Atkritumi uz 31.12.2023 kg"])
def test_a_table_number_or_date_before_a_unit_is_no_quantity(title):
    assert rows(read(f"{title}\n{UNSTATED}\nA,2023,food,D1,5000"), "waste_flows", "tonnes") == [(5,)]


def test_thousands_of_animals_are_not_read_as_head():
    table = "Dzīvnieki (tūkst.)\nfarm,year,animal,Dzīvnieku skaits\nZ,2024,dairy_cows,10"
    assert errors(read(table), "field") == [("head",)]


def test_a_unit_between_two_tables_is_the_seconds():
    table = f"{UNSTATED}\nA,2023,food,D1,5\nMērvienība: kg\n{UNSTATED}\nA,2023,paper,D1,7000"
    assert rows(read(table), "waste_flows", "tonnes") == [(5,), (7,)]


@pytest.mark.parametrize(
    ("title", "tonnes", "count"),
    [
        ("Jauda 1000 t gadā", 5, 0),
        ("Müller GmbH & Co. KG", 5, 0),
        ("Atkritumi 1000 t gadā", 5000, 1),
        ("Atkritumi (1000 t)", 5000, 0),
        ("Waste in 1000 t", 5000, 0),
    ],
)
def test_a_titles_unit_that_may_be_other_words_is_a_warning(title, tonnes, count):
    intake = read(f"{title}\n{UNSTATED}\nA,2023,food,D1,5")
    assert intake.problems["severity"].to_list() == ["warning"] * count
    assert rows(intake, "waste_flows", "tonnes") == [(tonnes,)]
