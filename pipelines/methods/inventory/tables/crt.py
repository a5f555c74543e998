"""The waste sector's rows and sheets in the common reporting tables (CRT), for reading and for writing them."""

from pipelines.tables.model import Option

DRAFT = "DRAFT"
"""The version that marks the tables that this program writes."""

_MUNICIPAL, _OTHER = ("Municipal solid waste", "Sadzīves atkritumi"), ("Other", "Citi")
_BIOGENIC, _FOSSIL = ("Biogenic", "Biogēnie"), ("Non-biogenic", "Nebiogēnie")

WASTE_CATEGORIES = (
    Option("5", "Total waste", "Atkritumi kopā"),
    Option("5.A", "Solid waste disposal", "Cieto atkritumu apglabāšana"),
    Option("5.A.1", "Managed waste disposal sites", "Pārvaldītas apglabāšanas vietas"),
    Option("5.A.1.a", "Anaerobic", "Anaerobas"),
    Option("5.A.1.b", "Semi-aerobic", "Daļēji aerobas"),
    Option("5.A.1.c", "Active-aeration", "Ar aktīvu aerāciju"),
    Option("5.A.2", "Unmanaged waste disposal sites", "Nepārvaldītas apglabāšanas vietas"),
    Option("5.A.3", "Uncategorized waste disposal sites", "Neklasificētas apglabāšanas vietas"),
    Option("5.B", "Biological treatment of solid waste", "Cieto atkritumu bioloģiskā apstrāde"),
    Option("5.B.1", "Composting", "Kompostēšana"),
    Option("5.B.1.a", *_MUNICIPAL),
    Option("5.B.1.b", *_OTHER),
    Option("5.B.2", "Anaerobic digestion at biogas facilities", "Anaerobā pārstrāde biogāzes stacijās"),
    Option("5.B.2.a", *_MUNICIPAL),
    Option("5.B.2.b", *_OTHER),
    Option("5.C", "Incineration and open burning of waste", "Atkritumu sadedzināšana un atklāta dedzināšana"),
    Option("5.C.1", "Waste incineration", "Atkritumu sadedzināšana"),
    Option("5.C.1.a", *_BIOGENIC),
    Option("5.C.1.a.i", *_MUNICIPAL),
    Option("5.C.1.a.ii", *_OTHER),
    Option("5.C.1.b", *_FOSSIL),
    Option("5.C.1.b.i", *_MUNICIPAL),
    Option("5.C.1.b.ii", *_OTHER),
    Option("5.C.2", "Open burning of waste", "Atklāta atkritumu dedzināšana"),
    Option("5.C.2.a", *_BIOGENIC),
    Option("5.C.2.a.i", *_MUNICIPAL),
    Option("5.C.2.a.ii", *_OTHER),
    Option("5.C.2.b", *_FOSSIL),
    Option("5.C.2.b.i", *_MUNICIPAL),
    Option("5.C.2.b.ii", *_OTHER),
    Option("5.D", "Wastewater treatment and discharge", "Notekūdeņu attīrīšana un novadīšana"),
    Option("5.D.1", "Domestic wastewater", "Sadzīves notekūdeņi"),
    Option("5.D.2", "Industrial wastewater", "Rūpnieciskie notekūdeņi"),
    Option("5.D.3", *_OTHER),
    Option("5.E", *_OTHER),
)

LOWEST_CATEGORIES = {
    **dict.fromkeys(("5.A.1", "5.A.2", "5.A.3"), ("CH4",)),
    **dict.fromkeys(("5.B.1", "5.B.2", "5.D.1", "5.D.2"), ("CH4", "N2O")),
    **dict.fromkeys(("5.C.1", "5.C.2"), ("CO2", "CH4", "N2O")),
}
"""The rows of Table 5 that must have a figure or a notation key, and their gases."""
OTHER_CATEGORIES = {"5.D.3": ("CH4", "N2O"), "5.E": ("CO2", "CH4", "N2O")}
"""Its rows for whatever else a party may have. The IPCC has no method for them, so they are never missing."""

MEMO_ITEMS = (
    Option(
        "5.F.1", "Long-term storage of C in waste disposal sites", "Ilgstoši uzkrātais ogleklis apglabāšanas vietās"
    ),
    Option("5.F.2", "Annual change in total long-term C storage", "Ilgstoši uzkrātā oglekļa gada izmaiņa"),
    Option(
        "5.F.3", "Annual change in total long-term C storage in HWP waste", "Tā izmaiņa koksnes produktu atkritumos"
    ),
)
"""Rows of Table 5 that are in no total."""

SHEETS = {"Table5": "5", "Table5.A": "5.A", "Table5.B": "5.B", "Table5.C": "5.C", "Table5.D": "5.D"}
"""Each sheet, and the category whose parts are its rows."""

RECOVERY = ("ch4_flared", "ch4_energy")
"""Items that the CRT gives as negative numbers."""


def parent(category: str) -> str:
    return category.rpartition(".")[0]
