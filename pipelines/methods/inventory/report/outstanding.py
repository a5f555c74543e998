"""What staff must still supply before the national landfill figures are final."""

from collections.abc import Iterator

from pipelines.methods.inventory.report.names import spans
from pipelines.methods.inventory.tables.views import NATIONAL_MODEL
from pipelines.methods.waste.tables.results import (
    NATIONAL_DEPOSITS,
    NATIONAL_METHANE,
    NATIONAL_OPENING_STOCK,
    WASTE_COMPOSITION,
)
from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.factors import list_provisional_factors
from pipelines.reports.vocabulary import Words
from pipelines.tables.common import FACTORS, PROBLEMS, PROVENANCE

_WORKBOOKS = (
    "The inventory's CRT workbooks for these years, or its table of landfilled waste.",
    "Inventarizācijas CRT darbgrāmatas par šiem gadiem vai tās apglabāto atkritumu tabula.",
)
_OTHER_FACTORS = """
    select distinct f.* from provenance as p join factors as f using (table_name, factor)
    where method = ? and table_name not in ('landfill_stand_in', 'waste_blends') order by all
"""


def _wants(c: Composer) -> Iterator[tuple[Words, str, Words]]:
    """Each thing, the years that lack it, and where it comes from."""
    if years := spans(row["year"] for row in c.rows(NATIONAL_DEPOSITS) if row["basis"] == "stand_in"):
        yield ("Landfilled waste, now an estimate", "Apglabātie atkritumi, pašlaik aplēse"), years, _WORKBOOKS
    if years := spans(row["year"] for row in c.rows(NATIONAL_DEPOSITS) if row["basis"] == "carried"):
        what = "Landfilled waste, now carried forward", "Apglabātie atkritumi, pašlaik pārnesti no agrāka gada"
        yield what, years, _WORKBOOKS
    if years := spans(row["year"] for row in c.rows(NATIONAL_OPENING_STOCK, provisional=True)):
        en = "The accumulated carbon of the IPCC Waste Model, or the waste landfilled in all earlier years."
        lv = "IPCC atkritumu modelī uzkrātais ogleklis vai visos agrākajos gados apglabātie atkritumi."
        yield ("Carbon already in the ground", "Jau uzkrātais ogleklis"), years, (en, lv)
    if c.rows(WASTE_COMPOSITION, blend="mixed", provisional=True):
        en = "The inventory report's table of composition. The workbooks do not hold it."
        lv = "Inventarizācijas ziņojuma sastāva tabula. Darbgrāmatās tās nav."
        yield ("Composition of landfilled waste", "Apglabāto atkritumu sastāvs"), "", (en, lv)
    managed = c.rows(NATIONAL_METHANE, site_type="managed")
    if years := spans(row["year"] for row in managed if row["recovery_basis"] in ("none", "carried")):
        en = "The inventory's CRT workbooks for these years, or its table of recovered methane."
        lv = "Inventarizācijas CRT darbgrāmatas par šiem gadiem vai tās atgūtā metāna tabula."
        yield ("Methane recovered at managed sites", "Pārvaldītajās vietās atgūtais metāns"), years, (en, lv)
    for factor in list_provisional_factors(c, c.query([PROVENANCE, FACTORS], _OTHER_FACTORS, NATIONAL_MODEL)):
        yield (
            (factor, factor),
            "",
            ("The inventory's own value, with its source.", "Inventarizācijas vērtība ar avotu."),
        )
    problems = c.rows(PROBLEMS, method=NATIONAL_MODEL)
    for file in sorted({row["file"] or "" for row in problems if row["severity"] == "error"}):
        what = f"A usable workbook in place of {file}", f"Derīga darbgrāmata faila {file} vietā"
        yield what, "", ("The submission as it was published.", "Iesniegums, kāds tas publicēts.")
    if questions := [row for row in problems if row["question"]]:
        years = spans(row["year"] for row in questions if row["year"])
        yield ("Answers to the open questions", "Atbildes uz jautājumiem"), years, ("See above.", "Skatīt iepriekš.")


def outstanding(c: Composer, entity: str) -> Iterator[Block]:
    rows = [[Cell(c.say(*what)), Cell(years), Cell(c.say(*how))] for what, years, how in _wants(c)]
    heads = [c.say("What", "Kas"), c.say("Years", "Gadi"), c.say("From where", "No kurienes")]
    yield Grid(c.say("Still needed to make the result final", "Kas vēl vajadzīgs galīgam rezultātam"), heads, rows)
    if not any(row["provisional"] for row in c.rows(NATIONAL_METHANE)):
        yield Note(
            c.say("No national landfill figure is provisional.", "Neviens valsts poligonu skaitlis nav provizorisks.")
        )
