"""The notes that methods leave in `provenance`, in Latvian. One that is not here is shown in English."""

import re

_BLANK = r"Nav aizpildīts lauks \1"
_LATVIAN = {
    r"(.+) was not given: ([-\d.e]+) is used": rf"{_BLANK}: izmantota vērtība \2",
    "(.+) was not given: the waste type's IPCC default is used": f"{_BLANK}: izmantota IPCC noklusētā vērtība",
    "(.+) was not given: all residues stay": f"{_BLANK}: visas atliekas paliek uz lauka",
    "(.+) was not given: no leaching from stores": f"{_BLANK}: pieņemts, ka izskalošanās nav",
    # Waste
    "Mixed waste takes the national composition": "Jauktajiem atkritumiem izmantots valsts vidējais sastāvs",
    "No national methane recovery was given": "Valstī atgūtais metāns nav norādīts",
    "Mixed waste is split by a stand-in: .+": (
        "Jauktie atkritumi sadalīti pēc aizstājējdatiem: radīto, nevis apglabāto sadzīves atkritumu sastāva"
    ),
    "The national landfill history is the shipped stand-in.+": (
        "Valsts apglabāšanas vēsture ir programmā iekļautie aizstājējdati, nevis inventarizācijas tabulas"
    ),
    r"The national tonnage of (\d+) is carried forward": (
        r"Turpmākajiem gadiem izmantots \1. gadā valstī apglabātais daudzums"
    ),
    r"There is no residual mix for (\d+): that of (\d+) is used": (
        r"Nav \1. gada atlikušā elektroenerģijas sastāva: izmantots \2. gada sastāvs"
    ),
    # Forest
    "Growth is from the stand-in table": "Augšanas gaita ņemta no aizstājējtabulas",
    "Land outside the register has mineral soil": "Zemei ārpus reģistra pieņemta minerālaugsne",
    "A planting with no soil given is on mineral soil": "Stādījumam bez norādītas augsnes pieņemta minerālaugsne",
    "Logging residues are left in the forest": "Mežizstrādes atliekas paliek mežā",
    "Replanting begins in the year after the clearing": "Apmežošana sākas nākamajā gadā pēc atmežošanas",
    "Part of a footprint has no known land use, and is not counted": (
        "Kontūras daļai nav zināms zemes izmantošanas veids, un tā nav ieskaitīta"
    ),
    # Farm
    "Soil pH was not given: 7 or below is used": "Augsnes pH nav norādīts: pieņemts, ka tas nepārsniedz 7",
    "No ration was given: the default nitrogen excretion is used": (
        "Barības deva nav norādīta: izmantots noklusētais izdalītā slāpekļa daudzums"
    ),
    "The IPCC gives no nitrogen losses for a digester: .+": (
        "IPCC nenorāda slāpekļa zudumus biogāzes iekārtā: izmantoti šķidro kūtsmēslu zudumi"
    ),
    "EMEP has no slurry system for (.+): all of their manure is counted as solid": (
        r"EMEP nav šķidro kūtsmēslu sistēmas grupai \1: visi tās kūtsmēsli skaitīti kā pakaišu kūtsmēsli"
    ),
    # Fuels and measures
    "m3 of (.+) are loose m3": r"Kurināmā (\1) m³ uzskatīti par berkubikmetriem",
    "Samples of (.+) were rejected, .+": (
        r"Noraidīti paraugi (\1), tāpēc laboratorijas faktori var būt balstīti tikai uz daļu paraugu"
    ),
    "(.+) takes the IPCC calorific value and CO2 factor": (
        r"Kurināmajam \1 izmantots IPCC sadegšanas siltums un CO2 faktors"
    ),
    "(.+) takes the national calorific value and CO2 factor": (
        r"Kurināmajam \1 izmantots nacionālais sadegšanas siltums un CO2 faktors"
    ),
    "(.+) takes the laboratory calorific value and CO2 factor": (
        r"Kurināmajam \1 izmantots laboratorijā noteiktais sadegšanas siltums un CO2 faktors"
    ),
    r"The laboratory factor rests on (\d+) of the (\d+) samples needed": (
        r"Laboratorijas faktora paraugu skaits ir \1, bet vajadzīgais ir \2"
    ),
    "There are no samples of (.+): the national factors are used": (
        r"Kurināmajam \1 nav paraugu: izmantoti nacionālie faktori"
    ),
    "Wood by volume is taken as firewood": "Tilpuma vienībās norādītā koksne uzskatīta par malku",
    "No mode of transport is given: road is used": "Transporta veids nav norādīts: pieņemts autotransports",
    "No efficiency is given for (.+): the amount is taken as the energy used": (
        r"Nav norādīts lietderības koeficients (\1): apjoms uzskatīts par patērēto enerģiju"
    ),
    "Annex 1 does not say how biogas becomes avoided methane.*": (
        "1. pielikums nenosaka, kā no biogāzes aprēķināt novērsto metānu: izmantota programmas interpretācija"
    ),
    r"There is no heat factor for (\d+): that of (\d+) is used": (
        r"Nav \1. gada siltumenerģijas faktora: izmantots \2. gada faktors"
    ),
    r"There is no electricity factor for (\d+): that of (\d+) is used": (
        r"Nav \1. gada elektroenerģijas faktora: izmantots \2. gada faktors"
    ),
    "No operator is named: the national heat factor is used": (
        "Operators nav norādīts: izmantots valsts siltumenerģijas faktors"
    ),
    "(.+) has no heat factor: the national one is used": (
        r"Operatoram \1 nav siltumenerģijas faktora: izmantots valsts faktors"
    ),
    r"The nation is the sum of (\d+) producers": r"Valsts rādītājs ir \1 ražotāju summa",
}


def in_latvian(note: str) -> str:
    for pattern, latvian in _LATVIAN.items():
        if match := re.fullmatch(pattern, note):
            return re.sub(r"(?<=\d)\.(?=\d+$)", ",", match.expand(latvian))
    return note
