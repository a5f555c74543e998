"""Tables 5 to 5.D in the CRT's layout: their rows, columns and headings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pipelines.methods.inventory.tables.crt import MEMO_ITEMS, SHEETS, WASTE_CATEGORIES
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
    per: str = "waste"
    """The item that a factor is implied by."""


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

    @property
    def memo_items(self) -> Sequence[Option]:
        return MEMO_ITEMS if SHEETS[self.sheet] == "5" else ()


_CH4, _N2O = ("CH4, kt", "CH4, kt"), ("N2O, kt", "N2O, kt")
_FLARED = ("CH4 flared, kt", "Lāpā sadedzinātais CH4, kt")
_ENERGY = ("CH4 used for energy, kt", "Enerģijai izmantotais CH4, kt")

TABLES = (
    CrtTable(
        "Table5",
        ("TABLE 5 SECTORAL REPORT FOR WASTE",),
        ("CRT 5. Waste", "CRT 5. Atkritumi"),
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
        ("CRT 5.A. Solid waste disposal", "CRT 5.A. Cieto atkritumu apglabāšana"),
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
        ("CRT 5.B. Biological treatment", "CRT 5.B. Bioloģiskā apstrāde"),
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
    CrtTable(
        "Table5.C",
        ("TABLE 5.C SECTORAL BACKGROUND DATA FOR WASTE", "Incineration and open burning of waste"),
        ("CRT 5.C. Incineration and open burning", "CRT 5.C. Sadedzināšana un atklāta dedzināšana"),
        (
            CrtColumn(
                "waste",
                ("ACTIVITY DATA", "Amount of wastes (incinerated/open burned)", "(kt wet weight)"),
                ("Waste, kt", "Atkritumi, kt"),
            ),
            *(
                CrtColumn(
                    gas, (top, gas, unit), (f"Implied {gas} factor, kg/t", f"Netiešais {gas} faktors, kg/t"), "factor"
                )
                for gas, top, unit in (("CO2", _IMPLIED, "(kg/t waste)"), ("CH4", "", ""), ("N2O", "", ""))
            ),
            CrtColumn("CO2", ("EMISSIONS", "CO2", "(kt)"), ("CO2, kt", "CO2, kt")),
            CrtColumn("CH4", ("", "CH4", ""), _CH4),
            CrtColumn("N2O", ("", "N2O", ""), _N2O),
        ),
    ),
    CrtTable(
        "Table5.D",
        ("TABLE 5.D SECTORAL BACKGROUND DATA FOR WASTE", "Wastewater treatment and discharge"),
        ("CRT 5.D. Wastewater", "CRT 5.D. Notekūdeņi"),
        (
            CrtColumn(
                "organic",
                ("ACTIVITY DATA AND RELATED INFORMATION", None, "Total organic product", "(kt DC/yr)"),
                ("Organic load, kt", "Organiskā slodze, kt"),
            ),
            CrtColumn("sludge", ("", None, "Sludge removed", ""), ("In sludge, kt", "Dūņās, kt")),
            CrtColumn("effluent_n", ("", None, "N in effluent", "(kt N/yr)"), ("N in effluent, kt", "N izplūdē, kt")),
            CrtColumn("CH4", (_IMPLIED, "CH4", None, "(kg/kg DC)"), shows="factor", per="organic"),
            CrtColumn("N2O", ("", "N2O", None, "kg N2O-N/kg N"), shows="factor", per="effluent_n"),
            CrtColumn("CH4", ("EMISSIONS", "CH4", None, "(kt)"), _CH4),
            CrtColumn("n2o_plants", ("", "N2O", "Plants", ""), ("N2O from plants, kt", "N2O no iekārtām, kt")),
            CrtColumn("n2o_effluent", ("", "", "Effluent", ""), ("N2O from effluent, kt", "N2O no izplūdes, kt")),
            CrtColumn("ch4_flared", ("RECOVERY", "CH4", "Amount of CH4 flared", ""), _FLARED),
            CrtColumn("ch4_energy", ("", "", "Amount of CH4 for energy recovery", ""), _ENERGY),
        ),
    ),
)
