"""The sums say in words what each figure was made from."""

from pipelines.tables.sums import describe_sum
from tests.intake.reading import by_month, fuel_card, power_bill, read


def describe(file, language="en"):
    return [describe_sum(row, language) for row in read(file).tables["input_sums"].rows(named=True)]


def test_a_sum_names_its_item_lines_months_and_what_was_left_out():
    file = power_bill("Mēnesis", *by_month(), "Vidēji;982")
    assert describe(file) == [
        'Grid electricity, stationary, 2023: 11,781 kWh from 12 lines, January to December; 1 line left out ("Vidēji").'
    ]
    assert describe(file, "lv") == [
        "Elektroenerģija, tīkla, stacionārās iekārtas, 2023: 11\u00a0781 kWh no 12 rindām, janvāris–decembris; "
        '1 rinda nav skaitīta ("Vidēji").'
    ]


def test_a_line_with_no_emissions_is_listed():
    file = fuel_card("Datums", "03.01.2023;500,5", "04.02.2023;60", "04.06.2023;-60")
    assert describe(f"{file}\n05.06.2023;SIA Piemērs;2023;Transports;Automazgāšana;1;gab.") == [
        "Automazgāšana, 2023: 1 line left out.",
        "Diesel, transport, 2023: 500.5 l from 3 lines, January to February, June.",
    ]
