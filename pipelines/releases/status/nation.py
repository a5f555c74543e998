"""What keeps the national figures from being final: stand-ins, flagged checks and assumed factors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipelines.releases.status.review import Review
from pipelines.reports.reader import Row
from pipelines.reports.tasks import Task, Words, join_years, name_some
from pipelines.tables.check_notes import Finding, Record, describe_check, describe_factor
from pipelines.tables.checks import CHECK_NAME, FLAGGED, INVENTORY_CHECKS
from pipelines.tables.common import NATION
from pipelines.tables.model import PROVISIONAL_STATUSES

_SITES = {"managed": "5.A.1", "unmanaged": "5.A.2"}
_ACTIVITY = {
    "5.B": "waste_flows, biogas",
    "5.C": "waste_flows",
    "5.D.1": "wastewater_population, wastewater_pathways",
    "5.D.2": "industrial_wastewater",
}
# A series of recovery begins when recovery did, so the years before it lack nothing.
_UNRECOVERED = """
    with managed as (from national_methane where site_type = 'managed')
    from managed where year >= coalesce((select min(year) from managed where ch4_recovered_t > 0), 0) order by year
"""
# The shipped history and composition are stand-ins, which have lines of their own.
_UNCONFIRMED = """
    select distinct f.*, c.waste_type
    from provenance as p join factors as f using (table_name, factor)
    left join waste_codes as c on f.table_name = 'waste_codes' and c.code = f.factor
    where list_contains($2, f.status) and f.table_name not in ('landfill_stand_in', 'waste_blends')
        and (f.table_name = 'waste_codes' or p.entity = $1 and p.source in (select source from emissions))
    order by all
"""


def _ask_for(review: Review, category: str, tables: str, what: Words, years: Sequence[int] = ()) -> Iterator[Task]:
    """Make the line for a stand-in, unless staff have noted that they keep it."""
    when = f" ({join_years(years)})" if years else ""
    finding = Finding("stand_in", category, tables, detail=f"years {min(years)} to {max(years)}" if years else None)
    if findings := review.keep_open({finding: f"A stand-in for {tables}. Its figures stay provisional."}):
        remedy = f"Give the nation's {tables}.", f"Iesniedziet valsts datus: {tables}."
        said = f"{category}: {what[0]}{when}", f"{category}: {what[1]}{when}"
        yield Task("stand_in", said, remedy, review.sum_nation(category), findings=findings)


def _list_landfill_stand_ins(review: Review) -> Iterator[Task]:
    managed = review.ask("national_methane", _UNRECOVERED)
    for basis, what in (
        ("none", ("landfill gas recovery is missing, so none is subtracted", "trūkst atgūtās poligona gāzes datu")),
        ("carried", ("landfill gas recovery is carried forward", "atgūtā poligona gāze pārnesta no agrāka gada")),
    ):
        if years := [row["year"] for row in managed if row.get("recovery_basis") == basis]:
            yield from _ask_for(review, "5.A.1", "landfill_recovery", what, years)
    deposits = review.ask("national_deposits", "from national_deposits")
    for site, category in _SITES.items():
        for basis, what in (
            ("stand_in", ("landfilled waste is the shipped estimate", "apglabātie atkritumi ir programmas aplēse")),
            ("carried", ("landfilled waste is carried forward", "apglabātie atkritumi pārnesti no agrāka gada")),
        ):
            if years := [row["year"] for row in deposits if (row["site_type"], row.get("basis")) == (site, basis)]:
                yield from _ask_for(review, category, "landfill_history", what, years)
    uses = "from provenance where entity = ? and table_name = ? and factor like ? limit 1"
    if review.ask("provenance", uses, NATION, "waste_blends", "mixed %"):
        what = "the composition of mixed waste is the shipped estimate", "jaukto atkritumu sastāvs ir programmas aplēse"
        yield from _ask_for(review, "5.A.1", "landfill_composition", what)
    if review.ask("provenance", uses, NATION, "landfill_stand_in", "% ddocm_stock"):
        what = "the carbon already in the ground is the shipped estimate", "uzkrātais ogleklis ir programmas aplēse"
        yield from _ask_for(review, "5.A.2", "landfill_opening_stock", what)


def list_stand_ins(review: Review) -> Iterator[Task]:
    yield from _list_landfill_stand_ins(review)
    borrowed = review.ask("national_emissions", "from national_emissions where basis != 'calculated' and mass_t > 0")
    for category, tables in _ACTIVITY.items():
        if rows := [row for row in borrowed if row["category"].startswith(category)]:
            gases = ", ".join(sorted({row["gas"] for row in rows}))
            what = (
                f"{gases} as last reported or carried, not calculated",
                f"{gases} ziņots vai pārnests, nav aprēķināts",
            )
            now = sum(row["co2e_t"] for row in rows if row["year"] == review.year) or None
            for task in _ask_for(review, category, tables, what, [row["year"] for row in rows]):
                yield replace(task, co2e_t=now)


def _weigh(review: Review, flag: Row) -> float:
    """Guess a flag's effect: its category's CO2e, times the share by which the two figures differ."""
    value, other = flag["value"], flag["compared_with"]
    if value is None or other is None or flag["check_name"] == "submitters_exceed":  # The operators' moves no total.
        return 0
    share = abs(value - other) / max(value, other)
    return share * (review.sum_nation(flag["category"]) or 0)


def word_flag(flag: Record) -> str:
    value, other = (f"{flag[name]:.7g}" if flag[name] is not None else "none" for name in ("value", "compared_with"))
    where = f" ({flag['place']})" if flag["place"] else ""
    return f"{flag['category']} {flag['item']} in {flag['year']} is {value} against {other}{where}"


def _describe_flag(review: Review, flag: Row) -> tuple[Finding, str]:
    """Only a workbook's figure is part of what was explained. A neighbouring year may change without harm."""
    finding = describe_check(flag)
    changed = ". The figure has changed since it was explained" if review.notes.list_about(finding) else ""
    kept = finding if flag["check_name"] == "workbook_differs" else replace(finding, compared_with=None)
    return kept, word_flag(flag) + changed


