"""The record of quality checks, and the notes with which staff explain what was flagged."""

from dataclasses import replace

from pipelines.tables.common import EMISSIONS, YEAR
from pipelines.tables.model import CITATION, Column, Option, Result, Seed, factor_seed
from pipelines.tables.notes import NoteTemplate

PASSED, FLAGGED, EXPLAINED = "passed", "flagged", "explained"

CHECK_NAME = Column(
    "check_name",
    "code",
    "Check",
    "Pārbaude",
    options=(
        Option("jump", "Against the neighbouring years", "Pret blakus gadiem"),
        Option("workbook_differs", "Against the latest workbook", "Pret jaunāko darbgrāmatu"),
        Option("model_differs", "Against the reported figure", "Pret ziņoto skaitli"),
        Option("implied_factor", "Implied factor against its range", "Netiešais faktors pret intervālu"),
        Option("submitters_exceed", "Operators against the nation", "Apsaimniekotāji pret valsti"),
        Option("incomplete", "Completeness", "Pilnīgums"),
    ),
)
_CATEGORY = Column("category", "text", "Category", "Kategorija", doc="CRT code.")
_ITEM = Column("item", "text", "Item", "Postenis", doc="A gas, or the activity that was checked.")
_VALUE = Column("value", "number", "Value", "Vērtība", doc="In tonnes, and an implied factor in t/t.", optional=True)
_COMPARED_WITH = Column("compared_with", "number", "Compared with", "Salīdzināts ar", optional=True)
_OUTCOME = Column(
    "outcome",
    "code",
    "Outcome",
    "Iznākums",
    options=(
        Option(PASSED, "Passed", "Izturēta"),
        Option(FLAGGED, "Flagged", "Atzīmēta"),
        Option(EXPLAINED, "Explained", "Izskaidrota"),
    ),
)
_NOTE = Column("note", "text", "Explanation", "Skaidrojums", optional=True)
_CHECKED_BY = Column("checked_by", "text", "Checked by", "Pārbaudīja", optional=True)
_UNIT, _SOURCE, _STATUS = CITATION

INVENTORY_CHECKS = Result(
    "inventory_checks",
    "Quality checks",
    "Kvalitātes pārbaudes",
    "Every check that was made of the national figures, passed or not. Staff explain a flag in `check_notes`.",
    (
        CHECK_NAME,
        _CATEGORY,
        _ITEM,
        YEAR,
        _VALUE,
        _COMPARED_WITH,
        _OUTCOME,
        _NOTE,
        _CHECKED_BY,
        Column(
            "place", "text", "Where", "Vieta", doc="The file and line of a figure that was typed in.", optional=True
        ),
    ),
    method="inventory",
    key=("check_name", "category", "item", "year"),
)

CHECK_BOUNDS = factor_seed(
    "check_bounds",
    "Bounds of the checks",
    "Pārbaužu robežas",
    "Beyond these bounds, a national figure is flagged. They enter no result.",
    method="common",
)
OPEN_FLAG = NoteTemplate(
    "open_flag",
    "A check of {categories} is flagged, and not yet explained",
    "Kategorijas {categories} pārbaude ir atzīmēta un vēl nav izskaidrota",
)

CHECK_NOTES = Seed(
    "check_notes",
    "Notes on checks",
    "Pārbaužu skaidrojumi",
    "Staff's word that a flagged figure, a warning or an assumed factor is right. None is shipped: "
    "`lv-emissions status --notes` drafts reference/check_notes.csv.",
    (
        Column("check_name", "text", "Check", "Pārbaude", doc="A check, a problem's code, or a seed table."),
        _CATEGORY.but(optional=True, doc="CRT code, or a problem's method."),
        _ITEM.but(optional=True, doc="A check's item, a problem's submitter or file, or a seed row's key."),
        YEAR.but(optional=True),
        _VALUE.but(doc="The note holds only while the figure is this."),
        _COMPARED_WITH.but(doc="If given, the note holds only while this stays too."),
        Column(
            "detail",
            "text",
            "Detail",
            "Precizējums",
            doc="Stands for the value where there is none: a code's waste type, or a checksum of a warning's figures.",
            optional=True,
        ),
        _NOTE.but(doc="A row with neither a note nor a name explains nothing."),
        _CHECKED_BY,
        Column("about", "text", "About", "Par ko", doc="For whoever writes the note. It is not used.", optional=True),
        _UNIT.but(default="none"),
        _SOURCE.but(default="Staff's note"),
        _STATUS.but(default="confirmed"),
    ),
    key=("check_name", "category", "item", "year", "value", "compared_with", "detail"),
    open_ended=True,
)


def checks_part(name: str, method: str) -> Result:
    """Declare a working table of rows for `inventory_checks`."""
    return replace(INVENTORY_CHECKS, name=name, method=method, published=False)


CALCULATED_NATIONALLY = Result(
    "calculated_nationally",
    "Calculated nationally",
    "Aprēķināts valstij",
    "The national methods' actual emissions, before their checks.",
    tuple(map(EMISSIONS.column, ("year", "category", "gas", "mass_t"))),
    published=False,
)
CALCULATED_CHECKS = checks_part("calculated_checks", INVENTORY_CHECKS.method)
"""Their checks. A flag here marks the rows of `emissions`."""
