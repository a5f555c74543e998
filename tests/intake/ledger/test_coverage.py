"""A ledger must cover its year once."""

from datetime import datetime, timedelta
from itertools import accumulate

import pytest

from tests.intake.reading import KWH, MONTHS, answer, asks, by_month, codes, fuel_card, power_bill, read, rows, total

YEAR = sum(KWH)
DAYS = [*(f"01.{month:02}.2023" for month in range(1, 13)), "31.12.2023"]
HERD = "Saimniecība: ZS A\nGads: 2023\n{};Dzīvnieki;Dzīvnieku skaits\n{}"


@pytest.mark.parametrize(
    ("file", "code", "label", "right"),
    [
        (
            power_bill("Datums", *by_month(accumulate(KWH, initial=48200), names=DAYS)),
            "series_only_rises",
            "meter",
            YEAR,
        ),
        (power_bill("Mēnesis", *by_month(accumulate(KWH))), "series_only_rises", "since", YEAR),
        (fuel_card("Periods", "3 mēneši;3000", "6 mēneši;5500", "12 mēneši;9000"), "series_only_rises", "since", 9000),
        (fuel_card("Periods", "Q1;3000", "Q2;5500", "Q3;7800", "Q4;11000"), "series_only_rises", "since", 11000),
        (
            "Skaitītāja rādījumi\n" + fuel_card("Datums", f"{DAYS[0]};480", f"{DAYS[-1]};590"),
            "series_only_rises",
            "meter",
            110,
        ),
        (
            power_bill("Piegādātājs;Mēnesis", *by_month(before="A;"), *by_month(before="B;")),
            "period_twice",
            "Leave",
            YEAR,
        ),
        (power_bill("Mēnesis", *by_month(), "Marts;1100"), "period_twice", "Leave", YEAR),
        (fuel_card("Mēnesis", "Maijs;1210", "Maijs;1013").replace("1013;l", "1013;kg"), "period_twice", "Leave", 1210),
        (fuel_card("Periods", "Janvāris;400", "Februāris;300", "I pusgads;1900"), "period_twice", "Leave", 700),
        (power_bill("Mēnesis", *by_month(KWH[:5], names="12345")), "months_missing", "none", sum(KWH[:5])),
        (power_bill("Nedēļa", *by_month(KWH[:5], names="12345")), "months_missing", "none", sum(KWH[:5])),
        (power_bill("", *map(str, accumulate(KWH, initial=48200))), "series_only_rises", "meter", YEAR),
        (fuel_card("Mēnesis", *by_month(), "Janvāris;1250"), "period_twice", "Leave", YEAR),
        (
            fuel_card("Mēnesis;Veids", "Maijs;Faktiskais;700", "Maijs;Aplēse;650").replace("Veids", "Piezīmes"),
            "period_twice",
            "Leave",
            700,
        ),
        (fuel_card("Periods", "01.04.2023-31.03.2024;900"), "period_in_two_years", "Count", 900),
        (fuel_card("Datums", "230314;500", "220818;640"), "date_unread", "rightly", 1140),
        (fuel_card("Darījums", "Tvertnes uzpilde;5000", "Izsniegts auto;1800"), "receipts_and_issues", "only", 1800),
        (power_bill("Skaitītājs", "Galvenais;1820", "Birojs;960"), "row_marked_part", "Leave", 1820),
        (power_bill("Mēnesis", *by_month(KWH[:5])), "months_missing", "none", sum(KWH[:5])),
        (power_bill("Mēnesis", *by_month()[:6], *by_month()[7:]), "months_missing", "none", YEAR - KWH[6]),
        (fuel_card("Datums", "14.03.22;900", "13.02.23;500"), "line_of_other_year", "Leave", 500),
        (fuel_card("Periods", "Dec-22;900", "Jan-23;500"), "line_of_other_year", "in 2023", 1400),
        (fuel_card("Datums", "13.02.2023;500", "04.01.2024;70"), "line_of_other_year", "Leave", 500),
        (
            fuel_card("Operācija", "Saņemts;5000", "Izsniegts;1800", "Izsniegts;1650"),
            "receipts_and_issues",
            "only",
            3450,
        ),
        (power_bill("Mēnesis", *by_month([*KWH[:11], 13020])), "line_beyond_belief", "rightly", YEAR + 13020 - 1302),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_a_trap_is_one_question_whose_answer_gives_the_right_sum(file, code, label, right):
    assert codes(read(file)) == [code]
    answered = answer(file, label)
    assert (total(answered), codes(answered)) == (right, [])


@pytest.mark.parametrize(
    "file",
    [
        fuel_card("Mēnesis", *by_month(KWH[:5])),
        power_bill("Tarifs;Mēnesis", *by_month(before="Diena;"), *by_month(reversed(KWH), "Nakts;")),
        power_bill("Objekts;Mēnesis", *by_month(before="Rīga;"), *by_month(KWH[:3], "Ogre;", MONTHS[9:])),
        power_bill("Datums", "05.03.2023;3400", "05.06.2023;2500", "05.09.2023;2400", "05.12.2023;3400"),
        power_bill("Periods", "15.12.2022-15.07.2023;6000", "15.07.2023-31.12.2023;5100"),
        fuel_card("Auto;Mēnesis", *by_month([100] * 12, "AA-1;"), *by_month([100] * 12, "AA-2;")),
        fuel_card("Datums", "03.01.2023;500", "04.02.2023;500", "07.03.2023;1000"),
        fuel_card("Datums", "15.02.2024;500", "15.02.2024;320"),
    ],
    ids=range(8),
)
def test_a_ledger_that_only_looks_like_a_trap_has_no_message(file):
    assert codes(read(file)) == []


def test_a_year_of_hourly_readings_is_an_ordinary_file():
    hours = (datetime(2023, 1, 1) + timedelta(hours=hour) for hour in range(8760))
    lines = [f"{when:%d.%m.%Y %H:%M};{1 + when.hour % 4},25" for when in hours]
    intake = read("\n".join(["Elektroenerģijas patēriņš", "Organizācija: SIA A", "Datums un laiks;kWh", *lines]))
    assert (total(intake), codes(intake)) == (365 * 6 * (1.25 + 2.25 + 3.25 + 4.25), [])


def test_dates_alone_give_each_year_its_lines_and_a_stray_is_a_question():
    head = "Organizācija: SIA A\nDatums;Izmantošana;Produkts;Litri\n"
    lines = [f"1{month}.0{month}.{year};Transports;DD;{70 - month}" for year in (2022, 2023) for month in (1, 4, 8)]
    intake = read(head + "\n".join(lines))
    assert (sorted(rows(intake, "energy_use", "year")), codes(intake)) == ([(2022,)] * 3 + [(2023,)] * 3, [])
    assert asks(read(head + "\n".join(lines[2:])), "18.08.2022")


def test_groups_of_animals_add_up_but_seasons_do_not():
    groups = read(HERD.format("Novietne", "A;Teļi;38\nB;Teļi;38\nB;Teles;45"))
    assert (total(groups, "farm_animals", "head"), codes(groups)) == (121, [])
    for header, first, second in (("Periods", "Ziema", "Vasara"), ("Datums", "01.01.2023", "31.12.2023")):
        seasons = read(HERD.format(header, f"{first};Govis;110\n{second};Govis;130"))
        assert (total(seasons, "farm_animals", "head"), codes(seasons)) == (120, ["herd_by_period"])
    assert codes(read(HERD.format("Piezīmes", ";Govis;110\n;Govis;130"))) == ["key_repeated"]
