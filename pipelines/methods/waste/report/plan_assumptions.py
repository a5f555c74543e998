"""What a plan's report assumes: the rules of the calculation, and the targets that the planner gave."""

from collections.abc import Iterator

from pipelines.methods.waste.report.plan_areas import list_changed, list_lineage
from pipelines.methods.waste.tables import plans
from pipelines.methods.waste.tables.columns import TREATMENT, WASTE_TYPE
from pipelines.methods.waste.tables.inputs import WASTE_FLOWS
from pipelines.methods.waste.tables.results import ORGANIZATION_DECAY
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Grid
from pipelines.reports.reader import Row
from pipelines.tables.common import ACTUAL, NATION

_ALWAYS = (
    (
        "Each amount moves in a straight line from the latest actual year to the first target year, and from one "
        "target year to the next. After the last it stays level.",
        "Katrs daudzums lineāri mainās no pēdējā faktiskā gada līdz pirmajam mērķa gadam un starp mērķa gadiem. Pēc "
        "pēdējā mērķa gada tas paliek nemainīgs.",
    ),
    (
        "The baseline repeats the latest actual year, unless it has targets of its own. What the plan does not give "
        "follows the baseline.",
        "Bāzes scenārijā atkārtojas pēdējais faktiskais gads, ja tam nav savu mērķu. Tas, ko plāns nenosaka, paliek kā "
        "bāzes scenārijā.",
    ),
    (
        "Landfill gas is captured as a share of what is generated, starting from the actual year's share.",
        "Poligona gāzi savāc kā daļu no radītās, sākot ar faktiskā gada daļu.",
    ),
    (
        "The methane still to come is that of the waste landfilled by the plan's last year, at that year's capture.",
        "Vēl sagaidāmo metānu rada līdz plāna pēdējam gadam apglabātie atkritumi, ja gāzes savākšana paliek kā tajā "
        "gadā.",
    ),
    (
        "Nothing is credited for recycled materials or for energy that is sold, so recycling and burning look less "
        "favourable here than in a life-cycle study.",
        "Ieguvums no pārstrādātajiem materiāliem un pārdotās enerģijas nav ieskaitīts, tāpēc pārstrāde un "
        "sadedzināšana šeit izskatās mazāk izdevīgas nekā aprites cikla pētījumā.",
    ),
    (
        "These are projections. They have no uncertainty range, and change no actual or inventory figure.",
        "Šīs ir prognozes. Tām nav nenoteiktības intervāla, un tās nemaina faktiskos vai inventarizācijas datus.",
    ),
)
_FOR_OPERATORS = (
    "Every operator that has reported is counted, and waste handed on counts for its receiver. Captured gas is burnt "
    "or sold in the actual year's proportions, or else flared. Digester gas follows the tonnes digested.",
    "Ieskaitīti visi apsaimniekotāji, kas iesnieguši datus, un nodotie atkritumi skaitīti saņēmējam. Savākto gāzi "
    "sadedzina vai pārdod faktiskā gada proporcijās, citādi sadedzina lāpā. Biogāzes apjoms seko pārstrādātajām "
    "tonnām.",
)
_NATIONAL_SHARE = (
    "An operator with no landfill history of its own keeps its share of the methane from all waste landfilled in "
    "Latvia.",
    "Apsaimniekotājs, kam nav savas apglabāšanas vēstures, saglabā savu daļu no visu Latvijā apglabāto atkritumu "
    "metāna.",
)


def state_assumptions(c: Composer, plan: str) -> Iterator[Block]:
    said = list(_ALWAYS)
    if c.rows(plans.PLAN_SUMMARY, plan=plan):
        said.insert(3, _FOR_OPERATORS)
        if any(row["national_share"] for row in c.rows(ORGANIZATION_DECAY, scenario=ACTUAL)):
            said.insert(4, _NATIONAL_SHARE)
    yield Grid(c.say("How it is calculated", "Kā veikts aprēķins"), (), [[Cell(c.say(*words))] for words in said])


def _group_by_year(rows: list[Row]) -> dict[str, list[Row]]:
    return grouped(sorted(rows, key=lambda row: row["year"]), lambda row: str(row["year"]))


def list_targets(c: Composer, plan: str) -> Iterator[Block]:
    """List the targets of the plan and of those that it builds on, beside the actual year."""
    for scenario in list_lineage(c, plan):
        of = "" if scenario == plan else f" (“{scenario}”)"
        for name in sorted(list_changed(c, scenario)):
            if targets := _group_by_year(c.rows(plans.PLAN_FLOWS, scenario=scenario, organization=name)):
                actual = {
                    c.say(f"{start['year']}, actual", f"{start['year']}, faktiski"): c.rows(
                        WASTE_FLOWS, **start, scenario=ACTUAL
                    )
                    for start in c.rows(plans.PLAN_STARTS, organization=name)
                }
                title = c.say(f"{name}: targets, t{of}", f"{name}: mērķi, t{of}")
                yield from c.pivot(title, TREATMENT, "tonnes", actual | targets, total=False)
        national = _group_by_year(c.rows(plans.LANDFILL_PROJECTION, scenario=scenario))
        yield from c.pivot(f"{c.label(plans.LANDFILL_PROJECTION)}, t{of}", WASTE_TYPE, "tonnes", national)
        for table, fields in (
            (plans.LANDFILL_CAPTURE, ("capture_percent",)),
            (plans.PLAN_BIOGAS, ("origin", "recovered_m3", "energy_m3", "flared_m3", "sold_m3")),
            (plans.PLAN_ENERGY, ("use", "carrier", "amount", "unit")),
            (plans.PLAN_GENERATION, ("technology", "generated_mwh")),
        ):
            rows = [Row(row, organization=row["organization"] or NATION) for row in c.rows(table, scenario=scenario)]
            yield c.grid(table, rows, "organization", "year", *fields, title=c.label(table) + of)
