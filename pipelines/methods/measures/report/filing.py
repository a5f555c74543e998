"""What lets a project's report be filed with an application: who and where, the formulas, and a place to sign."""

from collections.abc import Iterator

from pipelines.methods.measures.tables.inputs import KIND, MEASURES, PROJECT, PROJECT_DETAILS
from pipelines.methods.measures.tables.results import LINE_ITEM, MEASURE_EFFECTS, MEASURE_LINES
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.reader import Row
from pipelines.tables.model import Column

_BLANK = "_" * 36
_FORMULA = Column("formula", "text", "Calculation", "Aprēķins")
_ENERGY = (
    "energy / efficiency × CO2 factor, or fuel × density × calorific value × CO2 factor (points 2 to 4, table 1)",
    "enerģija / lietderības koeficients × CO2 faktors vai kurināmais × blīvums × sadegšanas siltums × CO2 faktors "
    "(2.–4. punkts, 1. tabula)",
)
_TRAVEL = (
    "distance × CO2 for each passenger's kilometre, or the vehicle's CO2 / passengers (point 6, tables 3 and 4)",
    "attālums × CO2 uz pasažierkilometru vai transportlīdzekļa CO2 / pasažieri (6. punkts, 3. un 4. tabula)",
)
_IN_WORDS = {
    "heat": _ENERGY,
    "electricity": _ENERGY,
    "vehicle": (
        "distance × consumption × density × calorific value × CO2 factor (table 2)",
        "attālums × patēriņš × blīvums × sadegšanas siltums × CO2 faktors (2. tabula)",
    ),
    "passenger": _TRAVEL,
    "f_gas": (
        "mass topped up × the gas's share × its warming potential (table 7)",
        "papildinātā masa × gāzes daļa × globālās sasilšanas potenciāls (7. tabula)",
    ),
    "biogas": (
        "(waste × dry matter × organic share × yield − gas recovered) × methane share × density × warming potential "
        "(tables 5 and 6)",
        "(atkritumi × sausna × organiskā daļa × potenciāls − atgūtā gāze) × metāna daļa × blīvums × globālās "
        "sasilšanas potenciāls (5. un 6. tabula)",
    ),
}


def _read_details(c: Composer, project: str) -> Row:
    """Read who applies and where. The site is that of the measures' rows, unless an address is given."""
    details = Row(
        dict.fromkeys(PROJECT_DETAILS.names) | next(iter(c.rows_if_any(PROJECT_DETAILS, project=project)), {})
    )
    sites = sorted({site for row in c.rows(MEASURES, project=project) if (site := row.get("site"))})
    return Row(details, project=project, address=details["address"] or "; ".join(sites))


def _list_fields(c: Composer, details: Row, *names: str) -> list[list[Cell]]:
    """List labelled values. One that was not sent gets a line, to be filled in by hand."""
    return [[Cell(c.label(PROJECT_DETAILS.column(name))), Cell(details[name] or _BLANK)] for name in names]


def show_applicant(c: Composer, project: str) -> Iterator[Block]:
    rows = _list_fields(c, _read_details(c, project), PROJECT.name, "applicant", "registration_number", "address")
    yield Grid(c.say("Applicant and site", "Iesniedzējs un vieta"), (), rows)


def show_signature(c: Composer, project: str) -> Iterator[Block]:
    rows = _list_fields(c, _read_details(c, project), "calculated_by", "calculated_on")
    rows.append([Cell(c.say("Signature", "Paraksts")), Cell(_BLANK)])
    yield Grid(c.say("Who calculated it", "Aprēķina veicējs"), (), rows)


def _localise(c: Composer, formula: str) -> str:
    return c.say(formula, formula.replace(".", ",")).replace("m3", "m³")


def show_formulas(c: Composer, project: str) -> Iterator[Block]:
    """Show each measure's rows as they were sent, each formula with its numbers, and the subtraction."""
    lines = c.rows(MEASURE_LINES, project=project)
    for measure, rows in grouped(lines, lambda row: row["measure"]).items():
        sent = sorted(c.rows(MEASURES, project=project, measure=measure), key=lambda row: row["state"] != "before")
        fields = [name for name in ("state", "year", "site", "item", "amount", "unit") if name in sent[0]]
        title = c.say(f"“{measure}”: as it was sent", f"“{measure}”: iesniegtie dati")
        yield c.grid(MEASURES, sent, *fields, title=title, exact=True)
        rows = sorted(rows, key=lambda row: row["state"] != "before")
        shown = [Row(row, formula=_localise(c, row["working"])) for row in rows]
        title = c.say(f"“{measure}”: the calculation", f"“{measure}”: aprēķins")
        yield c.grid(MEASURE_LINES, shown, "state", "year", LINE_ITEM, _FORMULA, "co2e_t", title=title)
        effect = c.rows(MEASURE_EFFECTS, project=project, measure=measure)[-1]
        before, after, saved = (
            c.write_figure(effect[f"{name}_co2e_t"], effect["provisional"]) for name in ("before", "after", "reduction")
        )
        label = c.say(f"Reduction in {effect['year']}", f"Samazinājums {effect['year']}. gadā")
        yield Note(f"{label}: {before} − {after} = {saved} {c.unit('t CO2e')}.")
    kinds = [option for option in KIND.options if any(row["kind"] == option.code for row in lines)]
    words = [[Cell(c.label(kind)), Cell(c.say(*_IN_WORDS[kind.code]))] for kind in kinds]
    yield Grid(c.say("The formulas in words (annex 1)", "Formulas vārdos (1. pielikums)"), (), words)
    yield Note(
        c.say(
            "A plain number right after an amount scales it: by production after over before (point 18), by the share "
            "of district heat that is replaced or kept (point 24), or by a path's cyclists (point 42).",
            "Skaitlis bez vienības tūlīt aiz apjoma to pārrēķina: pēc produkcijas izmaiņas (18. punkts), pēc aizstātās "
            "vai saglabātās tīkla siltuma daļas (24. punkts) vai pēc velosipēdistu skaita (42. punkts).",
        )
    )
