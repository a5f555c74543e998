"""Names that the declarations give in English only, or as a bare code."""

import re

from pipelines.tables.common import ACTUAL, METHOD, SCENARIO
from pipelines.tables.model import Option

METHOD_NAME = METHOD.but(
    options=(
        Option("national_landfill", "National landfill methane", "Valsts poligonu metāns"),
        Option("waste", "Waste management", "Atkritumu apsaimniekošana"),
        Option("forest", "Forest projects", "Meža projekti"),
        Option("farm", "Farms", "Saimniecības"),
        Option("fuel", "Fuel factors", "Kurināmā faktori"),
        Option("grid", "Heat and electricity", "Siltums un elektroenerģija"),
        Option("measures", "Effect of measures", "Pasākumu ietekme"),
        Option("uncertainty", "Uncertainty of activity data", "Darbības datu nenoteiktība"),
    )
)

SCENARIO_NAME = SCENARIO.but(
    options=(
        Option(ACTUAL, "Actual", "Faktiskais"),
        Option("before", "Before", "Pirms"),
        Option("after", "After", "Pēc"),
        Option("without_measures", "Without measures", "Bez pasākumiem"),
    )
)

LATVIAN_UNITS = {
    "t CO2e": "t CO2 ekv.",
    "t CO2e/year": "t CO2 ekv./gadā",
    "t CO2e/ha": "t CO2 ekv./ha",
    "t NH3/year": "t NH3/gadā",
    "t/year": "t/gadā",
    "fraction": "daļa",
    "head": "gab.",
    "days": "dienas",
    "years": "gadi",
    "ha or %": "ha vai %",
    "GJ/t or t/TJ": "GJ/t vai t/TJ",
    "1/yr": "1/gadā",
    "t CO2/MWh (heat)": "t CO2/MWh (siltums)",
    "t CO2/MWh (electricity)": "t CO2/MWh (elektrība)",
    "months": "mēneši",
}

# The notes that methods leave in `provenance`. One that is not here is shown in English.
_LATVIAN_NOTES = {
    "Mixed waste takes the national composition": "Jauktajiem atkritumiem izmantots valsts vidējais sastāvs",
    "No national methane recovery was given": "Valstī atgūtais metāns nav norādīts",
    "(.+) was not given: the waste type's IPCC default is used": (
        r"Nav aizpildīts lauks \1: izmantota atkritumu veida IPCC noklusētā vērtība"
    ),
    r"(.+) was not given: ([-\d.e]+) is used": r"Nav aizpildīts lauks \1: izmantota vērtība \2",
    "Mixed waste is split by a stand-in: .+": (
        "Jauktie atkritumi sadalīti pēc aizstājējdatiem: radīto, nevis apglabāto sadzīves atkritumu sastāva"
    ),
    "The national landfill history is the shipped stand-in.+": (
        "Valsts apglabāšanas vēsture ir programmā iekļautie aizstājējdati, nevis inventarizācijas tabulas"
    ),
    "No mode of transport is given: road is used": "Transporta veids nav norādīts: pieņemts autotransports",
    "Annex 1 does not say how biogas becomes avoided methane.*": (
        "1. pielikums nenosaka, kā no biogāzes aprēķināt novērsto metānu: izmantota programmas interpretācija"
    ),
    r"The national tonnage of (\d+) is carried forward": r"Valstī \1. gadā apglabātais daudzums pārnests uz priekšu",
}


def latvian_note(note: str) -> str:
    for pattern, latvian in _LATVIAN_NOTES.items():
        if match := re.fullmatch(pattern, note):
            return re.sub(r"(?<=\d)\.(?=\d+$)", ",", match.expand(latvian))
    return note