def list_flags(review: Review) -> Iterator[Task]:
    for check in CHECK_NAME.options:
        flags = review.rows_if_any(INVENTORY_CHECKS, check_name=check.code, outcome=FLAGGED)
        if not flags:
            continue
        series: dict[str, list[int]] = {}
        for flag in sorted(flags, key=lambda flag: (not flag["place"], -_weigh(review, flag))):
            series.setdefault(f"{flag['category']} {flag['item']}", []).append(flag["year"])
        which = f"({len(flags)}): " + name_some(f"{name} {join_years(years)}" for name, years in series.items())
        remedy = "Correct the figure, or explain it in a note.", "Izlabojiet skaitli vai uzrakstiet skaidrojumu."
        if check.code == "incomplete":
            remedy = (
                "Give the activity or notation_keys, or a note.",
                "Iesniedziet datus, notation_keys vai skaidrojumu.",
            )
        yield Task(
            "flagged",
            (f"Flagged, {check.en.lower()} {which}", f"Atzīmēts: {check.lv.lower()} {which}"),
            remedy,
            max(_weigh(review, flag) for flag in flags) or None,
            findings=dict(_describe_flag(review, flag) for flag in flags),
        )


def list_unconfirmed(review: Review) -> Iterator[Task]:
    rows = review.ask("waste_codes", _UNCONFIRMED, NATION, [*PROVISIONAL_STATUSES])
    for is_code, en, lv in (
        (True, "Waste codes whose type is not confirmed", "Atkritumu kodi ar neapstiprinātu veidu"),
        (False, "Assumed factors in national figures", "Pieņemti koeficienti valsts skaitļos"),
    ):
        kept = [row for row in rows if (row["table_name"] == "waste_codes") == is_code]
        findings = {describe_factor(r["table_name"], r["factor"], r): f"{r['status']}: {r['source']}" for r in kept}
        if which := name_some(f"{row['factor']} = {row['waste_type'] or row['value']}" for row in kept):
            remedy = "Confirm each in a note, or override it.", "Apstipriniet ar skaidrojumu vai aizstājiet."
            yield Task("unconfirmed", (f"{en}: {which}", f"{lv}: {which}"), remedy, findings=findings)
