"""What the farm method's steps hand to each other. None of it is published."""

from dataclasses import replace

from pipelines.methods.farm.tables import inputs
from pipelines.methods.farm.tables.columns import (
    ANIMAL,
    FARM_YEAR,
    HOUSING_MEASURES,
    PART,
    PRECISION_MEASURES,
    PRODUCT,
    STAGE,
)
from pipelines.methods.farm.tables.results import HERD
from pipelines.methods.farm.tables.seeds import ANIMAL_TYPES
from pipelines.tables.common import PROBLEMS, SCENARIO, problems_part
from pipelines.tables.model import CELLS, ORIGIN, Column, Kind, Result

MANURE_STAGES = ("grazing", "yard", "housing", "storage", "digestion", "spreading")
OUTFLOWS = ("ammonia_n_kg", "other_gases_n_kg", "other_uses_n_kg", "soil_n_kg")
FACTORS_LEFT = tuple(
    f"{stage}_left" for stage in ("housing", "slurry_store", "solid_store", "slurry_field", "solid_field", "fertiliser")
)


def _of(kind: Kind, *names: str) -> list[Column]:
    return [Column(name, kind, name, name, optional=True) for name in names]


def _working(name: str, doc: str, *columns: Column) -> Result:
    return Result(name, name, name, doc, (*FARM_YEAR, *columns), method="farm", published=False)


def _unscreened(name: str, doc: str, *columns: Column) -> Result:
    """Made before the gate, so that a rejected farm's rows have yet to be withheld."""
    return replace(_working(name, doc, *columns), entity="farm")


HERDS = _unscreened(
    "farm_herds",
    "Each row of `farm_animals` with its defaults, shares and excretion.",
    *HERD,
    *(ANIMAL_TYPES.column(name) for name in ("species", "has_slurry", "nfr", "crt")),
    *(inputs.ANIMALS.column(name) for name in ("yard_percent", "leached_percent")),
    *_of("number", "unspread_percent"),
    *_of("flag", "moved_to_solid"),
    *ORIGIN,
    CELLS,
)
REACH = _unscreened(
    "farm_reach",
    "The fraction that each measure reaches of what it can act on, and the percent of stored manure that is liquid.",
    *_of("number", *PRECISION_MEASURES, *HOUSING_MEASURES, "liquid_percent"),
    *_of("number", "closed_slurry", "floating_cover", "natural_crust", "closed_solid", "deep_solid_store"),
)
ABATEMENT = _working(
    "farm_abatement",
    "The fraction of each stage's ammonia factor that is left.",
    SCENARIO,
    *_of("number", *FACTORS_LEFT),
)
MANURE_FLOWS = _working(
    "farm_manure_flows",
    "Each herd's nitrogen in each manure system: the ammonia of each stage and where the rest goes, in kg N.",
    SCENARIO,
    ANIMAL,
    *_of("text", "nfr"),
    *_of("number", *MANURE_STAGES, "bedding_n_kg", *OUTFLOWS),
)
FERTILISER_FLOWS = _working(
    "farm_fertiliser_flows",
    "Each fertiliser's nitrogen, and its parts that reach the air and the soil.",
    SCENARIO,
    PRODUCT,
    *_of("number", "fertiliser_n_kg", "ammonia_n_kg", "soil_n_kg"),
)
AMMONIA_LOSSES = _working(
    "farm_ammonia_losses",
    "The ammonia of each animal or fertiliser at each stage.",
    SCENARIO,
    STAGE,
    PART,
    *_of("text", "activity"),
    *_of("number", "nh3_t"),
)

PROJECT_FAULTS = Result(
    "farm_project_faults",
    "farm_project_faults",
    "farm_project_faults",
    "The problems of projects, with their scenario.",
    (*PROBLEMS.columns, SCENARIO),
    method="farm",
    published=False,
)
PROJECT_PROBLEMS = problems_part("farm_project_problems", "farm")

TERM_DETAILS = (*_of("text", "crt", "origin"), *_of("number", "own_n2o_factor", "volatilised_percent"))
_TERM = (*_of("text", "term", "activity", "pathway"), *_of("number", "n_kg"), *TERM_DETAILS)
MANURE_TERMS = _working("farm_manure_terms", "Nitrogen in the IPCC equations that comes from animals.", *_TERM)
APPLIED_TERMS = _working("farm_applied_terms", "The same from mineral and bought organic fertiliser.", *_TERM)
SOIL_TERMS = _working("farm_soil_terms", "The same from crop residues and lost soil carbon.", *_TERM)
TERMS = _working("farm_terms", "All of those, and what the soil loses of them to air and water.", *_TERM)
