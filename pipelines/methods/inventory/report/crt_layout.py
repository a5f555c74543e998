"""Tables 5, 5.A and 5.B in the CRT's layout: their rows, columns and headings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pipelines.methods.inventory.tables.crt import SHEETS, WASTE_CATEGORIES
from pipelines.reports.vocabulary import Words
from pipelines.tables.model import Option

_ACTIVITY, _IMPLIED = "ACTIVITY DATA AND OTHER RELATED INFORMATION", "IMPLIED EMISSION FACTOR"


@dataclass(frozen=True)
class CrtColumn:
    item: str
    heads: Sequence[str | None]
    """The CRT's own header rows, down to the unit."""
    words: Words | None = None
    """Its heading on the page, if it is shown there."""
    shows: Literal["value", "factor", "co2e", "not_estimated"] = "value"


@dataclass(frozen=True)
class CrtTable:
    sheet: str
    titles: Sequence[str]
    words: Words
    columns: Sequence[CrtColumn]

    @property
    def categories(self) -> list[Option]:
        """Table 5 stops above the rows of the background tables."""
        if (root := SHEETS[self.sheet]) == "5":
            return [option for option in WASTE_CATEGORIES if option.code.count(".") < 3]
        return [option for option in WASTE_CATEGORIES if option.code.startswith(f"{root}.")]


_CH4, _N2O = ("CH4, kt", "CH4, kt"), ("N2O, kt", "N2O, kt")
_FLARED = ("CH4 flared, kt", "Lāpā sadedzinātais CH4, kt")
_ENERGY = ("CH4 used for energy, kt", "Enerģijai izmantotais CH4, kt")

TABLES = (
    CrtTable(
        "Table5",
        ("TABLE 5 SECTORAL REPORT FOR WASTE",),
        ("Table 5. Waste", "5. tabula. Atkritumi"),
        (
            CrtColumn("CO2", ("CO2", "(kt)"), ("CO2, kt", "CO2, kt")),
            CrtColumn("CH4", ("CH4", ""), _CH4),
            CrtColumn("N2O", ("N2O", ""), _N2O),
            *(CrtColumn(gas, (gas, ""), shows="not_estimated") for gas in ("NOx", "CO", "NMVOC", "SOX")),
            CrtColumn(
                "", ("Total GHG emissions", "CO2 equivalents (kt)"), ("Total, kt CO2e", "Kopā, kt CO2 ekv."), "co2e"
            ),
        ),
    ),
    CrtTable(
        "Table5.A",
        ("TABLE 5.A SECTORAL BACKGROUND DATA FOR WASTE", "Solid waste disposal"),
        ("Table 5.A. Solid waste disposal", "5.A tabula. Cieto atkritumu apglabāšana"),
        (
            CrtColumn("waste", (_ACTIVITY, "Annual waste", "at the SWDS", "(kt)"), ("Waste, kt", "Atkritumi, kt")),
            CrtColumn("mcf", ("", None, "MCF", None), ("Methane correction factor", "Metāna korekcijas koeficients")),
            CrtColumn(
                "CH4",
                (_IMPLIED, "CH4", None, "(t/t waste)"),
                ("Implied CH4 factor, t/t", "Netiešais CH4 faktors, t/t"),
                "factor",
            ),
            CrtColumn("CH4", ("EMISSIONS", "CH4", "Emissions", "(kt)"), _CH4),
            CrtColumn("ch4_flared", ("RECOVERY", "CH4", "Flaring", "(kt)"), _FLARED),
            CrtColumn("ch4_energy", ("", "", "Energy recovery", ""), _ENERGY),
        ),
    ),
    CrtTable(
        "Table5.B",
        ("TABLE 5.B SECTORAL BACKGROUND DATA FOR WASTE", "Biological Treatment of Solid Waste"),
        ("Table 5.B. Biological treatment", "5.B tabula. Bioloģiskā apstrāde"),
        (
            CrtColumn(
                "waste",
                (_ACTIVITY, None, "Annual waste amount treated", "(kt dm)"),
                ("Waste, kt dry mass", "Atkritumi, kt sausnas"),
            ),
            CrtColumn(
                "CH4",
                (_IMPLIED, "CH4", None, "(g/kg waste)"),
                ("Implied CH4 factor, g/kg", "Netiešais CH4 faktors, g/kg"),
                "factor",
            ),
            CrtColumn(
                "N2O", ("", "N2O", None, ""), ("Implied N2O factor, g/kg", "Netiešais N2O faktors, g/kg"), "factor"
            ),
            CrtColumn("CH4", ("EMISSIONS", "CH4", None, "(kt)"), _CH4),
            CrtColumn("N2O", ("", "N2O", None, ""), _N2O),
            CrtColumn("ch4_flared", ("RECOVERY", "CH4", "Amount of CH4 flared", ""), _FLARED),
            CrtColumn("ch4_energy", ("", "", "Amount of CH4 for energy recovery", ""), _ENERGY),
        ),
    ),
)
