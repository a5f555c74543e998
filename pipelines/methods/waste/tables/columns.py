"""Columns that several waste tables share."""

from pipelines.tables.common import SCENARIO, YEAR, amount
from pipelines.tables.model import Column, Option

ORGANIZATION = Column(
    "organization",
    "name",
    "Organisation",
    "Organizācija",
    aliases=(
        "Organization",
        "Uzņēmums",
        "Company",
        "Organizācijas nosaukums",
        "Uzņēmuma nosaukums",
        "Komersants",
        "Apsaimniekotājs",
        "Īpašnieks",
        "Owner",
    ),
)
REPORT = (ORGANIZATION, YEAR, SCENARIO)
REPORT_KEY = ("organization", "year", "scenario")
NATIONAL = "national_landfill"

SITE_TYPE = Column(
    "site_type",
    "code",
    "Site type",
    "Apglabāšanas vietas veids",
    aliases=("Poligona veids", "Vietas veids"),
    options=(
        Option(
            "managed",
            "Managed",
            "Pārvaldīta",
            (
                "Managed sites",
                "Managed landfills",
                "Pārvaldītie poligoni",
                "Polygons",
                "Pārvaldīts",
                "Apsaimniekota",
                "Poligoni",
            ),
        ),
        Option(
            "unmanaged",
            "Unmanaged",
            "Nepārvaldīta",
            (
                "Unmanaged sites",
                "Unmanaged landfills",
                "Nepārvaldītās izgāztuves",
                "Dumps",
                "Nepārvaldīts",
                "Neapsaimniekota",
                "Izgāztuves",
            ),
        ),
    ),
)
WASTE_TYPE = Column("waste_type", "code", "Waste type", "Atkritumu veids", code_lists=("waste_types",))
TREATMENT = Column(
    "treatment",
    "code",
    "Treatment",
    "Apstrādes veids",
    doc="A name, or an R, D or C code.",
    code_lists=("treatments",),
    aliases=("Apstrāde", "Darbība"),
)
TONNES = amount("tonnes", "Wet mass", "Daudzums", "t").but(
    aliases=("Tonnas", "Masa", "Apjoms", "Amount", "Mass", "Quantity", "Weight", "Svars", "Atkritumu daudzums")
)
MCF = Column(
    "mcf", "number", "Methane correction factor", "Metāna korekcijas koeficients", "fraction", optional=True
).but(minimum=0, maximum=1)
GAS_ORIGIN = Column(
    "origin",
    "code",
    "Origin",
    "Izcelsme",
    options=(
        Option("managed_landfill", "Managed landfill", "Pārvaldīts poligons"),
        Option("unmanaged_landfill", "Unmanaged landfill", "Nepārvaldīta izgāztuve"),
        Option("digestion", "Anaerobic digestion", "Anaerobā pārstrāde"),
    ),
)
USE = Column(
    "use",
    "code",
    "Use",
    "Izmantošana",
    options=(
        Option("stationary", "Stationary", "Stacionārās iekārtas", ("Stacionārā", "Stacionārs", "Stacionāri")),
        Option("transport", "Transport", "Transports", ("Transportā",)),
    ),
)
CARRIER = Column(
    "carrier",
    "code",
    "Energy carrier",
    "Energonesējs",
    code_lists=("carriers",),
    aliases=("Degviela", "Degvielas veids", "Fuel type"),
)
REGION = Column(
    "region",
    "code",
    "Waste region",
    "Atkritumu apsaimniekošanas reģions",
    doc="A region, or a municipality in it.",
    code_lists=("waste_regions",),
    aliases=("Reģions", "Pašvaldība", "Municipality"),
)
