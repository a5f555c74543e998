"""The IPCC's pathways, industries and factors."""

from pipelines.methods.wastewater import WASTEWATER
from pipelines.tables.model import Column, code_list, factor_seed

METHOD = WASTEWATER.name

SYSTEMS = code_list(
    "wastewater_systems",
    "Wastewater pathways",
    "Notekūdeņu ceļi",
    "The ways in which wastewater is treated or discharged.",
    Column("collected", "flag", "Collected", "Savākti", doc="By a sewer, which also takes industry's organic load."),
    method=METHOD,
)
INDUSTRIES = code_list(
    "wastewater_industries",
    "Industries",
    "Nozares",
    "The industries whose organic load the IPCC's defaults give from their product.",
    method=METHOD,
)
PATHWAY = Column(
    "pathway", "code", "Pathway", "Attīrīšanas vai novadīšanas veids", code_lists=(SYSTEMS.name,), aliases=("Ceļš",)
)
INDUSTRY = Column("industry", "text", "Industry", "Nozare", doc="Any name, where the COD is given.")

CONSTANTS = factor_seed(
    "wastewater_constants",
    "Wastewater constants",
    "Notekūdeņu konstantes",
    "Organic load, methane capacity, nitrogen and N2O factors.",
    method=METHOD,
)
PATHWAY_FACTORS = factor_seed(
    "wastewater_pathway_factors",
    "Pathways' factors",
    "Notekūdeņu ceļu koeficienti",
    "The methane correction factor of each pathway, for domestic and for industrial wastewater.",
    PATHWAY,
    method=METHOD,
)
INDUSTRY_FACTORS = factor_seed(
    "wastewater_industry_factors",
    "Industries' factors",
    "Nozaru koeficienti",
    "Wastewater for a tonne of product, and its COD.",
    INDUSTRY.but(name="industry_code", kind="code", code_lists=(INDUSTRIES.name,), doc=""),
    method=METHOD,
)
BOUNDS = factor_seed(
    "wastewater_bounds",
    "Believable ranges for wastewater",
    "Ticamās robežas notekūdeņiem",
    "Beyond these bounds, a figure raises a question or an error. They enter no result.",
    method=METHOD,
)
