import pytest

from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.cells.numbers import Notation
from pipelines.intake.cells.values import CellReader
from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.grid import Percent
from pipelines.methods.waste.tables.columns import CARRIER, ORGANIZATION, TONNES, TREATMENT
from pipelines.methods.waste.tables.inputs import BIOGAS, LANDFILL_HISTORY, WASTE_FLOWS
from pipelines.tables.common import SCENARIO, UNIT, YEAR
from pipelines.tables.model import Column
from tests.intake.reading import seeds

WASTE, METHANE, MCF = WASTE_FLOWS.column("waste_type"), BIOGAS.column("ch4_percent"), LANDFILL_HISTORY.column("mcf")
TEXT, FLAG = Column("id", "text", "Id", "Id"), Column("taken", "flag", "Taken", "Veikts")
COVERED = Column("amount", "number", "Amount", "Apjoms", yes_means=100)


@pytest.fixture(scope="module")
def reader():
    return CellReader(Vocabulary(seeds()), Notation())


@pytest.mark.parametrize(
    ("column", "cells", "expected"),
    [
        (YEAR, [2023.0, "2023.0", "2023,0", "2023. gads", "2023.g.", "2 023"], 2023),
        (WASTE, ["020103", "02 01 03", 20103.0, "20103.0", "02 01 03*", "02.01.03", "020103 Augu atliekas"], "020103"),
        (WASTE, ["FOOD", "partikas atkritumi", "Pārtikas atkritumi / Food", "Pārtika\nFood waste"], "food"),
        (TREATMENT, ["r3a", "R3 A", "R3A Kompostēšana", "R3A - bioloģisko atkritumu pārstrāde"], "composting"),
        (UNIT, ["litri (l)", "L", "Litres"], "l"),
        (UNIT, ["m³", "M3", "kub. m"], "m3"),
        (METHANE, [54.0, "54", "54%", "54,0 %", Percent(0.54)], 54),
        (METHANE, [None, "-", "NA", "NE", "…"], None),
        (MCF, [0.6, "60%", Percent(0.6)], 0.6),
        (TONNES, ["-", "–", "NO", "NA", "IE", "NO, NA", "-0"], 0),
        (TEXT, [1001.0, "1001", "1001.0", "1 001", " 1001\u00a0"], "1001"),
        (TEXT, ["00123"], "00123"),
        (SCENARIO, [None, "Actual", "FAKTISKAIS", "Faktiskais / Actual", "-"], "actual"),
        (ORGANIZATION, ["SIA „Zaļā josta”", 'SIA  " Zaļā josta "', "SIA «Zaļā\njosta»"], 'SIA "Zaļā josta"'),
        (FLAG, ["Jā", "ja", "YES", "Jā / Yes", True, 1.0], True),
        (COVERED, ["Jā", True, "100%", Percent(1)], 100),
        (COVERED, ["Nē", "Ne", "no", False], 0),
    ],
)
def test_spellings_of_one_value(reader, column, cells, expected):
    assert [reader.read(column, cell) for cell in cells] == [expected] * len(cells)


@pytest.mark.parametrize(
    ("column", "cells", "said"),
    [
        (TONNES, ["NE", "…", "...", "NO, NE", "n/a"], "not known"),
        (COVERED, ["NE"], "not known"),
        (TONNES, [None], "blank"),
        (TONNES, [-5.0, "−5"], "at least 0"),
        (TONNES, ["5%", Percent(0.05)], "no percentage"),
        (TONNES, ["Jā", True, "2023-05-01", "5 m3", float("inf")], "not a number"),
        (METHANE, ["#REF!", "#N/A", "#DIV/0!", "####", "#VĒRTĪBA!", "Err:502"], "error"),
        (ORGANIZATION, ["#REF!"], "error"),
        (METHANE, [Percent(54)], "at most 100"),
        (YEAR, ["2022/2023", 2023.5, "23", "2023-01-01"], "not a year"),
        (CARRIER, ["dizeldegvila", "diesel (bio)"], "nearest are: diesel"),
        (TREATMENT, ["R1 / D10", "R1 un D10"], "not a known value"),
        (UNIT, ["kg/t", "mg"], "not a known value"),
    ],
)
def test_what_is_refused(reader, column, cells, said):
    for cell in cells:
        with pytest.raises(Unreadable, match=said):
            reader.read(column, cell)
