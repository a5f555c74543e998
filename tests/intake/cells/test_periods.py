import pytest

from pipelines.intake.cells.periods import MONTH, YEAR, find_part_of_year, read_period, split_time


def show(period):
    return period and "-".join(f"{day % MONTH + 1}.{day % YEAR // MONTH + 1}.{day // YEAR}" for day in period)


@pytest.mark.parametrize(
    ("period", "spellings"),
    [
        ("5.3.2023-5.3.2023", "05.03.2023|5.3.23|05.03.2023.|2023-03-05|2023.03.05.|20230305|05/03/2023|44990"),
        ("5.3.2023-5.3.2023", "5-Mar-23|5 March 2023|March 5, 2023|5th March 2023|2023. gada 5. martā|05-03-2023"),
        ("5.3.2023-5.3.2023", "2023-03-05T14:00:00+02:00|05.03.2023 14:00|05.03.2023 14:00 - 15:00"),
        ("1.1.2023-31.1.2023", "Jan-23|01.2023|2023-01|01/23|202301|2023. gada janvāris|January 2023|janv. 2023"),
        ("1.1.2023-31.1.2023", "01.01.2023-31.01.2023|01.–31.01.2023|no 01.01.2023 līdz 31.01.2023"),
        ("1.1.2023-31.1.2023", "2023-01-01 - 2023-02-01|1 Jan 2023 to 31 Jan 2023"),
        ("1.4.2023-31.6.2023", "Q2 2023|2023 Q2|2023. g. II cet.|aprīlis–jūnijs 2023|01.04.-30.06.2023"),
        ("1.1.0-31.6.0", "I pusgads|H1|first half|6 mēneši|Janvāris - Jūnijs"),
        (None, "Ziema|A-102|32.01.2023|13.2023|Martins|Rīga|1,5|V ceturksnis|Decembra sākums"),
    ],
)
def test_a_period_in_any_usual_spelling(period, spellings):
    assert {text: show(read_period(split_time(text)[0])) for text in spellings.split("|")} == dict.fromkeys(
        spellings.split("|"), period
    )


def test_a_title_gives_months_but_no_day_or_year():
    assert show(find_part_of_year("Degviela par 2023. gada maiju")) == "1.5.2023-31.5.2023"
    for title in ("Uz 2024. gada 15. februāri", "Periods: 01.01.2023 - 31.12.2023", "Tabula 3.14", "Sums may differ"):
        assert find_part_of_year(title) is None
    assert find_part_of_year("Janvāris - decembris 2023") is None
